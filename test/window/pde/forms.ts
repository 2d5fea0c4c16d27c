/** Drives the manifest and schema editors as a user would. */
import { expect, type Page } from '@playwright/test';

export function formsOf(page: Page) {
  const editor = page.locator('.pde-editor').filter({ visible: true });
  const dialog = page.getByRole('dialog');
  const named = (name: string) => ({ name, exact: true });
  return {
    editor,
    dialog,
    field: (name: string) => editor.getByRole('textbox', named(name)),
    choice: (name: string) => editor.getByRole('combobox', named(name)),
    row: (name: string | RegExp) => editor.getByRole('treeitem', { name }),
    source: (file: string) => page.getByRole('textbox', named(`Text of ${file}`)),
    turnTo: (name: string) => editor.getByRole('tab', named(name)).click(),
    press: (name: string) => editor.getByRole('button', named(name)).click(),
    /** Fills the dialog's fields by their labels, and accepts it. */
    async answer(fields: Record<string, string> = {}) {
      for (const [name, text] of Object.entries(fields)) await dialog.getByRole('textbox', { name }).fill(text);
      await dialog.locator('.pn-primary').click();
      await expect(dialog).toBeHidden();
    },
    async saveAll() {
      await page.keyboard.press('ControlOrMeta+Alt+S');
      await expect(page.getByRole('tab', { name: /unsaved$/ })).toHaveCount(0);
    },
  };
}
