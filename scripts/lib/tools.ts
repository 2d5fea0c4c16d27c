import { spawnSync, type StdioOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CommandError } from '../../src/cli/command';
import { INSTALLATION } from '../../src/kernel/installation';

/** The script behind an installed package's command. Node can run it on any system, with no shell. */
export function toolPath(packageName: string, command: string = packageName): string {
  const manifest = createRequire(__filename).resolve(`${packageName}/package.json`);
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { bin: Record<string, string> };
  return join(dirname(manifest), bin[command]!);
}

/** Runs a Node script in the project's root, and fails if that does. */
export function runNode(args: readonly string[], env: NodeJS.ProcessEnv = {}, stdio: StdioOptions = 'inherit'): void {
  const { status, signal } = spawnSync(process.execPath, args, {
    cwd: INSTALLATION,
    env: { ...process.env, ...env },
    stdio,
  });
  if (status !== 0) throw new CommandError(`${args.join(' ')} ended with ${status ?? signal}.`);
}

export async function runScript(script: () => void | Promise<void>): Promise<void> {
  try {
    await script();
  } catch (error) {
    console.error(error instanceof CommandError ? error.message : error);
    process.exitCode = 1;
  }
}
