import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasFallback } from '../../src/cli/electron/fallback';
import { INSTALLATION } from '../../src/kernel/installation';
import { folderWith, startProduct } from '../app';
import { alternate, type Benchmark } from '../measure';
import { timeLaunch } from './launch';

export const installed: Benchmark = async ({ runs }) => {
  if (!hasFallback()) return 'it packages the fallback Electron';
  const [out, warm] = [folderWith(), folderWith()];
  const args = ['package', 'plugins', 'examples/example.time.product', '--fallback-electron', '--out', out];
  execFileSync(process.execPath, ['bin/penumbra.js', ...args], { cwd: INSTALLATION, stdio: 'pipe' });
  const program = join(out, 'Timekeeper-linux-x64', 'timekeeper');
  const entry = putProbeInFront(join(program, '..', 'resources', 'app'));
  const launch = (data: string): Promise<number> => timeLaunch(startProduct(program, entry, data));
  const samples = await alternate(
    runs,
    () => launch(folderWith()),
    () => launch(warm),
  );
  const name = "A packaged product's very first launch, against a later one";
  return [{ name, unit: 'ms', ...samples, bound: { atMost: 1.6 } }];
};

/** Gives the app's own entry. */
function putProbeInFront(app: string): string {
  const manifest = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')) as { main: string };
  writeFileSync(join(app, 'probe.js'), readFileSync(join(__dirname, '..', 'probe.js')));
  writeFileSync(join(app, 'package.json'), JSON.stringify({ ...manifest, main: 'probe.js' }));
  return join(app, manifest.main);
}
