/** Reads all that a user can read or hear in the window and in its native menus. */
import type { ElectronApplication, Page } from '@playwright/test';
import type { Launched } from '../support/window';

export interface Text {
  readonly text: string;
  /** Whether a part of it is hidden, with no way to scroll there. */
  readonly isCut: boolean;
}

/** The texts on screen, the accessible names and the tooltips, but for those in elements that match `except`. */
export function textsOnPage(page: Page, except = 'script') {
  return page.evaluate((skipped) => {
    function isCut(node: Node) {
      const range = document.createRange();
      range.selectNodeContents(node);
      const box = range.getBoundingClientRect();
      const open = { x: true, y: true };
      for (let at = node.parentElement; at; at = at.parentElement) {
        const { overflowX, overflowY } = getComputedStyle(at);
        const room = at.matches('html') ? new DOMRect(0, 0, innerWidth, innerHeight) : at.getBoundingClientRect();
        // What is only for a screen reader has next to no size.
        if (overflowX !== 'visible' && room.width <= 1) return false;
        open.x &&= !/auto|scroll/.test(overflowX) && !at.matches('[role=tablist], .dv-tabs-container');
        open.y &&= !/auto|scroll/.test(overflowY);
        const clips = (overflow: string) => overflow !== 'visible' || at!.matches('html, button');
        if (open.x && clips(overflowX) && (box.left < room.left - 1 || box.right > room.right + 1)) return true;
        if (open.y && clips(overflowY) && (box.top < room.top - 2 || box.bottom > room.bottom + 2)) return true;
      }
      return false;
    }
    function isTooNarrow(select: Element) {
      const wide = select.cloneNode(true) as HTMLElement;
      wide.style.cssText = 'position: fixed; width: auto; max-width: none';
      select.after(wide);
      const wanted = wide.offsetWidth;
      wide.remove();
      return (select as HTMLElement).offsetWidth < wanted - 1;
    }
    const found: Text[] = [];
    for (const element of document.body.querySelectorAll('*')) {
      const shown = element.closest('select') ?? element;
      if (element.closest(skipped) || !shown.checkVisibility()) continue;
      const names = ['aria-label', 'aria-description', 'title', 'placeholder', 'alt'];
      found.push(...names.map((name) => ({ text: element.getAttribute(name) ?? '', isCut: false })));
      for (const node of element.childNodes) {
        if (node.nodeType !== Node.TEXT_NODE) continue;
        found.push({ text: node.textContent!, isCut: shown === element ? isCut(node) : isTooNarrow(shown) });
      }
    }
    return found.filter(({ text }) => text.trim());
  }, except);
}

/** The label of every menu and item, without the marks of mnemonics. */
export function textsInMenus(app: ElectronApplication) {
  return app.evaluate(({ Menu }) => {
    const below = (menu?: Electron.Menu | null): string[] =>
      menu?.items.flatMap((item) => [item.label.replace('&', ''), ...below(item.submenu)]) ?? [];
    return below(Menu.getApplicationMenu()).filter(Boolean);
  });
}

/** Starts one of the workbench's commands, and does not wait for the dialog that it may open. */
export function startCommand({ withApi }: Pick<Launched, 'withApi'>, name: string) {
  return withApi(({ workbench }, id) => void workbench.runCommand(id), `penumbra.workbench.${name}`);
}
