import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { INSTALLATION } from '../../src/kernel/installation';
import { type App, folderWith, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark, median, pick } from '../measure';

const BYTES = 10_000_000;
const TYPED = 'const total = first + second * third; let other = total - first; total = other + second * other;';

/** From each key's arrival in the browser process until the frame with its character has been painted. */
const STOPWATCH = `{
  let pressedAt = 0;
  window.delays = [];
  addEventListener('keydown', (event) => (pressedAt = event.timeStamp), true);
  addEventListener('beforeinput', () => {
    const from = pressedAt;
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => delays.push(performance.now() - from);
    requestAnimationFrame(() => port2.postMessage(0));
  }, true);
}`;

/** The least that shows TypeScript in colour: no history, gutter, completion or brackets. */
const BARE = `
  import { javascript } from '@codemirror/lang-javascript';
  import { defaultHighlightStyle, syntaxHighlighting } from '@codemirror/language';
  import { EditorView } from '@codemirror/view';
  window.show = (doc, line, height) => {
    const size = EditorView.theme({ '&': { height: height + 'px' }, '.cm-scroller': { font: '13px / 1.5 monospace' } });
    const extensions = [javascript({ typescript: true }), syntaxHighlighting(defaultHighlightStyle), size];
    const view = new EditorView({ doc, extensions, parent: document.body });
    const anchor = view.state.doc.line(line).from;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    view.focus();
  };`;

export const typing: Benchmark = async ({ runs }) => {
  const plugins = folderWith('bench/bundles/bench.driver');
  const file = join(folderWith(), 'large.ts');
  const block = (index: number): string =>
    `export function scale${index}(size: number): number {\n  return size * ${index};\n}\n\n`;
  const blocks: string[] = [];
  for (let bytes = 0; bytes < BYTES; bytes += blocks.at(-1)!.length) blocks.push(block(blocks.length));
  const text = blocks.join('');
  writeFileSync(file, text);
  /** An empty one in the middle. */
  const line = 4 * (blocks.length >> 1);
  const script = buildSync({ stdin: { contents: BARE, resolveDir: __dirname }, bundle: true, write: false });

  const startOurs = async (): Promise<App> => {
    const app = startPenumbra(folderWith(), plugins);
    await app.ask('shown', '[role=log]', '');
    await app.ask('openEditor', file, line);
    await app.ask('shown', '.cm-content', `scale${line / 4}`);
    return app;
  };
  const sample = await startOurs();
  const height = await sample.ask<number>('evaluate', `document.querySelector('.cm-editor').clientHeight`);
  await sample.quit();

  const startBaseline = async (): Promise<App> => {
    const app = startBare(folderWith());
    await app.ask('shown', 'p', 'Hello');
    await app.ask('evaluate', `${script.outputFiles[0]!.text}show(${JSON.stringify(text)}, ${line}, ${height})`);
    return app;
  };
  const samples = await alternate(
    runs,
    async () => type(await startOurs()),
    async () => type(await startBaseline()),
  );
  const name = 'From a key to the next frame in a 10 MB file, against bare CodeMirror';
  return [
    { name, unit: 'ms', ...pick(samples, 'middle'), bound: { atMost: 1.6 } },
    { name: 'The same for the slowest key in ten', unit: 'ms', ...pick(samples, 'slow'), bound: { atMost: 1.6 } },
  ];
};

/** The same file of a bundle, in a project that has installed TypeScript and in one that has not. */
export const typingWithServer: Benchmark = async ({ runs }) => {
  const functions = Array.from(
    { length: 200 },
    (_, index) => `export const scale${index} = (n: number) => n * ${index};`,
  );
  const text = `import { workbench } from 'penumbra-rcp';\n\nconst wrong: number = workbench;\n${functions.join('\n')}\n`;
  const start = async (hasServer: boolean): Promise<App> => {
    const project = folderWith();
    const bundle = join(project, 'plugins', 'typed');
    for (const folder of ['META-INF', 'main', '../../node_modules'])
      mkdirSync(join(bundle, folder), { recursive: true });
    writeFileSync(join(bundle, 'META-INF', 'MANIFEST.MF'), 'Bundle-ManifestVersion: 2\nBundle-SymbolicName: typed\n');
    writeFileSync(join(bundle, 'main', 'scales.ts'), text);
    const typescript = join('node_modules', 'typescript');
    if (hasServer) symlinkSync(join(INSTALLATION, typescript), join(project, typescript), 'junction');
    const app = startPenumbra(folderWith(), join(project, 'plugins'), folderWith('bench/bundles/bench.driver'));
    await app.ask('shown', '[role=log]', '');
    await app.ask('openEditor', join(bundle, 'main', 'scales.ts'), 2);
    // Only the server marks this error.
    await app.ask('shown', hasServer ? '.cm-lintRange-error' : '.cm-content', 'wrong');
    return app;
  };
  const samples = await alternate(
    runs,
    async () => type(await start(true)),
    async () => type(await start(false)),
  );
  const name = "From a key to the next frame with TypeScript's language server, against the same without";
  return [{ name, unit: 'ms', ...pick(samples, 'middle'), bound: { atMost: 1.2 } }];
};

async function type(app: App): Promise<{ middle: number; slow: number }> {
  // Both parse in the background for some seconds after a file opens.
  await sleep(5000);
  await app.ask('evaluate', STOPWATCH);
  await app.ask('type', TYPED);
  await app.ask('shown', '.cm-content', TYPED);
  const delays = await app.ask<number[]>('evaluate', 'delays');
  await app.quit();
  if (delays.length !== TYPED.length) throw new Error(`${delays.length} of ${TYPED.length} keys were timed`);
  return { middle: median(delays), slow: delays.toSorted((a, b) => a - b)[Math.floor(delays.length * 0.9)]! };
}
