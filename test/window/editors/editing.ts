import { readFileSync } from 'node:fs';
import type { ElectronApplication, Page } from '@playwright/test';
import type { BundleSpec } from '../../support/bundles';

/** The whole editor of the manual. */
export const MEMO = `import { useDocument } from 'penumbra-rcp/react';
export function Memo() {
  const { text, setText } = useDocument();
  return <textarea aria-label="Memo" value={text} onChange={(event) => setText(event.target.value)} />;
}`;

export const memo: BundleSpec = {
  pluginXml: `<extension point="penumbra.workbench.editors">
    <editor id="memo" name="Memo" class="memo.Memo" extensions="memo"/>
  </extension>`,
  files: { 'renderer/Memo.tsx': MEMO },
};

export const field = (page: Page) => page.locator('.dv-active-group').getByRole('textbox', { name: 'Memo' });
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const read = (path: string) => readFileSync(path, 'utf8');

/** Has the system's file dialogs answer with this path. */
export function answerDialogs(app: ElectronApplication, path: string) {
  return app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
  }, path);
}

export async function type(page: Page, text: string) {
  await field(page).press('ControlOrMeta+End');
  await page.keyboard.type(text);
}
