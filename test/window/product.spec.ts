/** One .deb with the real Electron, installed into a scratch root and started as a customer's desktop would. */
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { isRoot } from '../../src/cli/electron/system';
import { startWindow } from '../../src/testing/window';
import { ATTACHABLE, inWindowOf } from '../support/attach';
import { REPOSITORY, stampsOf, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { scratchRoot } from '../support/dpkg';
import { start } from '../support/processes';
import { action, activator, merge, OWN_PROCESS, requiring } from '../support/specs';
import { expect, test } from '../support/window';
import { runCommand } from './workbench';

const AS_NOBODY = ['/usr/bin/setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];
let root: string;

test.describe.configure({ mode: 'serial', timeout: 300_000 });

test.beforeAll(async () => {
  test.setTimeout(300_000);
  const [cwd, system] = [tempFolder(), scratchRoot()];
  const bundles = [join(REPOSITORY, 'plugins'), join(REPOSITORY, 'examples', 'example.time.product')];
  const made = await runCli(['package', ...bundles, '--fallback-electron', '--installer', '--uncompressed'], { cwd });
  expect(made).toMatchObject({ code: 0, stderr: expect.stringContaining('Do not release this app') });
  system.dpkg('--install', join(cwd, 'dist', 'timekeeper-1.2.0-linux-x64.deb'));
  root = system.root;
});

/** As an ordinary user, and with no PATH: there is no Node to lean on. */
function startAsUser(home: string) {
  execFileSync('chmod', ['-R', 'a+rwX', home]);
  const [program, ...args] = [...(isRoot() ? AS_NOBODY : []), join(root, 'usr/bin/timekeeper'), ...ATTACHABLE];
  const folders = { HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home, TMPDIR: home };
  return start(program, args, { cwd: '/', env: { ...folders, PATH: '', SHELL: '/bin/sh' } });
}

/** The processes that draw pages, among those that `pid` has started. */
function renderersBelow(pid: string): string[] {
  const children = readdirSync(`/proc/${pid}/task`).map((task) => readFileSync(`/proc/${pid}/task/${task}/children`));
  const own = readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--type=renderer') ? [pid] : [];
  return [...own, ...(children.join(' ').match(/\d+/g) ?? []).flatMap(renderersBelow)];
}

test('an ordinary user sees the time line with the sandbox on, and the first launch compiles nothing', async () => {
  const [home, before] = [tempFolder(), stampsOf(root)];
  const started = startAsUser(home);
  const { code, stderr } = await inWindowOf(started, async (page) => {
    await expect(page.getByRole('log')).toContainText('Current time in Core');
    await expect(page.getByRole('tab')).toHaveText(['Clock', 'Console']);
    expect(existsSync(join(home, 'Timekeeper/cache/code'))).toBe(false);

    const [renderer] = renderersBelow(String(started.child.pid));
    expect(readFileSync(`/proc/${renderer}/status`, 'utf8')).toMatch(/^Uid:\t[1-9].*^NSpid:\t\d+\t\d.*^Seccomp:\t2/ms);

    await runCommand(page, 'About Timekeeper');
    await expect(page.getByRole('dialog')).toContainText('Tells the time, and takes plug-ins.');
  });
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);
  expect(stampsOf(root)).toEqual(before);
});

test("dropped bundles are compiled, and find the programs of the user's shell from the first moment", async () => {
  const home = writeFiles(tempFolder(), {
    '.profile': 'echo Welcome; PATH=$HOME/tools:$PATH',
    'tools/hi': '#!/bin/sh\necho Hi, $1',
  });
  chmodSync(join(home, 'tools/hi'), 0o755);
  const dropFolder = join(home, 'Timekeeper', 'plugins');
  const greeter = activator(
    `start() { console.log(String(execFileSync('hi', [process.type]))); }`,
    "import { execFileSync } from 'node:child_process';",
  );
  writeBundle(dropFolder, 'early', greeter);
  await inWindowOf(startAsUser(home), async (page) => {
    await expect(page.getByRole('log')).toContainText('Hi, browser');
    renameSync(writeBundle(home, 'apart', merge(OWN_PROCESS, greeter)), join(dropFolder, 'apart'));
    await expect(page.getByRole('log')).toContainText('Hi, utility');
  });
});

test("an outside author's window test runs in the installed app", async () => {
  const plugins = tempFolder();
  writeBundle(plugins, 'mine', merge(requiring('example.time.core'), action('mine.where', 'return process.execPath;')));
  const window = await startWindow({ plugins: [plugins], target: join(root, 'usr/bin/timekeeper') });
  const where = await window.withApi(({ actions }) => actions.run('mine.where')).finally(window.stop);
  expect(where).toBe(join(root, 'opt/timekeeper/timekeeper'));
});
