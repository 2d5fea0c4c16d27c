import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli, startCli } from '../support/cli';
import { action, activator, merge } from '../support/specs';

const THREAD = `import { parentPort, workerData } from 'node:worker_threads';
  import { twice } from 'twice';
  const data: number = await workerData;
  setInterval(() => console.log('beat ' + data), 20);
  parentPort!.postMessage([twice(data), process.argv.slice(2)]);`;

const TWICE = {
  'node_modules/twice/package.json': '{ "type": "module" }',
  'node_modules/twice/index.js': 'export const twice = (n) => 2 * n;',
};

test('a worker thread starts from TypeScript, reloads with its file, and ends with its bundle', async () => {
  const plugins = tempFolder();
  const starter = activator(
    `start() {
      new Worker(new URL('./thread.ts', import.meta.url), { workerData: 21, argv: ['x'] }).on('message', (said) => console.log(...said));
      new Worker(__dirname + '/bad.ts');
    }`,
    `import { Worker } from 'node:worker_threads';`,
  );
  const files = { ...TWICE, 'main/thread.ts': THREAD, 'main/bad.ts': `type A = 1;\n\nthrow new Error('bad thread');` };
  const bundle = writeBundle(plugins, 'a', merge(starter, { files }));
  const app = startCli(['run', '--headless', '--plugins', plugins]);
  await app.waitFor(`42 [ 'x' ]`);
  await app.waitFor(/error a: .*bad thread[^]*bad\.ts:3:7/);
  writeFiles(bundle, { 'main/thread.ts': THREAD.replace('await workerData', '4') });
  await app.waitFor(/(beat 4\n[^]*){5}/);
  expect(app.stdout.slice(app.stdout.indexOf('beat 4'))).not.toContain('beat 21');
});

test('a warm start loads no compiler, even for a library that is compiled as it is needed', async () => {
  const [plugins, data] = [tempFolder(), tempFolder()];
  const body = `return [twice(2), Object.keys(Module._cache).some((file) => file.includes('esbuild'))];`;
  writeBundle(
    plugins,
    'a',
    merge(action('a.run', body, 'main', `import { twice } from 'twice'; import Module from 'node:module';`), {
      files: TWICE,
    }),
  );
  const run = async () =>
    (await runCli(['run', '--headless', '--plugins', plugins, '--data', data, '--action', 'a.run'])).stdout;
  expect([await run(), await run()]).toEqual(['[4,true]\n', '[4,false]\n']);
});

test('a debugger finds the source map of main-side TypeScript, and stops at a line of it', async () => {
  const plugins = tempFolder();
  const source = `interface Unused {}\n\nexport class Activator {\n  start(): void {\n    let turn: number = 0;\n    setInterval(() => {\n      const double = ++turn * 2;\n      void Math.abs(double);\n    }, 20);\n    console.log('ready');\n  }\n}\n`;
  const bundle = writeBundle(plugins, 'a', merge(activator(''), { files: { 'main/Activator.ts': source } }));
  const url = pathToFileURL(join(bundle, 'main', 'Activator.ts')).href;
  const app = startCli(['run', '--headless', '--plugins', plugins], { env: { NODE_OPTIONS: '--inspect=127.0.0.1:0' } });
  await app.waitFor(/^ready$/m);

  const { ws: WebSocket } = require('playwright-core/lib/utilsBundle');
  const socket = new WebSocket(/ws:\S+/.exec(app.stderr)![0]);
  const messages: any[] = [];
  socket.on('message', (text) => messages.push(JSON.parse(text)));
  await new Promise((resolve) => socket.once('open', resolve));
  const heard = (wanted: (message: any) => boolean) => vi.waitUntil(() => messages.find(wanted), 10_000);
  const send = (method: string, params = {}) => {
    const id = messages.length + 1;
    socket.send(JSON.stringify({ id, method, params }));
    return heard((message) => message.id === id);
  };

  await send('Debugger.enable');
  const { params: script } = await heard(({ params }) => params?.url === url);
  const payload = JSON.parse(Buffer.from(script.sourceMapURL.split(',')[1], 'base64').toString());
  expect([payload.sources, payload.sourcesContent]).toEqual([[url], [source]]);
  const map = new SourceMap(payload);
  const isLine8 = (line: number) => (map.findEntry(line, 1000) as any).originalLine === 7;
  const lineNumber = Array.from({ length: script.endLine }, (_, line) => line).find(isLine8);
  await send('Debugger.setBreakpointByUrl', { url, lineNumber });
  const { params: paused } = await heard(({ method }) => method === 'Debugger.paused');
  const [{ callFrameId, location }] = paused.callFrames;
  const { result } = await send('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'double / turn' });
  socket.close();
  expect([isLine8(location.lineNumber), result.result.value]).toEqual([true, 2]);
});
