import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../util/errors';
import { CommandError } from '../command';
import { notice } from '../terminal';
import { FALLBACK_NOTICE, hasFallback, provideFallback } from './fallback';
import { networkSettings } from './network';
import { downloadOfficial, findOfficial, officialFolder } from './official';

export interface Runtime {
  readonly kind: 'official' | 'fallback' | 'path';
  readonly executable: string;
}

/** How long a failed download is remembered, so that not every launch waits for it to fail again. */
const RETRY_DAYS = 7;

const EXECUTABLES = ['electron', 'electron.exe', 'Electron.app/Contents/MacOS/Electron', 'Contents/MacOS/Electron'];

/** Finds or fetches the Electron that PENUMBRA_ELECTRON names: `official`, `fallback` or a path. */
export async function chooseElectron(choice: string | undefined = process.env.PENUMBRA_ELECTRON): Promise<Runtime> {
  if (!choice) return hasFallback() ? officialElseFallback() : official();
  if (choice.toLowerCase() === 'official') return official();
  if (choice.toLowerCase() === 'fallback') return fallback();
  return atPath(choice);
}

async function official(): Promise<Runtime> {
  return { kind: 'official', executable: findOfficial() ?? (await downloadOfficial()) };
}

async function fallback(): Promise<Runtime> {
  const executable = await provideFallback();
  notice(FALLBACK_NOTICE);
  return { kind: 'fallback', executable };
}

async function officialElseFallback(): Promise<Runtime> {
  // A failure is remembered for these network settings only, so naming a proxy or a mirror brings a new attempt at
  // once.
  const settings = createHash('sha256').update(networkSettings()).digest('hex').slice(0, 8);
  const marker = `${officialFolder()}.failed-${settings}`;
  const failedLately = existsSync(marker) && Date.now() - statSync(marker).mtimeMs < RETRY_DAYS * 86_400_000;
  if (failedLately && !findOfficial()) return fallback();
  try {
    return await official();
  } catch (error) {
    notice(messageOf(error));
    mkdirSync(dirname(marker), { recursive: true });
    writeFileSync(marker, messageOf(error));
    return fallback();
  }
}

function atPath(path: string): Runtime {
  const executable = [resolve(path), ...EXECUTABLES.map((name) => resolve(join(path, name)))].find(
    (file) => existsSync(file) && statSync(file).isFile(),
  );
  if (executable) return { kind: 'path', executable };
  throw new CommandError(
    `PENUMBRA_ELECTRON is "${path}", where there is no Electron. ` +
      'It takes "official", "fallback", or the path of an Electron executable or its folder.',
  );
}
