/**
 * Loads Penumbra's own scripts with the bytecode that V8 compiled for them in an earlier launch. Node's own compile
 * cache is missing from older Electrons. This one is also made after the launch, so it has every function that a launch calls.
 */
import { existsSync, readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { readCacheFile, writeCacheFile } from '../kernel/disk/cache-file';

/** By a checksum of the script's text, since V8 itself compares only the lengths. */
type Bytecode = ReadonlyMap<number, Buffer>;

export class CodeCache {
  private readonly file: string;
  private stored: Bytecode;
  private readonly scripts = new Map<number, Script>();
  private isOutdated = false;

  /** The cache lies in the data folder `home`, and is written only if that folder exists. */
  constructor(private readonly home: string) {
    this.file = join(home, 'cache', 'main');
    this.stored = (readCacheFile(this.file) as Bytecode | undefined) ?? new Map();
  }

  /** Like `require`, for a script of the build and for the scripts beside it that it requires. */
  load(filename: string): unknown {
    const plainRequire = createRequire(filename);
    const known = plainRequire.cache[filename];
    if (known) return known.exports;
    const source = readFileSync(filename, 'utf8');
    const key = crc32(source);
    const cachedData = this.stored.get(key);
    const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
      filename,
      cachedData,
    });
    // V8 rejects what another version of it has compiled.
    this.isOutdated ||= !cachedData || script.cachedDataRejected === true;
    this.scripts.set(key, script);
    const module = (plainRequire.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true }));
    const folder = dirname(filename);
    const require = (name: string): unknown =>
      name.startsWith('./') ? this.load(join(folder, name)) : plainRequire(name);
    script.runInThisContext()(module.exports, require, module, filename, folder);
    return module.exports;
  }

  /** Call this once the launch is over. It writes the cache if any script had to be compiled, and frees its memory. */
  save(): void {
    const scripts = [...this.scripts];
    this.scripts.clear();
    this.stored = new Map();
    if (!this.isOutdated || !existsSync(this.home)) return;
    writeCacheFile(this.file, () => new Map(scripts.map(([key, script]) => [key, script.createCachedData()])));
  }
}
