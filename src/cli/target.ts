/** `--target`: an installed app, whose bundles an outside author builds on. Eclipse calls it the target platform. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { version } from '../../package.json';
import { compareText } from '../util/text';
import { type Call, type Command, CommandError, UsageError } from './command';
import { readPackageJson } from './npm';
import { notice } from './terminal';

export interface Target {
  readonly name: string;
  /** The name of its data folder. */
  readonly dataFolder: string;
  /** The folder of the platform's bundles, as the app has them. */
  readonly platform: string;
  /** The folder of the product's own bundles. */
  readonly bundles: string;
  /** The version of its Electron's interface for native addons. */
  readonly abi?: number;
  /** Absent if the app is for another system. */
  readonly program?: string;
}

/** What `penumbra package` adds to the app's package.json. */
interface AppFields {
  readonly productName: string;
  readonly dataFolder?: string;
  /** The version of Penumbra. The first releases did not write it. */
  readonly penumbra?: string;
  readonly abi?: number;
}

export const TARGET_OPTION: Command['options'] = {
  target: { type: 'string', value: 'APP', help: 'An installed app, or its folder, whose bundles are there too' },
};

const INSIDE = ['resources/app', 'Contents/Resources/app', '../Resources/app', '.'];

export function targetIn({ target }: Call['options']): Target | undefined {
  return typeof target === 'string' ? readTarget(target) : undefined;
}

/** `path` is the app's folder, its program, or a link to either. Says so if the app has another version of Penumbra. */
export function readTarget(path: string): Target {
  if (!existsSync(path)) throw new UsageError(`The target ${path} does not exist.`);
  const real = realpathSync(path);
  const folder = statSync(real).isDirectory() ? real : dirname(real);
  const root = candidatesIn(folder).find((one) =>
    ['package.json', 'platform', 'bundles'].every((name) => existsSync(join(one, name))),
  );
  if (!root) {
    throw new UsageError(`The target ${path} is not an app that was made with Penumbra. Name the app's folder.`);
  }
  const { name, productName, dataFolder = productName, penumbra, abi } = readPackageJson<AppFields>(root);
  if (!name || !productName || !dataFolder) {
    throw new UsageError(`The target is damaged: ${join(root, 'package.json')} cannot be read. Install the app again.`);
  }
  if (penumbra !== version) {
    const advice = penumbra ? ` To match it: npm install --save-dev penumbra-rcp@${penumbra}` : '';
    notice(
      `${productName} was built with ${penumbra ? `Penumbra ${penumbra}` : 'an earlier Penumbra'}, and this is ` +
        `Penumbra ${version}. Their APIs may differ.${advice}`,
    );
  }
  const program = resolve(root, '../..', programIn(name));
  return {
    name: productName,
    dataFolder,
    abi,
    platform: join(root, 'platform'),
    bundles: join(root, 'bundles'),
    program: existsSync(program) ? program : undefined,
  };
}

export function programOf({ name, program }: Target): string {
  if (!program) throw new CommandError(`This ${name} is for another system. Its bundles can only run headless here.`);
  return program;
}

/** On Windows each version has a folder of its own, and what `package` writes for macOS is a folder around the app. */
function candidatesIn(folder: string): string[] {
  const inner = readdirSync(folder).filter((name) => /^app-\d|\.app$/.test(name));
  const changedAt = (name: string): number => statSync(join(folder, name)).mtimeMs;
  const newestFirst = inner.toSorted((a, b) => changedAt(b) - changedAt(a) || compareText(b, a));
  return ['.', ...newestFirst].flatMap((name) => INSIDE.map((way) => resolve(folder, name, way)));
}

function programIn(name: string): string {
  return process.platform === 'darwin' ? `MacOS/${name}` : process.platform === 'win32' ? `${name}.exe` : name;
}
