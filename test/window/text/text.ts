import { expect, type Page } from '@playwright/test';
import { launchDriven } from '../driver';

/** Launches with these bundles, and gives ways to work the text editor as a user would. */
export async function launchEditing(...given: Parameters<typeof launchDriven>) {
  const driven = await launchDriven(...given);
  const { page, inMain } = driven;
  await expect(page.getByRole('log')).toBeVisible();
  const editor = page.locator('.text-editor').filter({ visible: true });
  const text = editor.getByRole('textbox', { name: /^Text of/ });
  return {
    ...driven,
    editor,
    text,
    status: editor.locator('.text-status'),
    open: async (path: string, line?: number, column?: number) => {
      const options = { editor: 'penumbra.editor.text', line, column };
      await inMain(({ workbench }, [file, how]) => workbench.openEditor(file, how), [path, options]);
      await expect(text).toHaveAccessibleName(`Text of ${path.split(/[\\/]/).at(-1)}`);
      await expect(text).toBeFocused();
      if (line) await expect(editor.locator('.text-status')).toContainText(`Line ${line.toLocaleString('en')},`);
    },
    /** What the document holds, saved or not. */
    expectText: (path: string, expected: string) =>
      expect.poll(() => inMain(({ workbench }, file) => workbench.readDocument(file), path)).toBe(expected),
  };
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
}
