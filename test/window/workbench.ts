/** Drives the workbench as a user would. */
import { type ElectronApplication, expect, type Page } from '@playwright/test';

export const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true });
export const panel = (page: Page, name: string) => page.getByRole('tabpanel', { name, exact: true });
export const notifications = (page: Page) => page.getByRole('region', { name: 'Notifications' });
export const statusBar = (page: Page) => page.getByRole('contentinfo', { name: 'Status bar' });

/** Runs a command by its label, through the palette. */
export async function runCommand(page: Page, label: string) {
  await expect(page.getByRole('main')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+Shift+P');
  await page.getByRole('combobox', { name: 'Find a command' }).fill(label);
  await expect(page.getByRole('dialog').getByRole('option', { selected: true })).toContainText(label);
  await page.keyboard.press('Enter');
}

/** Each stack on screen as its tabs, with a star on the front one, from left to right and top to bottom. */
export function stacks(page: Page) {
  return page.getByRole('tablist').evaluateAll((lists) =>
    lists
      .filter((list) => list.closest('.dv-view')!.clientWidth * list.closest('.dv-view')!.clientHeight > 0)
      .map((list) => Array.from(list.querySelectorAll('[role=tab]')))
      .map((tabs) => tabs.map((each) => each.ariaLabel + (each.ariaSelected === 'true' ? '*' : '')).join(', ')),
  );
}

export const expectStacks = (page: Page, expected: string[]) => expect.poll(() => stacks(page)).toEqual(expected);

export const expectFocusIn = (page: Page, name: string) =>
  expect(panel(page, name).and(page.locator(':focus-within'))).toBeVisible();

/** The native menu's entry at `path`, once it is there. With `click`, it is chosen too. */
export async function menuEntry(app: ElectronApplication, path: string[], click = false) {
  const find = (choose: boolean) =>
    app.evaluate(
      ({ Menu }, [labels, chosen]) => {
        let item: Electron.MenuItem | undefined;
        for (const label of labels) {
          const items = (item ? item.submenu : Menu.getApplicationMenu())?.items;
          item = items?.find((each) => each.label.replace(/&(.)/g, '$1') === label);
          if (!item) return undefined;
        }
        if (chosen) item!.click();
        return { key: item!.accelerator, checked: item!.checked, enabled: item!.enabled };
      },
      [path, choose] as const,
    );
  await expect.poll(() => find(false)).toBeDefined();
  return (await find(click))!;
}

/** Drags files from outside over the window, through Chromium's own input path. Gives the function that drops them. */
export async function dragIn(page: Page, files: string[]) {
  const session = await page.context().newCDPSession(page);
  const send = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    session.send('Input.dispatchDragEvent', {
      type,
      x: 300,
      y: 250,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await send('dragEnter');
  await send('dragOver');
  return () => send('drop');
}
