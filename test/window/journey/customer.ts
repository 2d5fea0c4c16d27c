/** The customer's desktop, and what the customer does in the German window of Files. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { isRoot } from '../../../src/cli/electron/system';
import { ATTACHABLE } from '../../support/attach';
import { tempFolder, writeFiles } from '../../support/bundles';
import { start } from '../../support/processes';
import { expect } from '../../support/window';
import { tab } from '../workbench';

const AS_NOBODY = ['/usr/bin/setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];
const UPDATES = 'Updates und Plug-ins';

/** A home folder whose shell has these scripts on its PATH. */
export function homeWith(scripts: Record<string, string>) {
  const home = writeFiles(tempFolder(), { '.profile': 'echo Welcome; PATH=$HOME/tools:$PATH' });
  for (const [name, code] of Object.entries(scripts)) {
    writeFiles(home, { [`tools/${name}`]: `#!/bin/sh\n${code}` });
    chmodSync(join(home, 'tools', name), 0o755);
  }
  return home;
}

/** As an ordinary user, and with no PATH: there is no Node to lean on. */
export function startFiles(root: string, home: string, ...files: string[]) {
  execFileSync('chmod', ['-R', 'a+rwX', home]);
  const [program, ...args] = [...(isRoot() ? AS_NOBODY : []), join(root, 'usr/bin/files'), ...ATTACHABLE, ...files];
  const folders = { HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home, TMPDIR: home };
  const german = { LANG: 'de_DE.UTF-8', LC_ALL: undefined, LC_MESSAGES: undefined, PENUMBRA_LOCALE: undefined };
  return start(program, args, { cwd: home, env: { ...folders, ...german, PATH: '', SHELL: '/bin/sh' } });
}

/** The processes that draw pages, among those that `pid` has started. */
export function renderersBelow(pid: string): string[] {
  const children = readdirSync(`/proc/${pid}/task`).map((task) => readFileSync(`/proc/${pid}/task/${task}/children`));
  const own = readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--type=renderer') ? [pid] : [];
  return [...own, ...(children.join(' ').match(/\d+/g) ?? []).flatMap(renderersBelow)];
}

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
export const cell = (page: Page, name: string) => page.getByRole('gridcell', { name, exact: true });
export const dialog = (page: Page) => page.locator('dialog[open]');
export const answer = (page: Page, name: string) => dialog(page).getByRole('button', { name, exact: true }).click();
export const showTable = (page: Page) => page.getByRole('tab', { name: 'obst.csv' }).click();

export async function expectNotification(page: Page, text: string | RegExp) {
  await expect(page.getByRole('status').getByText(text, { exact: true })).toBeVisible();
}

export async function runCommand(page: Page, label: string) {
  await page.keyboard.press('Control+Shift+P');
  await dialog(page).getByRole('combobox').fill(label);
  await expect(dialog(page).getByRole('option', { selected: true })).toContainText(label);
  await page.keyboard.press('Enter');
}

export const openUpdates = (page: Page) => runCommand(page, UPDATES);

export async function checkForUpdates(page: Page) {
  await tab(page, UPDATES).click();
  await expect(page.getByRole('progressbar')).toBeHidden();
  await button(page, 'Nach Updates suchen').click();
}
