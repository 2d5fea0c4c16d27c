import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle, registry } from 'penumbra-rcp';
import { LANGUAGES, listIn, serverOf } from '../common/declarations';
import type { LanguageServer } from '../common/language';
import type { LanguageKey, Project, ServerRunner } from '../common/servers';
import { ancestorsOf } from './folders';
import { ServerProcess } from './ServerProcess';

const running = new Map<number, ServerProcess>();
let started = 0;

function stopAll(): void {
  for (const server of running.values()) server.stop();
  running.clear();
}

bundle.own({ dispose: stopAll });

/** Runs language servers for the window. Each page of the window makes one instance. */
export class Servers implements ServerRunner {
  /** A new instance means a new page, so the servers of the previous page are no longer needed. */
  constructor() {
    stopAll();
  }

  async findProject(language: LanguageKey, path: string): Promise<Project | undefined> {
    if (!isAbsolute(path)) return undefined;
    const root = await (await launcherOf(language)).findRoot(path);
    return root === undefined ? undefined : { root, rootUri: root ? pathToFileURL(root).href : undefined };
  }

  async start(language: LanguageKey, root: string): Promise<number> {
    const ending = new AbortController();
    try {
      const command = await (await launcherOf(language)).getCommand(root, ending.signal);
      const server = await ServerProcess.start(command, root, ending);
      running.set(++started, server);
      return started;
    } catch (error) {
      ending.abort();
      throw error;
    }
  }

  send(server: number, message: string): void {
    running.get(server)?.send(message);
  }

  async receive(server: number): Promise<string[] | undefined> {
    return running.get(server)?.receive();
  }

  stop(server: number): void {
    running.get(server)?.stop();
    running.delete(server);
  }
}

async function launcherOf({ contributor, id }: LanguageKey): Promise<LanguageServer> {
  const language = registry
    .getConfigurationElementsFor(LANGUAGES as string)
    .find((element) => element.contributor === contributor && element.attributes.id === id);
  const server = language && serverOf(language);
  if (server?.attributes.class) return server.createExecutableExtension('class');
  const [program, ...args] = server?.attributes.command?.trim().split(/\s+/) ?? [];
  if (!program) throw new Error(`The <server> of the language "${id}" needs a "command" or a "class".`);
  const marks = listIn(server?.attributes.root);
  return {
    findRoot: (path) =>
      ancestorsOf(dirname(path)).find((folder) => marks.some((mark) => existsSync(join(folder, mark)))) ?? '',
    getCommand: () => ({ program, args }),
  };
}
