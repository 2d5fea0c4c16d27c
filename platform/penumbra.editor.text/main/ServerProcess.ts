import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { log, messages } from 'penumbra-rcp';
import type { ServerCommand } from '../common/language';
import { watchProject } from './folders';
import { frame, Unframer } from './framing';
import { startProgram } from './programs';

/** So much of what a server writes to its standard error is kept, for the log entry about its crash. */
const KEPT_COMPLAINTS = 2000;

/** One running language server. */
export class ServerProcess {
  private readonly inbox: string[] = [];
  private wake?: () => void;

  /** Aborts `ending` when the server ends. */
  static async start(command: ServerCommand, root: string, ending: AbortController): Promise<ServerProcess> {
    const child = startProgram(command, root || undefined);
    await once(child, 'spawn').catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ENOENT'
        ? new Error(messages.get('server.notInstalled', { command: command.program }))
        : error;
    });
    return new ServerProcess(child, command.program, root, ending);
  }

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly name: string,
    private readonly root: string,
    private readonly ending: AbortController,
  ) {
    const unframer = new Unframer();
    let complaints = '';
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        for (const message of unframer.push(chunk)) this.inbox.push(message);
        this.wake?.();
      } catch (error) {
        this.fail((error as Error).message);
      }
    });
    child.stderr.on('data', (chunk: Buffer) => (complaints = (complaints + String(chunk)).slice(-KEPT_COMPLAINTS)));
    // Writing to a server that has just ended fails, and its end is reported below.
    child.stdin.on('error', () => {});
    child.on('exit', (code, signal) => this.fail(`It ended with ${signal ?? `exit code ${code}`}.\n${complaints}`));
  }

  send(message: string): void {
    this.child.stdin.write(frame(message));
    if (this.root && message.includes('"method":"initialized"') && JSON.parse(message).method === 'initialized') {
      this.tellOfChanges();
    }
  }

  async receive(): Promise<string[] | undefined> {
    const { signal } = this.ending;
    while (this.inbox.length === 0 && !signal.aborted) await new Promise<void>((resolve) => (this.wake = resolve));
    return signal.aborted ? undefined : this.inbox.splice(0);
  }

  stop(): void {
    this.ending.abort();
    this.wake?.();
    // A server behind a wrapper script is not reached by the signal, but ends when its input does.
    this.child.stdin.end();
    this.child.kill('SIGKILL');
  }

  /** A server reads the files that are not open from the disk, and leaves the watching to its client. */
  private tellOfChanges(): void {
    watchProject(this.root, this.ending.signal, (path, type) => {
      const params = { changes: [{ uri: pathToFileURL(path).href, type }] };
      this.child.stdin.write(
        frame(JSON.stringify({ jsonrpc: '2.0', method: 'workspace/didChangeWatchedFiles', params })),
      );
    });
  }

  private fail(cause: string): void {
    if (this.ending.signal.aborted) return;
    log.warn(`The language server ${this.name} has stopped. ${cause}`.trim());
    this.stop();
  }
}
