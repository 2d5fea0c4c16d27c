/** The macOS app: what it says of itself, and its zip. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { runProgram } from '../../electron/system';
import type { Application } from '../application';
import type { Installer } from './installer';

export const zippedApp: Installer = {
  extension: 'zip',
  tool: ['zip', 'zip'],
  async make({ folder, file, compress }): Promise<void> {
    const app = readdirSync(folder).find((name) => name.endsWith('.app'))!;
    // The links inside Electron's frameworks have to stay links, or the signature breaks.
    await runProgram('zip', ['-qry', compress ? '-9' : '-0', file, `./${app}`], { cwd: folder });
  },
};

/** What is added to the app's Info.plist. */
export function plistFor({ fileTypes }: Application): Record<string, unknown> {
  const types = fileTypes.map(({ extension, name, mediaType }) => ({
    CFBundleTypeName: name,
    CFBundleTypeExtensions: [extension],
    CFBundleTypeRole: 'Editor',
    LSHandlerRank: mediaType ? 'Alternate' : 'Owner',
  }));
  return types.length > 0 ? { CFBundleDocumentTypes: types } : {};
}

/** Packager leaves Electron's licences beside the .app. A user gets only the .app, so they are copied into it. */
export function copyElectronLicences(electronZip: string, app: string): void {
  const licences = unzipSync(readFileSync(electronZip), { filter: ({ name }) => /^LICENSE[^/]*$/.test(name) });
  for (const [name, bytes] of Object.entries(licences)) {
    writeFileSync(join(app, name === 'LICENSE' ? 'LICENSE.electron.txt' : name), bytes);
  }
}
