/** Checks the platform's sources, then the project's own bundles just as a user's are checked. */
import { join } from 'node:path';
import { buildIfStale } from './lib/build';
import { runNode, runScript, toolPath } from './lib/tools';

const FOLDERS = ['platform', 'plugins', 'examples'];
/** What the project asks of its own code, beyond `strict`. */
const STRICTER = [
  '--noUncheckedIndexedAccess',
  '--noUnusedLocals',
  '--noUnusedParameters',
  '--noImplicitOverride',
  '--verbatimModuleSyntax',
];

void runScript(() => {
  const tsc = toolPath('typescript', 'tsc');
  runNode([tsc, '-b']);
  buildIfStale();
  runNode([join('bin', 'penumbra.js'), 'types', ...FOLDERS]);
  for (const folder of FOLDERS) runNode([tsc, '-p', folder, ...STRICTER]);
});
