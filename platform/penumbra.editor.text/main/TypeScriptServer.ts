import { once } from 'node:events';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { bundle, log, messages, platform } from 'penumbra-rcp';
import type { LanguageServer, ServerCommand } from '../common/language';
import { ancestorsOf } from './folders';
import { startProgram } from './programs';

/** The first TypeScript whose `tsc` is a language server. */
const FIRST_VERSION = 7;
/** Bundles change in bursts, and the types are written once the burst is over. */
const REST_MS = 500;

/**
 * TypeScript's own server, for the sources of installed bundles. Other files get none: the server is a program from
 * their project's node_modules, and opening a file must not run what happens to lie beside it.
 */
export class TypeScriptServer implements LanguageServer {
  findRoot(path: string): string | undefined {
    return platform.folders
      .flatMap((folder) => (existsSync(folder) ? [folder, realpathSync(folder)] : []))
      .find((folder) => path.startsWith(folder + sep));
  }

  async getCommand(root: string, ended: AbortSignal): Promise<ServerCommand> {
    const typescript = findPackage('typescript', root);
    if (!typescript || !(majorVersionOf(typescript) >= FIRST_VERSION)) {
      throw new Error(messages.get('server.noTypeScript', { folder: dirname(root) }));
    }
    await keepTypesCurrent(root, ended);
    // bin/tsc has no ending to tell that it is JavaScript, and only loads this file.
    return { program: join(typescript, 'lib', 'tsc.js'), args: ['--lsp', '--stdio'] };
  }
}

function findPackage(name: string, root: string): string | undefined {
  return ancestorsOf(root)
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

function majorVersionOf(folder: string): number {
  return Number.parseInt(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version);
}

/** Runs `penumbra types` now, and again whenever the bundles have changed. */
function keepTypesCurrent(root: string, ended: AbortSignal): Promise<void> {
  let writing = writeTypes(root);
  let timer: NodeJS.Timeout | undefined;
  const listener = platform.onChange(() => {
    clearTimeout(timer);
    timer = setTimeout(() => void (writing = writing.then(() => writeTypes(root))), REST_MS);
  });
  ended.addEventListener('abort', () => {
    clearTimeout(timer);
    void listener.dispose();
  });
  return writing;
}

async function writeTypes(root: string): Promise<void> {
  try {
    const child = startProgram(await typesCommand(root));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (output += String(chunk)));
    const [code] = await once(child, 'close');
    if (code !== 0) throw new Error(output);
  } catch (error) {
    log.warn(`The types for ${root} could not be written, so TypeScript may report errors that are none`, error);
  }
}

/** A packaged application has no command line. There, the author's own Penumbra writes the types for it. */
async function typesCommand(root: string): Promise<ServerCommand> {
  const commandIn = (installation: string): string => join(installation, 'bin', 'penumbra.js');
  const own = commandIn(join(await bundle.getPath('plugin.xml'), '..', '..', '..'));
  if (existsSync(own)) return { program: own, args: ['types', ...platform.folders.filter(existsSync)] };
  const installed = findPackage('penumbra-rcp', root);
  if (!installed) throw new Error(`Run "npm install --save-dev penumbra-rcp" in ${dirname(root)}.`);
  return { program: commandIn(installed), args: ['types', root, '--target', dirname(process.execPath)] };
}
