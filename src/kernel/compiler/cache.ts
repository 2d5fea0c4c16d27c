import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isIgnoredName } from '../bundles';
import type { Input, Job } from './graph';
import type { Program } from './program';

/** Raise this whenever the same sources would compile to something else. */
const FORMAT = 2;
const KEPT_DAYS = 30;

export function hashOf(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 20);
}

/**
 * Keeps one program for each source file. An entry's first line is a digest of the entry and of all that it was made
 * from, so one that is out of date and one that is damaged are both simply compiled again.
 */
export class ProgramCache {
  constructor(private readonly folder: string) {}

  get(job: Job): Program | undefined {
    try {
      const [digest, json = ''] = readFileSync(this.fileFor(job), 'utf8').split('\n');
      const program = JSON.parse(json) as Program;
      return digest === digestOf(job, json, program, (file) => readFileSync(file)) ? program : undefined;
    } catch {
      return undefined;
    }
  }

  put(job: Job, program: Program, inputs: ReadonlyMap<string, Input>): void {
    try {
      const json = JSON.stringify(program);
      const file = this.fileFor(job);
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(
        `${file}.${process.pid}`,
        `${digestOf(job, json, program, (path) => inputs.get(path)?.bytes ?? '')}\n${json}`,
      );
      renameSync(`${file}.${process.pid}`, file);
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  private fileFor({ root, path, side }: Job): string {
    return join(this.folder, hashOf([`${FORMAT}`, root, path, side]));
  }
}

export function removeOldEntries(folder: string): void {
  const oldest = Date.now() - KEPT_DAYS * 86_400_000;
  try {
    for (const entry of readdirSync(folder).map((name) => join(folder, name))) {
      if (statSync(entry).mtimeMs < oldest) rmSync(entry, { recursive: true });
    }
  } catch {
    // A cache that cannot be cleared only costs space.
  }
}

/** Covers the inputs, and what decides which file an import means: their folders' names, and libraries' manifests. */
function digestOf(
  { root }: Job,
  json: string,
  { inputs }: Program,
  read: (file: string) => string | Uint8Array,
): string {
  const folders = new Set([join(root, 'node_modules'), ...inputs.map((file) => dirname(file))].filter(existsSync));
  const manifests = new Set(
    inputs.flatMap((file) => /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0] ?? []),
  );
  return hashOf([
    json,
    ...inputs.map(read),
    ...Array.from(folders, (folder) =>
      readdirSync(folder)
        .filter((name) => !isIgnoredName(name))
        .join('/'),
    ),
    ...Array.from(manifests, (folder) => join(folder, 'package.json'))
      .filter(existsSync)
      .map((file) => readFileSync(file)),
  ]);
}
