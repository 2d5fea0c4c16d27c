/** The file that `--signing` names, and signing for Windows. For macOS, Packager does the signing. */
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Options } from '@electron/packager';
import { decodeText } from '../../kernel/descriptors/text';
import { messageOf } from '../../util/errors';
import { withSuggestion } from '../../util/suggest';
import { CommandError, UsageError } from '../command';
import { runProgram } from '../electron/system';
import { notice } from '../terminal';
import type { System } from './system';
import { requireTool } from './tools';

export interface Signing extends Pick<Options, 'osxSign' | 'osxNotarize'> {
  readonly windowsSign?: WindowsSigning;
}

export interface WindowsSigning {
  /** A .pfx file. Its password is in WINDOWS_CERTIFICATE_PASSWORD. */
  readonly certificateFile?: string;
  readonly timestampServer?: string;
  /**
   * In place of a certificate and a timestamp server: a signing program and its arguments. The file to sign is added as
   * the last argument.
   */
  readonly command?: readonly string[];
}

const KEYS = ['windowsSign', 'osxSign', 'osxNotarize'];
const WINDOWS_KEYS = ['certificateFile', 'timestampServer', 'command'];

/** Gives the part that applies to `system`. Refuses a file that cannot sign for it, except for Linux, where nothing is signed. */
export function readSigning(file: string, { platform }: System): Signing {
  const { windowsSign, osxSign, osxNotarize } = withKeys<Signing>(parse(file), KEYS, file);
  if (platform === 'darwin') {
    if (!osxSign) throw new UsageError(`${file} has no "osxSign", so it cannot sign for macOS.`);
    // Packager would only warn of a failure.
    return {
      osxSign: { ...(osxSign === true ? {} : osxSign), continueOnError: false } as Options['osxSign'],
      osxNotarize,
    };
  }
  if (platform === 'linux') {
    notice(`${file} is not used, since an app for Linux is not signed.`);
    return {};
  }
  const { certificateFile, timestampServer, command } = withKeys<WindowsSigning>(windowsSign, WINDOWS_KEYS, file);
  if (Array.isArray(command) && command.length > 0) return { windowsSign: { command: command.map(String) } };
  if (typeof certificateFile !== 'string') {
    throw new UsageError(
      `${file} cannot sign for Windows. Its "windowsSign" needs a "certificateFile" or a "command".`,
    );
  }
  const certificate = resolve(dirname(file), certificateFile);
  if (!existsSync(certificate)) throw new UsageError(`The certificate ${certificate} does not exist.`);
  requireTool('osslsigncode', 'osslsigncode', 'Signing for Windows');
  return { windowsSign: { certificateFile: certificate, timestampServer } };
}

/** Signs the program, its libraries, the compiler and the addons. */
export async function signWindowsApp(folder: string, signing: WindowsSigning, scratch: string): Promise<void> {
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    const isCode =
      entry.isFile() && /\.(exe|dll|node)$/i.test(file) && readFileSync(file).toString('latin1', 0, 2) === 'MZ';
    if (isCode) await signForWindows(file, signing, scratch);
  }
}

export async function signForWindows(file: string, signing: WindowsSigning, scratch: string): Promise<void> {
  const { command: [program, ...args] = [], certificateFile = '', timestampServer } = signing;
  // Other users can read a program's arguments, but not the scratch folder.
  const password = join(scratch, 'password');
  try {
    if (program) return void (await runProgram(program, [...args, file]));
    writeFileSync(password, process.env.WINDOWS_CERTIFICATE_PASSWORD || '\n');
    const how = ['-pkcs12', certificateFile, '-readpass', password, '-h', 'sha256'];
    const when = timestampServer ? ['-ts', timestampServer] : [];
    await runProgram('osslsigncode', ['sign', ...how, ...when, '-in', file, '-out', `${file}.signed`]);
    renameSync(`${file}.signed`, file);
  } catch (error) {
    const advice = program ? '' : '\nCheck the certificate, and its password in WINDOWS_CERTIFICATE_PASSWORD.';
    throw new CommandError(`${file} could not be signed: ${messageOf(error)}${advice}`);
  } finally {
    rmSync(password, { force: true });
  }
}

function parse(file: string): unknown {
  try {
    return JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    throw new UsageError(`--signing takes a JSON file, and ${file} cannot be read: ${messageOf(error)}`);
  }
}

function withKeys<Shape>(value: unknown, known: readonly string[], file: string): Partial<Shape> {
  const object = typeof value === 'object' ? { ...value } : {};
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown) throw new UsageError(withSuggestion(`${file} has the unknown key "${unknown}".`, unknown, known));
  return object;
}
