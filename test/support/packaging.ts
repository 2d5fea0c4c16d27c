/** Packages a product around a stand-in for Electron, which a local mirror serves. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, type Zippable, zipSync } from 'fflate';
import { installPackages, isOnPath } from '../../src/cli/electron/system';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from './bundles';
import { runCli } from './cli';
import { openMirror } from './mirror';
import { FOR_NPM } from './processes';

/** Installs the Debian package of each program that is missing. */
export async function provideTools(packages: Record<string, string>) {
  const missing = Object.keys(packages).filter((program) => !isOnPath(program));
  if (missing.length === 0) return;
  await installPackages(missing.map((one) => packages[one]).join(', '), `The tests need ${missing.join(', ')}.`);
}

export async function packageAround(electron: Zippable, spec: BundleSpec, args: string[], cwd = tempFolder()) {
  writeBundle(join(cwd, 'plugins'), 'com.acme.app', spec);
  const { url, close } = await openMirror(zipSync(electron, { level: 0 }));
  const env = {
    ...FOR_NPM,
    ELECTRON_MIRROR: url,
    XDG_CACHE_HOME: join(cwd, 'cache'),
    no_proxy: '127.0.0.1',
    NO_PROXY: '127.0.0.1',
    DPKG_DEB_COMPRESSOR_LEVEL: '0',
  };
  return { dist: join(cwd, 'dist'), ...(await runCli(['package', ...args], { cwd, env }).finally(close)) };
}

const withMode = (text: string, mode: number): Zippable[string] => [strToU8(text), { os: 3, attrs: mode << 16 }];
const script = withMode('#!/bin/sh\necho "$0" "$@"\n', 0o100755);

/** Its program prints its arguments. */
export const LINUX_ELECTRON: Zippable = { electron: script, 'chrome-sandbox': script };

const plist = strToU8('<?xml version="1.0"?><plist version="1.0"><dict></dict></plist>');
const HELPER = 'Electron.app/Contents/Frameworks/Electron Helper.app/Contents';

export const MAC_ELECTRON: Zippable = {
  'LICENSES.chromium.html': strToU8('Chromium'),
  'Electron.app/Contents/Info.plist': plist,
  'Electron.app/Contents/MacOS/Electron': script,
  'Electron.app/Contents/Frameworks/Current': withMode('Electron Helper.app', 0o120755),
  [`${HELPER}/Info.plist`]: plist,
  [`${HELPER}/MacOS/Electron Helper`]: script,
};

/** A real Windows program. It adds its command line to the file that STAND_IN_LOG names, and runs while STAND_IN_HOLD's exists. */
export function windowsElectron(): Zippable {
  const source = String.raw`
    Target amd64-unicode
    OutFile electron.exe
    SilentInstall silent
    RequestExecutionLevel user
    CRCCheck off
    VIProductVersion 1.0.0.0
    VIAddVersionKey FileVersion 1.0.0
    Section
      ReadEnvStr $0 STAND_IN_LOG
      FileOpen $1 $0 a
      FileSeek $1 0 END
      FileWrite $1 "$CMDLINE$\n"
      FileClose $1
      ReadEnvStr $0 STAND_IN_HOLD
      StrCmp $0 "" +3
      Sleep 50
      IfFileExists $0 -1
    SectionEnd`;
  const cwd = writeFiles(tempFolder(), { 'stand-in.nsi': source });
  execFileSync('makensis', ['-V1', 'stand-in.nsi'], { cwd });
  return { 'electron.exe': readFileSync(join(cwd, 'electron.exe')) };
}
