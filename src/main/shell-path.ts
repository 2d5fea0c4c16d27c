/**
 * A program that is started from the desktop lacks what the user's shell adds to PATH, such as Homebrew or ~/.local/bin.
 * Asking the shell can take a second, so a launch goes by the last answer, and asks again once the window is there.
 */
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { writeAtomically } from '../kernel/disk/atomic';
import { programsWanted } from '../node-host/programs';

const PATIENCE_MS = 10_000;
/** The shell's start-up files may print anything, so its answer is marked. */
const QUESTION = `/bin/sh -c 'printf "\\npenumbra-path=%s\\n" "$PATH"'`;
const ANSWER = /^penumbra-path=(.*)\n/m;

/**
 * Does nothing under `penumbra run`, which is started from a shell, or on Windows, where all programs get the same
 * PATH.
 */
export function followShellPath(dataFolder: string, warn: (message: string) => void): ShellPath | undefined {
  if (process.defaultApp || process.platform === 'win32') return undefined;
  const path = new ShellPath(join(dataFolder, 'cache', 'path'), warn);
  programsWanted.on(() => path.ensure());
  return path;
}

class ShellPath {
  private readonly inherited = process.env.PATH?.split(delimiter).filter(Boolean) ?? [];
  private readonly shell = process.env.SHELL || '/bin/sh';
  /** The C shells take `-l` only alone. */
  private readonly args = [...(this.shell.endsWith('csh') ? [] : ['-l']), '-i', '-c', QUESTION];
  /** Detached, since an interactive shell would take over the terminal. */
  private readonly options = {
    env: { ...process.env },
    detached: true,
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
  } as const;
  private known?: string;

  /** Puts the last answer in force, which is kept in `file`. */
  constructor(
    private readonly file: string,
    private readonly warn: (message: string) => void,
  ) {
    try {
      this.adopt(readFileSync(file, 'utf8'));
    } catch {
      // This is the first launch.
    }
  }

  /**
   * Call this before a plug-in can start a program. It waits for the shell only if the shell has never answered yet.
   */
  ensure(): void {
    if (this.known !== undefined) return;
    const { stdout } = spawnSync(this.shell, this.args, { ...this.options, stdio: ['ignore', 'pipe', 'ignore'] });
    this.hear(String(stdout));
  }

  refresh(): Promise<void> {
    const shell = spawn(this.shell, this.args, { ...this.options, stdio: ['ignore', 'pipe', 'ignore'] });
    let output = '';
    return new Promise<void>((resolve) => {
      // A program that the shell has left running may keep the pipe open for ever.
      shell.stdout.setEncoding('utf8').on('data', (text: string) => ANSWER.test((output += text)) && resolve());
      shell.on('error', () => resolve()).on('close', () => resolve());
    }).then(() => this.hear(output));
  }

  private hear(output: string): void {
    const path = ANSWER.exec(output)?.[1];
    if (path === undefined) this.warn(`The shell ${this.shell} did not tell its PATH, so programs may not be found.`);
    if (path === this.known && path !== undefined) return;
    this.adopt(path ?? this.known ?? '');
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      writeAtomically(this.file, this.known!);
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  /** Takes over the shell's PATH. Folders that only this launch has, such as a virtual environment's, stay in front. */
  private adopt(path: string): void {
    this.known = path;
    const fromShell = path.split(delimiter).filter(Boolean);
    const own = this.inherited.filter((folder) => !fromShell.includes(folder));
    process.env.PATH = [...own, ...fromShell].join(delimiter);
  }
}
