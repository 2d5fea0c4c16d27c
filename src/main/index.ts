/** Electron's entry. It is kept small, since everything that it does not import itself comes from the code cache. */
import { join } from 'node:path';
import { homeOf } from '../kernel/data-folder';
import type * as App from './app';
import { readArguments } from './arguments';
import { CodeCache } from './code-cache';
import { giveUp } from './give-up';

try {
  const request = readArguments(process.argv);
  const code = new CodeCache(homeOf(request.data));
  const { start } = code.load(join(__dirname, 'app.js')) as typeof App;
  start(request, () => code.save());
} catch (error) {
  giveUp(error);
}
