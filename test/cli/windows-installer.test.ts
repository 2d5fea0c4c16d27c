/** The Windows installer, run under Wine around a stand-in for Electron. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { packageAround, provideTools, windowsElectron } from '../support/packaging';
import { start } from '../support/processes';
import { product } from '../support/specs';

const WINE = join(REPOSITORY, 'scripts', 'wine');
const NAME = 'R&D "$INSTDIR" Büro';
const UNINSTALL_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\com.acme.app`;
const PATIENCE = { timeout: 60_000, interval: 10 };

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('under Wine', { timeout: 300_000 }, () => {
  const [cwd, home] = [tempFolder(), join(tempFolder(), 'my apps')];
  const [log, hold] = [join(cwd, 'log'), join(cwd, 'hold')];
  const windows = (path: string) => `Z:${path.replaceAll('/', '\\')}`;
  const wine = (args: string[], env = {}) => start(WINE, args, { env: { STAND_IN_LOG: windows(log), ...env } });
  const installer = (version: string) => join(cwd, 'dist', `r-d-instdir-b-ro-${version}-win32-x64.exe`);
  // NSIS takes all that follows /D= as the folder, and wants no quotes around it.
  const install = (version: string, ...flags: string[]) =>
    wine([installer(version), '/S', ...flags, ...`/D=${windows(home)}`.split(' ')]);
  const versions = () => readdirSync(home).filter((name) => name.startsWith('app-'));
  const shortcuts = () => {
    const users = join(execFileSync(WINE, ['--prefix'], { encoding: 'utf8' }).trim(), 'drive_c', 'users');
    return execFileSync('find', [users, '-name', 'R&D*Büro.lnk'], { encoding: 'utf8' }).split('\n').filter(Boolean);
  };

  /** Runs the program whose path is in a shortcut, and gives the command line that it got. */
  async function open(shortcut: string) {
    writeFiles(cwd, { log: '' });
    await wine([/Z:\\[ -~]*?\.exe/.exec(readFileSync(shortcut, 'latin1'))![0]]).ended;
    return readFileSync(log, 'utf8');
  }

  beforeAll(async () => {
    await provideTools({ makensis: 'nsis', osslsigncode: 'osslsigncode', openssl: 'openssl' });
    const openssl = (line: string) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
    openssl('req -x509 -newkey rsa:2048 -nodes -subj /CN=Acme -keyout key.pem -out acme.pem');
    openssl('pkcs12 -export -inkey key.pem -in acme.pem -passout pass:sesame -out acme.pfx');
    vi.stubEnv('WINDOWS_CERTIFICATE_PASSWORD', 'sesame');
    writeFiles(cwd, { 'signing.json': '{ "windowsSign": { "certificateFile": "acme.pfx" } }' });
    const electron = windowsElectron();
    for (const [version, ...args] of [['1.0.0', '--signing=signing.json'], ['1.1.0']]) {
      const spec = product(`name='${NAME.replace('&', '&amp;')}'`, '<fileType extension="ledger" name="Ledger"/>', {
        headers: { 'Bundle-Version': version },
        files: { 'pages/$0 für.txt': '' },
      });
      args.push('--installer', '--uncompressed', '--platform=win32');
      const { code, stderr } = await packageAround(electron, spec, args, cwd);
      if (code !== 0) throw new Error(stderr);
    }
  }, 300_000);

  test('it installs with a Start menu entry, an entry under Apps, and the compiler for Windows', async () => {
    expect(await install('1.0.0').ended).toMatchObject({ code: 0 });
    expect(shortcuts()).toEqual([expect.stringContaining('Start Menu/Programs')]);
    expect((await wine(['reg', 'query', UNINSTALL_KEY]).ended).stdout).toMatch(/DisplayName.*R&D "\$INSTDIR" B/);
    const app = join(home, 'app-1.0.0/resources/app');
    expect(readdirSync(join(app, 'node_modules/@esbuild'))).toEqual(['win32-x64']);
    expect(readdirSync(join(app, 'bundles/com.acme.app_1.0.0/pages'))).toEqual(['$0 für.txt']);
  });

  test("the vendor's certificate has signed the installer, the program and the compiler", () => {
    const inApp = ['r-d-instdir-b-ro.exe', 'resources/app/node_modules/@esbuild/win32-x64/esbuild.exe'];
    for (const file of [installer('1.0.0'), ...inApp.map((path) => join(home, 'app-1.0.0', path))]) {
      const verdict = execFileSync('osslsigncode', ['verify', '-CAfile', 'acme.pem', '-in', file], { cwd });
      expect(String(verdict)).toContain('Signature verification: ok');
    }
  });

  // Wine's own shell does not look among a user's file types, so the test follows the registry as Explorer would.
  test("the product's file type leads to its program", async () => {
    const classOf = async (key: string) => {
      const { stdout } = await wine(['reg', 'query', `HKCU\\Software\\Classes\\${key}`, '/ve']).ended;
      return /REG_SZ +(.*)/.exec(stdout)?.[1];
    };
    const command = await classOf(`${await classOf('.ledger')}\\shell\\open\\command`);
    expect(command).toBe(`"${windows(join(home, 'app-1.0.0', 'r-d-instdir-b-ro.exe'))}" "%1"`);
  });

  test('an upgrade that is killed halfway leaves the old version working', async () => {
    const upgrade = install('1.1.0');
    await expect.poll(() => existsSync(join(home, 'app-1.1.0', 'r-d-instdir-b-ro.exe')), PATIENCE).toBe(true);
    // The script's first child is the installer.
    const { pid } = upgrade.child;
    process.kill(Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGKILL');
    await upgrade.ended;
    expect(versions()).toEqual(['app-1.0.0', 'app-1.1.0']);
    expect(await open(shortcuts()[0])).toContain('app-1.0.0');
  });

  test('with /RUN, an upgrade waits for the running app, removes the other versions and starts the new one', async () => {
    writeFiles(cwd, { hold: '', log: '' });
    wine([join(home, 'app-1.0.0', 'r-d-instdir-b-ro.exe')], { STAND_IN_HOLD: windows(hold) });
    await expect.poll(() => readFileSync(log, 'utf8'), PATIENCE).toContain('app-1.0.0');
    const upgrade = install('1.1.0', '/RUN');
    await expect.poll(versions, PATIENCE).toEqual(['app-1.0.0', 'app-1.1.0-2']);
    expect(readFileSync(log, 'utf8')).not.toContain('app-1.1.0');

    rmSync(hold);
    expect(await upgrade.ended).toMatchObject({ code: 0 });
    await expect.poll(() => readFileSync(log, 'utf8'), PATIENCE).toContain('app-1.1.0-2');
    expect(versions()).toEqual(['app-1.1.0-2']);
    expect(await open(shortcuts()[0])).toContain('app-1.1.0-2');
  });

  test("the uninstaller removes all that was installed, and nothing of the user's", async () => {
    writeFiles(home, { 'app-notes/mine.txt': '' });
    await wine([join(home, 'uninstall.exe'), '/S']).ended;
    await expect.poll(() => readdirSync(home), PATIENCE).toEqual(['app-notes']);
    expect(shortcuts()).toEqual([]);
    for (const key of [UNINSTALL_KEY, String.raw`HKCU\Software\Classes\.ledger`]) {
      expect(await wine(['reg', 'query', key]).ended).toMatchObject({ code: 1 });
    }
  });
});
