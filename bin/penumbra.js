#!/usr/bin/env node
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const cli = join(__dirname, '..', 'out', 'main', 'cli.js');
if (existsSync(cli)) {
  // Node 22 and later can keep compiled code between runs.
  require('node:module').enableCompileCache?.();
  require(cli);
} else {
  console.error(`Penumbra is not built yet. Run "npm run build" in ${join(__dirname, '..')}.`);
  process.exitCode = 1;
}
