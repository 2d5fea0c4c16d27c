import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CodeCache } from '../../src/main/code-cache';
import { tempFolder, writeFiles } from '../support/bundles';

/** Each launch has a folder of its own, since this process remembers the scripts that it has loaded. */
function launch(home: string, word = 'one') {
  const build = writeFiles(tempFolder(), {
    'app.js': `exports.chunk = require('./chunk.js'); exports.say = () => require('node:path').basename(exports.chunk.word());`,
    'chunk.js': `exports.word = () => '/${word}';`,
  });
  const cache = new CodeCache(home);
  const app = cache.load(join(build, 'app.js')) as { chunk: object; say(): string };
  const said = app.say();
  cache.save();
  return { said, app, build };
}

const fileIn = (home: string) => join(home, 'cache', 'main');

test('a second launch takes its bytecode from the cache, and does not write it again', () => {
  const home = tempFolder();
  launch(home);
  const { ino } = statSync(fileIn(home));
  expect(launch(home).said).toBe('one');
  expect(statSync(fileIn(home)).ino).toBe(ino);
});

test('a script that has changed runs as it is now, even at the same length', () => {
  const home = tempFolder();
  launch(home, 'one');
  expect(launch(home, 'two').said).toBe('two');
});

test('a damaged cache is made anew', () => {
  const home = tempFolder();
  launch(home);
  const damaged = readFileSync(fileIn(home)).fill(0xff, 100, 200);
  writeFileSync(fileIn(home), damaged);
  expect(launch(home).said).toBe('one');
  expect(readFileSync(fileIn(home)).equals(damaged)).toBe(false);
});

test("a script is loaded once, whether the cache asks for it or Node's own require", () => {
  const { app, build } = launch(tempFolder());
  expect(createRequire(join(build, 'index.js'))('./chunk.js')).toBe(app.chunk);
});

test('no data folder is made for the cache', () => {
  const home = tempFolder();
  rmSync(home, { recursive: true });
  expect(launch(home).said).toBe('one');
  expect(existsSync(home)).toBe(false);
});
