/** The .deb and the macOS zip, around stand-ins for Electron. test/window/journey.spec.ts runs a real .deb. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { type BundleSpec, REPOSITORY, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { scratchRoot } from '../support/dpkg';
import { LINUX_ELECTRON, MAC_ELECTRON, packageAround, provideTools } from '../support/packaging';
import { product } from '../support/specs';

const TYPES = `<fileType extension=".Ledger" name="Debits &amp; credits"/>
  <fileType extension="csv" name="Table" mediaType="text/csv"/>`;
const icon = readFileSync(join(REPOSITORY, 'examples/example.time.product/icons/timekeeper.png'));
const ledger = (more: BundleSpec = {}) =>
  product('name="Ledger" icon="a.png" about="Sums up.&#10;Depends: evil"', TYPES, { files: { 'a.png': icon } }, more);
const run = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: 'utf8' });
const isLinux = process.platform === 'linux' && process.arch === 'x64';

describe.runIf(isLinux)('the .deb', () => {
  const { root, dpkg } = scratchRoot();
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const debOf = async (version: string, files: BundleSpec['files'], ...args: string[]) => {
    const headers = { 'Bundle-Version': version, 'Bundle-Vendor': 'Acme', 'Bundle-ContactAddress': 'a@acme.example' };
    const made = await packageAround(LINUX_ELECTRON, ledger({ headers, files }), ['--installer', ...args]);
    if (made.code !== 0) throw new Error(made.stderr);
    return join(made.dist, `ledger-${version}-linux-x64.deb`);
  };
  let deb: string;

  beforeAll(async () => {
    await provideTools({ 'update-mime-database': 'shared-mime-info', 'desktop-file-validate': 'desktop-file-utils' });
    const umask = process.umask(0o077);
    deb = await debOf('1.0.0', { 'old.txt': '' }, '--uncompressed').finally(() => process.umask(umask));
    writeFiles(root, { 'etc/apparmor.d/abi/4.0': '' });
    dpkg('--install', deb);
  }, 120_000);

  test('names its vendor, and depends on what Electron needs', () => {
    const fields = run('dpkg-deb', '--field', deb, 'Maintainer', 'Depends');
    expect(fields).toMatch(/^Maintainer: Acme <a@acme.example>\nDepends: libgtk-3.*libnss3.*\n$/);
  });

  test("has a valid desktop entry with an icon, which takes the product's file types", () => {
    run('desktop-file-validate', join(root, 'usr/share/applications/ledger.desktop'));
    expect(read('usr/share/applications/ledger.desktop')).toMatch(
      /^Exec=\/opt\/ledger\/ledger %F\nIcon=ledger$.*^MimeType=application\/x-ledger-ledger;text\/csv;$/ms,
    );
    expect(run('find', join(root, 'usr/share/icons/hicolor'), '-name', 'ledger.png')).toMatch(/\d\/apps\/ledger/);
    const mime = writeFiles(tempFolder(), { 'packages/a.xml': read('usr/share/mime/packages/ledger.xml') });
    execFileSync('update-mime-database', [mime], { stdio: 'pipe' });
    expect(readFileSync(join(mime, 'globs'), 'utf8')).toContain('application/x-ledger-ledger:*.ledger');
  });

  test("sets up the sandbox both ways, and is every user's to read whatever the builder's umask", () => {
    expect(run('dpkg-deb', '--contents', deb)).toMatch(/^-rwsr-xr-x root\/root .*ledger\/chrome-sandbox$/m);
    expect(read('etc/apparmor.d/opt.ledger')).toMatch(/\/opt\/ledger\/ledger .*\n {2}userns,/);
    expect(run(join(root, 'usr/bin/ledger'), 'a.csv')).toMatch(/ledger a\.csv\n$/);
    expect(run('find', join(root, 'opt'), '!', '-perm', '-o=r')).toBe('');
  });

  test('an upgrade leaves nothing of the old version, and a purge nothing at all', { timeout: 120_000 }, async () => {
    dpkg('--install', await debOf('1.1.0', {}));
    expect(readdirSync(join(root, 'opt/ledger/resources/app/bundles'))).toEqual(['com.acme.app_1.1.0']);
    expect(existsSync(join(root, 'etc/apparmor.d/opt.ledger'))).toBe(true);
    dpkg('--purge', 'ledger');
    expect(run('find', root, '-name', '*ledger*')).toBe('');
  });
});

describe.runIf(isLinux)('for macOS', { timeout: 120_000 }, () => {
  const FOR_MAC = ['--installer', '--uncompressed', '--platform=darwin', '--arch=arm64'];

  test("the zip has the app with its links, its file types, that system's compiler and Electron's licences", async () => {
    await provideTools({ zip: 'zip', unzip: 'unzip' });
    const { dist, ...made } = await packageAround(MAC_ELECTRON, ledger(), FOR_MAC);
    expect(made).toMatchObject({ code: 0 });
    const contents = join(dist, 'unzipped/Ledger.app/Contents');
    run('unzip', '-q', join(dist, 'ledger-1.0.0-darwin-arm64.zip'), '-d', join(dist, 'unzipped'));
    expect(readlinkSync(join(contents, 'Frameworks/Current'))).toBe('Electron Helper.app');
    expect(readFileSync(join(contents, 'Info.plist'), 'utf8')).toMatch(/CFBundleTypeExtensions.*>ledger<.*>csv</s);
    const compiler = join(contents, 'Resources/app/node_modules/@esbuild/darwin-arm64/bin/esbuild');
    expect(readFileSync(compiler).toString('hex', 0, 8)).toBe('cffaedfe0c000001');
    expect(statSync(compiler).mode & 0o777).toBe(0o755);
    expect(existsSync(join(contents, 'Resources/app/LICENSES.chromium.html'))).toBe(true);
  });

  test('signing is left to Packager, and no zip is made if it fails, as it must here', async () => {
    const cwd = writeFiles(tempFolder(), { 'signing.json': '{ "osxSign": { "identity": "Acme" } }' });
    const { code, stderr } = await packageAround(MAC_ELECTRON, ledger(), [...FOR_MAC, '--signing=signing.json'], cwd);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/Packager failed.*security/s) });
    expect(existsSync(join(cwd, 'dist/ledger-1.0.0-darwin-arm64.zip'))).toBe(false);
  });
});

test.runIf(isLinux).each<[string[], BundleSpec, RegExp]>([
  [['--platform=windows'], {}, /--platform takes linux, win32 or darwin/],
  [['--arch=arm64', '--fallback-electron'], {}, /only for Linux on x64/],
  [['--platform=win32', '--signing=empty.json'], {}, /needs a "certificateFile" or a "command"/],
  [['--platform=darwin', '--signing=slip.json'], {}, /Did you mean "osxSign"/],
  [['--platform=win32'], ledger({ files: { 'node_modules/a/aux.js': '' } }), /a\/aux\.js .*installed on Windows/],
  [[], product('name="A"', '<fileType extension="a b" name="A"/>'), /has the extension "a b"/],
])('package %j is refused with the cause', async (args, spec, message) => {
  const cwd = writeFiles(tempFolder(), { 'empty.json': '{}', 'slip.json': '{ "osxSing": true }' });
  writeBundle(join(cwd, 'plugins'), 'a', spec);
  expect((await runCli(['package', ...args], { cwd })).stderr).toMatch(message);
  expect(existsSync(join(cwd, 'dist'))).toBe(false);
});
