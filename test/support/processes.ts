import { type ChildProcess, spawn } from 'node:child_process';

export interface ProcessOptions {
  cwd?: string;
  /** Over this process's environment. `undefined` unsets a variable. */
  env?: NodeJS.ProcessEnv;
}

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

// With extra certificates, Node 20 reads all of its own at each start, which takes longer than the rest of the start. So
// they are put aside, and only programs that get `FOR_NPM` have them.
if (process.env.NODE_EXTRA_CA_CERTS) process.env.TEST_EXTRA_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;

const running = new Set<Started>();

/** A child process whose output is kept. Both test runners end it after the test, if it is still there. */
export class Started {
  stdout = '';
  stderr = '';
  /** Both streams, as they arrived. */
  output = '';
  readonly ended: Promise<Outcome>;
  private readonly waiting = new Set<() => void>();

  constructor(readonly child: ChildProcess) {
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (text: string) => {
        this[name] += text;
        this.output += text;
        this.waiting.forEach((check) => check());
      });
    }
    running.add(this);
    this.ended = new Promise<Outcome>((resolve, reject) => {
      child.once('error', reject);
      child.once('close', (code, signal) => resolve({ code, signal, stdout: this.stdout, stderr: this.stderr }));
    }).finally(() => running.delete(this));
  }

  /**
   * Waits until the output, from its beginning, has `expected`. Fails with the output if it never does.
   * Match a single word as a whole line: notices name temporary folders, whose random letters may spell it.
   */
  waitFor(expected: string | RegExp, timeout = 45_000) {
    return new Promise<void>((resolve, reject) => {
      const settle = (failure?: string) => {
        clearTimeout(timer);
        this.waiting.delete(check);
        if (failure) reject(new Error(`${failure} before it printed ${expected}. It printed:\n${this.output}`));
        else resolve();
      };
      const check = () => {
        if (typeof expected === 'string' ? this.output.includes(expected) : this.output.search(expected) >= 0) settle();
      };
      const timer = setTimeout(() => settle('The process ran out of time'), timeout);
      this.waiting.add(check);
      check();
      this.ended.then(() => settle('The process ended'), reject);
    });
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.ended;
  }
}

export function start(program: string, args: string[], { cwd, env }: ProcessOptions = {}) {
  return new Started(spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] }));
}

/** The environment for a program that may ask the package registry. */
export const FOR_NPM = {
  NODE_EXTRA_CA_CERTS: process.env.TEST_EXTRA_CA_CERTS,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

/** Runs a program to its end and gives its standard output. Fails with all its output unless it exits 0. */
export async function succeed(cwd: string, program: string, ...args: string[]) {
  const { code, stdout, stderr } = await start(program, args, { cwd, env: FOR_NPM }).ended;
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} exited ${code}\n${stdout}${stderr}`);
  return stdout;
}

export async function endProcesses() {
  for (const started of running) {
    const { child } = started;
    // `penumbra run` is asked first, so that it can take its Electron along.
    const force = setTimeout(() => {
      child.kill('SIGKILL');
      child.stdout?.destroy();
      child.stderr?.destroy();
    }, 20_000);
    await started.stop().finally(() => clearTimeout(force));
  }
}
