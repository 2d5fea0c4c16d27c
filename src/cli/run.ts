import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { dataFolderOf } from '../kernel/data-folder';
import { INSTALLATION } from '../kernel/installation';
import { toLocale } from '../kernel/locale';
import { schemeOf } from '../protocol/documents';
import { type Call, type Command, CommandError, UsageError } from './command';
import { hasDisplay, runElectron } from './electron/launch';
import { DROP_FOLDER, folderOf, provideDropFolder } from './folders';
import type { HeadlessRequest } from './headless';
import { programOf, type Target, TARGET_OPTION, targetIn } from './target';
import { notice } from './terminal';

export const command: Command = {
  usage:
    '[FILE]... [--plugins DIR]... [--target APP] [--data DIR] [--locale TAG] [--safe-mode] [--headless] [-- ELECTRON_FLAGS]',
  summary: 'Open the workbench, or run the plug-ins without a window',
  options: {
    plugins: {
      type: 'string',
      multiple: true,
      value: 'DIR',
      help: 'A folder of bundles to watch, in place of ./plugins. May be repeated',
    },
    ...TARGET_OPTION,
    data: { type: 'string', value: 'DIR', help: 'Where to keep preferences, layout, log and caches' },
    locale: { type: 'string', value: 'TAG', help: "The language to speak, such as de, in place of the system's" },
    'developer-tools': { type: 'boolean', help: 'Show the developer tools, even if the product leaves them out' },
    'safe-mode': { type: 'boolean', help: "Load only the platform's own bundles" },
    headless: { type: 'boolean', help: 'Run without a window, until SIGINT or SIGTERM' },
    action: { type: 'string', value: 'ID', help: 'With --headless: run one action, print its result as JSON, exit' },
    var: { type: 'string', multiple: true, value: 'NAME=VALUE', help: 'A variable for the action. May be repeated' },
  },
  examples: [
    'penumbra run',
    'penumbra run notes.txt',
    'penumbra run --plugins plugins --plugins ../more --data .data',
    'penumbra run --headless --action com.acme.greet --var name=Ada',
    'penumbra run -- --remote-debugging-port=9222',
  ],

  async run(call: Call): Promise<number> {
    const flags = call.positionals.slice(call.positionals.concat('-').findIndex((word) => word.startsWith('-')));
    const files = call.positionals.slice(0, call.positionals.length - flags.length).map(fileToOpen);
    const target = targetIn(call.options);
    const request = readRequest(call, target);
    if (call.options.headless) return runWithoutWindow(request);
    if (!hasDisplay()) {
      if (files[0]) throw new CommandError(`There is no display to open ${files[0]} on.`);
      notice(
        'There is no display (DISPLAY and WAYLAND_DISPLAY are unset), so Penumbra runs headless. Ctrl+C stops it.',
      );
      return runWithoutWindow(request);
    }
    const args = [
      ...(target ? [] : [INSTALLATION]),
      ...request.plugins.map((folder) => `--plugins=${folder}`),
      ...(request.data ? [`--data=${request.data}`] : []),
      ...(request.locale ? [`--locale=${request.locale}`] : []),
      ...(request.developerTools ? ['--developer-tools'] : []),
      ...(request.safeMode ? ['--safe-mode'] : []),
      ...files.map((file) => `--open=${file}`),
      ...flags,
    ];
    return runElectron(args, target && programOf(target));
  },
};

function readRequest({ options, positionals: [extra] }: Call, target?: Target): HeadlessRequest {
  const given = options as { plugins?: string[]; data?: string; locale?: string; action?: string; var?: string[] };
  if (extra !== undefined && options.headless) throw new UsageError(`--headless starts no Electron to take ${extra}.`);
  if (given.action && !options.headless) throw new UsageError('--action needs --headless.');
  if (given.var && !given.action) throw new UsageError('--var needs --action.');
  if (given.locale !== undefined && !toLocale(given.locale))
    throw new UsageError(`--locale takes a language tag such as de or pt-BR, not "${given.locale}".`);
  return {
    locale: given.locale,
    action: given.action
      ? { id: given.action, variables: Object.fromEntries(given.var?.map(variable) ?? []) }
      : undefined,
    data: given.data ? folderOf('--data', given.data) : target && trialDataFolder(target),
    productBundles: target?.bundles,
    developerTools: options['developer-tools'] === true || target !== undefined,
    safeMode: options['safe-mode'] === true,
    plugins: [
      ...new Set(given.plugins?.map(pluginsFolder) ?? [target ? pluginsFolder(DROP_FOLDER) : provideDropFolder()]),
    ],
  };
}

/** A data folder apart from the app's own, since the author may use the app for real work too, and have it open. */
function trialDataFolder({ dataFolder }: Target): string {
  return dataFolderOf(`${dataFolder} (development)`);
}

function fileToOpen(path: string): string {
  if (schemeOf(path)) return path;
  if (existsSync(path) && !statSync(path).isDirectory()) return resolve(path);
  throw new UsageError(`"${path}" is not an option or a file. For a folder of bundles, write --plugins ${path}.`);
}

function pluginsFolder(path: string): string {
  const folder = folderOf('--plugins', path);
  if (!existsSync(folder)) notice(`The plug-ins folder ${folder} does not exist. It is used as soon as it does.`);
  else if (readdirSync(folder).some((name) => /^meta-inf$/i.test(name))) {
    throw new UsageError(`${path} is a bundle. --plugins takes the folder that holds it: ${dirname(folder)}`);
  }
  return folder;
}

function variable(text: string): [string, string] {
  const split = text.indexOf('=');
  if (split < 1) throw new UsageError(`--var takes NAME=VALUE, not "${text}".`);
  return [text.slice(0, split), text.slice(split + 1)];
}

async function runWithoutWindow(request: HeadlessRequest): Promise<number> {
  const { runHeadless } = await import('./headless');
  // Once nobody reads the output, as after `| head`, the bundles stop in good order.
  process.stdout.once('error', () => process.emit('SIGTERM', 'SIGTERM'));
  return runHeadless(request);
}
