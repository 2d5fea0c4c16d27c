/** Shares one server among the editors of a project. It starts with the first of them and ends with the last. */
import { type ConfigurationElement, messages, workbench } from 'penumbra-rcp';
import { serverOf } from '../../common/declarations';
import type { LanguageKey, Project } from '../../common/servers';
import { type Client, runner, type Session, startSession } from './Session';

/** Is given the client each time that the server has started, and nothing each time that it has ended. */
export type User = (client: Client | undefined) => void;

/** After so many starts in a row that ended in a crash, the server is left alone. */
const MOST_STARTS = 3;
/** A server that has run this long before it crashed begins a new count. */
const HEALTHY_MS = 60_000;

const shared = new Map<string, SharedServer>();
const told = new Set<string>();

/** Serves `user` until `left` is aborted. */
export async function join(element: ConfigurationElement, path: string, user: User, left: AbortSignal): Promise<void> {
  const language = { contributor: element.contributor, id: String(element.attributes.id) };
  const explain = (reason: string): void => {
    const text = messages.get('server.absent', { language: String(element.attributes.name), reason });
    if (!told.has(text)) workbench.notify(text);
    told.add(text);
  };
  const project = await runner.findProject(language, path).catch((error: Error) => explain(error.message));
  if (!project || left.aborted) return;
  // Languages that name the same server share it, as TypeScript and TSX do.
  const key = JSON.stringify([language.contributor, serverOf(element)?.attributes, project.root]);
  const server = shared.get(key) ?? new SharedServer(language, project, explain);
  shared.set(key, server);
  server.add(user);
  left.addEventListener('abort', () => {
    if (server.remove(user) === 'unused') shared.delete(key);
  });
}

class SharedServer {
  private readonly users = new Set<User>();
  private session?: Session;
  private isUnused = false;

  constructor(language: LanguageKey, project: Project, explain: (reason: string) => void) {
    this.keepRunning(language, project).catch((error: Error) => this.isUnused || explain(error.message));
  }

  add(user: User): void {
    this.users.add(user);
    if (this.session) user(this.session.client);
  }

  remove(user: User): 'used' | 'unused' {
    this.users.delete(user);
    if (this.users.size > 0) return 'used';
    this.isUnused = true;
    this.session?.stop();
    return 'unused';
  }

  private async keepRunning(language: LanguageKey, project: Project): Promise<void> {
    for (let starts = 0; starts < MOST_STARTS && !this.isUnused; starts++) {
      const session = await startSession(language, project);
      if (this.isUnused) return session.stop();
      const began = Date.now();
      this.share(session);
      await session.ended;
      this.share(undefined);
      if (Date.now() - began > HEALTHY_MS) starts = -1;
    }
    throw new Error(messages.get('server.stopped'));
  }

  private share(session: Session | undefined): void {
    this.session = session;
    for (const user of this.users) user(session?.client);
  }
}
