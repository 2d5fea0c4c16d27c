import { build, buildIfStale } from './lib/build';
import { runScript } from './lib/tools';

void runScript(process.argv.includes('--if-stale') ? buildIfStale : build);
