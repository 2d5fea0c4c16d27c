import { copyFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { makeWhole } from '../kernel/disk/make-whole';
import { inScratchFolder } from '../kernel/disk/scratch';
import { count } from '../util/text';
import { checkFolders } from './check';
import { type Command, CommandError, UsageError } from './command';
import { FALLBACK } from './electron/fallback';
import { officialAbi } from './electron/official';
import { DROP_FOLDER, folderOf } from './folders';
import { applicationOf, installerName } from './packaging/application';
import { debianPackage } from './packaging/installers/debian';
import type { Installer, InstallerRequest } from './packaging/installers/installer';
import { copyElectronLicences, zippedApp } from './packaging/installers/mac';
import { windowsInstaller } from './packaging/installers/windows';
import { chooseRuntime, loadPackager, makeApp } from './packaging/packager';
import { precompile } from './packaging/precompile';
import { readSigning, signForWindows, type Signing, signWindowsApp } from './packaging/signing';
import { stageApplication } from './packaging/stage';
import { PLATFORMS, PROCESSORS, readSystem, type System } from './packaging/system';
import { requireTool } from './packaging/tools';
import { refuseErrors, refuseUnshipped, warnLast, warnOfGaps } from './shipping';
import type { Survey } from './survey';
import { withProgress, withProgressIfSlow } from './terminal';

interface Request {
  readonly out: string;
  readonly system: System;
  readonly fallback: boolean;
  readonly installer?: Installer;
  readonly compress: boolean;
  readonly signing: Signing;
}

const INSTALLERS: Readonly<Record<System['platform'], Installer>> = {
  linux: debianPackage,
  win32: windowsInstaller,
  darwin: zippedApp,
};

export const command: Command = {
  usage: '[DIR...] [--installer] [--platform NAME] [--arch NAME] [--signing FILE] [--out DIR]',
  summary: 'Make a desktop app, and its installer, from a product and its bundles',
  options: {
    installer: { type: 'boolean', help: 'Also make a .deb, a Windows installer, or a zip of the macOS app' },
    platform: { type: 'string', value: 'NAME', help: `The system that the app is for: ${PLATFORMS.join(', ')}` },
    arch: { type: 'string', value: 'NAME', help: `Its processor: ${PROCESSORS.join(', ')}` },
    signing: { type: 'string', value: 'FILE', help: 'A JSON file that says how to sign for Windows and macOS' },
    out: { type: 'string', value: 'DIR', help: 'Where the app and its installer go, in place of ./dist' },
    uncompressed: { type: 'boolean', help: 'Make the installer quickly, and three times as large. For trials' },
    'fallback-electron': { type: 'boolean', help: 'Embed the old fallback Electron. For trials, never for release' },
  },
  examples: [
    'penumbra package',
    'penumbra package plugins branding/com.acme.product --out release',
    'penumbra package --installer --platform win32 --signing signing.json',
  ],

  async run({ options, positionals }): Promise<number> {
    const request = readRequest(options);
    // The app's name must not depend on the language of whoever packages it.
    const checked = await checkFolders(positionals.length > 0 ? positionals : [DROP_FOLDER], { locale: 'en' });
    refuseErrors(checked.problems);
    await inScratchFolder((scratch) => packageApplication(checked, request, scratch));
    return 0;
  },
};

function readRequest(options: Readonly<Record<string, unknown>>): Request {
  const given = options as { out?: string; platform?: string; arch?: string; signing?: string };
  const system = readSystem(given);
  const fallback = options['fallback-electron'] === true;
  if (fallback && system.name !== 'linux-x64')
    throw new UsageError('The fallback Electron exists only for Linux on x64.');
  if (options.uncompressed && !options.installer) throw new UsageError('--uncompressed needs --installer.');
  if (process.platform === 'win32' && system.platform !== 'win32') {
    throw new CommandError("Windows cannot keep the links and rights of another system's app. Package it in WSL.");
  }
  const installer = options.installer ? INSTALLERS[system.platform] : undefined;
  if (installer) requireTool(...installer.tool, `Making a .${installer.extension} file`);
  const signing = given.signing ? readSigning(given.signing, system) : {};
  const out = folderOf('--out', given.out ?? 'dist');
  return { out, system, fallback, installer, compress: !options.uncompressed, signing };
}

async function packageApplication(checked: Survey, request: Request, scratch: string): Promise<void> {
  const { out, system, fallback, installer, signing } = request;
  const archives = join(scratch, 'archives');
  const application = applicationOf(checked, archives);
  const { product, bundles, executable } = application;
  const packager = await loadPackager();
  const dir = join(scratch, 'app');
  const misfits = await stageApplication(application, {
    folder: dir,
    system,
    abi: fallback ? FALLBACK.abi : officialAbi(),
    installer: installer?.extension,
    archives,
  });
  const problems = await withProgressIfSlow('Compiling', () => precompile(dir, join(scratch, 'cache')));
  refuseUnshipped(problems);

  const { zip, ...runtime } = await chooseRuntime(fallback, system, scratch);
  if (system.platform === 'darwin') copyElectronLicences(zip, dir);
  const { windowsSign, ...forMac } = signing;
  const { platform, arch } = system;
  const options = { ...runtime, ...forMac, platform, arch, dir, out, tmpdir: scratch };
  const folder = await makeApp(packager, application, options);
  if (windowsSign) await withProgress('Signing', () => signWindowsApp(folder, windowsSign, scratch));
  const program = { linux: executable, win32: `${executable}.exe`, darwin: `${product.name}.app` }[platform];
  const start = join(relative('.', folder), program);
  console.log(`Wrote ${product.name} with ${count(bundles.length, 'bundle')}. Start it as ${start}`);

  if (installer) await writeInstaller(installer, { application, folder, scratch }, request);
  warnLast(`These native addons may not load in ${product.name} on ${system.name}:`, misfits);
  warnOfGaps(product.name, problems);
}

/** The installer appears in `out` only once it is complete and signed. */
async function writeInstaller(
  { extension, make }: Installer,
  app: Pick<InstallerRequest, 'application' | 'folder' | 'scratch'>,
  { out, system, compress, signing }: Request,
): Promise<void> {
  const name = installerName(app.application, system.name, extension);
  const file = join(app.scratch, name);
  await withProgress(`Making ${name}`, () => make({ ...app, system, file, compress }));
  if (signing.windowsSign) await signForWindows(file, signing.windowsSign, app.scratch);
  makeWhole(join(out, name), (draft) => copyFileSync(file, draft));
  console.log(`Wrote the installer ${relative('.', join(out, name))}`);
}
