/** Starts real Electron under the probe, and talks to it. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { ensureDisplay } from '../src/testing/display';
import { QUIET_FLAGS } from '../src/testing/electron';
import { buildIfStale } from '../scripts/lib/build';
import { readyElectron } from '../src/cli/electron/launch';
import { isRoot } from '../src/cli/electron/system';
import { withDeadline } from '../src/util/async';
import { Emitter } from '../src/util/emitter';
import { INSTALLATION } from '../src/kernel/installation';

const PATIENCE_MS = 120_000;
const ENTRY = join(INSTALLATION, 'out', 'main', 'index.js');
const PROBE = join(__dirname, 'probe.js');
/** Without the last, a window that another covers, as in a row that runs both sides at once, would draw no frame. */
const FLAGS = [...QUIET_FLAGS, '--disable-backgrounding-occluded-windows'];

const scratch = mkdtempSync(join(tmpdir(), 'penumbra-bench-'));
const running = new Set<App>();
let executable = '';

/** Runs a benchmark with a build, an Electron and a display, and clears up after it. `main` says whether all held. */
export function runBenchmark(main: () => Promise<boolean>): void {
  const run = async (): Promise<boolean> => {
    buildIfStale();
    executable = await readyElectron();
    await ensureDisplay();
    return main();
  };
  void run()
    .catch((error: unknown) => console.error(error))
    .then(async (held) => {
      await Promise.all(Array.from(running, (app) => app.quit()));
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
      process.exit(held ? 0 : 1);
    });
}

/** A new folder with copies of these bundles, which are named from the repository's root. */
export function folderWith(...bundles: string[]): string {
  const folder = mkdtempSync(join(scratch, 'folder-'));
  for (const path of bundles) cpSync(join(INSTALLATION, path), join(folder, basename(path)), { recursive: true });
  return folder;
}

export function startBare(data: string): App {
  return underProbe(join(__dirname, 'bare', 'main.js'), [`--data=${data}`]);
}

export function startPenumbra(data: string, ...plugins: string[]): App {
  const args = [`--data=${data}`, ...plugins.map((folder) => `--plugins=${folder}`)];
  return underProbe(ENTRY, args);
}

/** The whole `penumbra run` command. The Electron that it is given puts the probe in front of the application. */
export function startCommand(data: string, ...plugins: string[]): App {
  const wrapper = join(scratch, 'electron');
  writeFileSync(wrapper, '#!/bin/sh\nshift\nexec "$BENCH_ELECTRON" "$BENCH_PROBE" "$@"\n', { mode: 0o755 });
  const args = ['run', '--data', data, ...plugins.flatMap((folder) => ['--plugins', folder]), '--', ...FLAGS];
  const env = { PENUMBRA_ELECTRON: wrapper, BENCH_ELECTRON: executable, BENCH_PROBE: PROBE, BENCH_ENTRY: ENTRY };
  return new App(process.execPath, [join(INSTALLATION, 'bin', 'penumbra.js'), ...args], env);
}

/** A packaged app whose package.json names the probe, in place of its own `entry`. */
export function startProduct(program: string, entry: string, data: string): App {
  return new App(program, [`--data=${data}`, ...FLAGS, ...(isRoot() ? ['--no-sandbox'] : [])], { BENCH_ENTRY: entry });
}

function underProbe(entry: string, args: string[]): App {
  return new App(executable, [PROBE, ...args, ...FLAGS, ...(isRoot() ? ['--no-sandbox'] : [])], { BENCH_ENTRY: entry });
}

export class App {
  /** On the wall clock. */
  readonly launchedAt = Date.now();
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines = new Emitter<string>();
  private readonly ended: Promise<unknown>;
  private complaints = '';

  constructor(program: string, args: string[], env: NodeJS.ProcessEnv = {}) {
    this.child = spawn(program, args, { env: { ...process.env, ...env, ELECTRON_RUN_AS_NODE: undefined } });
    this.ended = once(this.child, 'exit');
    createInterface({ input: this.child.stdout }).on('line', (line) => this.lines.emit(line));
    this.child.stderr.on('data', (chunk: Buffer) => (this.complaints = (this.complaints + chunk).slice(-4000)));
    running.add(this);
  }

  /** Calls one of the probe's functions. Only one call may be under way. */
  async ask<Value>(name: string, ...args: unknown[]): Promise<Value> {
    const answer = this.nextLine('@');
    this.child.stdin.write(`${JSON.stringify([name, ...args])}\n`);
    const { value, error } = JSON.parse((await answer).slice(1)) as { value: Value; error?: string };
    if (error) throw new Error(error);
    return value;
  }

  async nextLine(start: string): Promise<string> {
    let unsubscribe = (): void => {};
    const line = new Promise<string>(
      (resolve) => (unsubscribe = this.lines.on((text) => text.startsWith(start) && resolve(text))),
    );
    try {
      return await withDeadline(line, PATIENCE_MS, `Waiting for "${start}"`);
    } catch (cause) {
      throw new Error(`The application did not answer. It printed:\n${this.complaints}`, { cause });
    } finally {
      unsubscribe();
    }
  }

  /** The proportional set size of all its processes together, in MiB: a shared page counts once. Linux only. */
  memory(): number {
    return this.processes().reduce((sum, pid) => sum + memoryOf(pid), 0);
  }

  async quit(): Promise<void> {
    running.delete(this);
    this.child.kill('SIGTERM');
    await withDeadline(this.ended, 15_000, 'Quitting').catch(() => this.child.kill('SIGKILL'));
  }

  private processes(): string[] {
    const all = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
    const parents = all.map((pid) => [pid, /^PPid:\s+(\d+)/m.exec(readProcess(pid, 'status'))?.[1]]);
    const family = [String(this.child.pid)];
    for (const member of family)
      family.push(...parents.flatMap(([pid = '', parent]) => (parent === member ? pid : [])));
    return family;
  }
}

/** The proportional set size of one process, in MiB. */
export function memoryOf(pid: string | number): number {
  return Number(/^Pss: +(\d+)/m.exec(readProcess(String(pid), 'smaps_rollup'))?.[1] ?? 0) / 1024;
}

/** A process may end at any moment. */
function readProcess(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}
