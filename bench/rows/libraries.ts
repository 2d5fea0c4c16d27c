/** Views that use a large library. Each `--library` folder has it installed, and a `Case` that shows "Hello" with it. */
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build, stop } from 'esbuild';
import { toolPath } from '../../scripts/lib/tools';
import { INSTALLATION } from '../../src/kernel/installation';
import { type App, folderWith, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark, type Row } from '../measure';

const CASE = 'renderer/Case.tsx';
const PAUSE_MS = 1500;

const MANIFEST =
  'Bundle-ManifestVersion: 2\nBundle-SymbolicName: bench.library;singleton:=true\nBundle-Version: 1.0.0\n';
const VIEWS = `<plugin><extension point="penumbra.workbench.views">
  <view id="first" name="First" class="Case"/>
  <view id="second" name="Second" class="Second"/>
</extension></plugin>`;
const PAGE = '<!doctype html><div id="root"></div><script type="module" src="/page.tsx"></script>';
const MOUNT = `import { createRoot } from 'react-dom/client';
import { View } from './View';
createRoot(document.getElementById('root')).render(<View />);`;
/** Vite reloads the whole page unless an edit reaches a module that exports only components. */
const VIEW = `import { Case } from './${CASE}';
export const View = () => <Case />;`;

export const libraries: Benchmark = async ({ runs, libraries: folders = [] }) => {
  if (folders.length === 0) return 'it needs --library';
  const rows: Row[] = [];
  for (const folder of folders) {
    const name = basename(folder);
    const source = readFileSync(join(folder, CASE), 'utf8');
    if (!source.includes('Hello')) throw new Error(`${join(folder, CASE)} has to show the text "Hello"`);
    const root = join(folderWith('bench/bundles/bench.driver'), 'bench.library');
    cpSync(folder, root, { recursive: true });
    const second = `${source.replace('Hello', 'Again')}\nexport default Case;`;
    write(root, { 'META-INF/MANIFEST.MF': MANIFEST, 'plugin.xml': VIEWS, 'renderer/Second.tsx': second });

    const opened = await alternate(
      runs,
      () => openViews(root),
      () => bundleOnce(root),
    );
    const [firsts, seconds] = [opened.ours.map(([ms = NaN]) => ms), opened.ours.map(([, ms = NaN]) => ms)];
    const row = (work: string, ours: number[], baseline: number[], atMost: number): Row => ({
      name: `${name}: ${work}`,
      unit: 'ms',
      ours,
      baseline,
      bound: { atMost },
    });
    const saves = await compareSaves(runs, root, source);
    rows.push(
      row('from a save to the screen, against Vite', saves.ours, saves.baseline, 6),
      row('opening its view with an empty cache, against esbuild bundling it', firsts, opened.baseline.flat(), 2.5),
      row('a second view on it, against the first', seconds, firsts, 0.25),
    );
  }
  return rows;
};

function write(root: string, files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

async function startOn(root: string): Promise<App> {
  const app = startPenumbra(folderWith(), dirname(root));
  await app.ask('shown', '[role=log]', '');
  return app;
}

async function timeUntil(app: App, selector: string, text: string, cause: () => unknown): Promise<number> {
  await sleep(PAUSE_MS);
  const began = Date.now();
  await cause();
  return (await app.ask<number>('shown', selector, text)) - began;
}

async function openViews(root: string): Promise<number[]> {
  const app = await startOn(root);
  const open = (id: string, text: string): Promise<number> =>
    timeUntil(app, `[data-view=${id}]`, text, () => app.ask('showView', id));
  const times = [await open('first', 'Hello'), await open('second', 'Again')];
  await app.quit();
  return times;
}

/** With a source map, and with the start of esbuild's process. */
async function bundleOnce(root: string): Promise<number[]> {
  const began = performance.now();
  const output = { outdir: 'out', write: false, sourcemap: true, logLevel: 'error' } as const;
  await build({
    entryPoints: [join(root, CASE)],
    bundle: true,
    jsx: 'automatic',
    external: ['react', 'react-dom'],
    ...output,
  });
  const took = performance.now() - began;
  await stop();
  return [took];
}

/** Each has a copy of the file, so that neither works on the other's save. */
async function compareSaves(
  runs: number,
  root: string,
  source: string,
): Promise<Record<'ours' | 'baseline', number[]>> {
  const copy = folderWith();
  cpSync(root, copy, { recursive: true });
  const vite = await startVite(copy);
  try {
    const [ours, bare] = [await startOn(root), startBare(folderWith())];
    await ours.ask('showView', 'first');
    await ours.ask('shown', '[data-view=first]', 'Hello');
    await bare.ask('load', vite.url);
    await bare.ask('shown', '#root', 'Hello');
    let edit = 0;
    const save = (app: App, folder: string): Promise<number> => {
      const text = `Edit ${++edit}.`;
      return timeUntil(app, '#root', text, () => write(folder, { [CASE]: source.replace('Hello', text) }));
    };
    const samples = await alternate(
      runs,
      () => save(ours, root),
      () => save(bare, copy),
    );
    await Promise.all([ours.quit(), bare.quit()]);
    return samples;
  } finally {
    vite.end();
  }
}

async function startVite(root: string): Promise<{ url: string; end(): void }> {
  const tool = (name: string): string => JSON.stringify(join(INSTALLATION, 'node_modules', name));
  const config = `import react from ${tool('@vitejs/plugin-react/dist/index.js')};
    const alias = { react: ${tool('react')}, 'react-dom': ${tool('react-dom')} };
    export default { plugins: [react()], resolve: { alias }, server: { host: '127.0.0.1', fs: { strict: false } } };`;
  write(root, { 'index.html': PAGE, 'page.tsx': MOUNT, 'View.tsx': VIEW, 'vite.config.mjs': config });
  const child = spawn(process.execPath, [toolPath('vite')], { cwd: root, env: { ...process.env, NO_COLOR: '1' } });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (chunk: Buffer) => /http:\/\/\S+/.exec(String(chunk))?.forEach(resolve));
    child.on('exit', () => reject(new Error(`Vite did not start: ${child.stderr.read()}`)));
  });
  return { url, end: () => void child.kill() };
}
