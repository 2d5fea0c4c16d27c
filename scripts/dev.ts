import { join } from 'node:path';
import { CommandError } from '../src/cli/command';
import { hasDisplay, readyElectron } from '../src/cli/electron/launch';
import { isRoot } from '../src/cli/electron/system';
import { INSTALLATION } from '../src/kernel/installation';
import { forgetBuild } from './lib/build';
import { runNode, runScript, toolPath } from './lib/tools';

void runScript(async () => {
  if (!hasDisplay()) throw new CommandError('The development loop needs a display. "npm start" runs without one.');
  const executable = await readyElectron();
  const given = process.argv.slice(2);
  const plugins = given.some((flag) => flag.startsWith('--plugins='))
    ? []
    : [`--plugins=${join(INSTALLATION, 'plugins')}`];
  forgetBuild();
  runNode([toolPath('electron-vite'), 'dev', '--watch', '--', ...plugins, ...given], {
    ELECTRON_EXEC_PATH: executable,
    ELECTRON_RUN_AS_NODE: undefined,
    NO_SANDBOX: isRoot() ? '1' : undefined,
  });
});
