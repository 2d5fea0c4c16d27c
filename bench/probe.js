// Electron's entry in a benchmark. It starts the application that BENCH_ENTRY names, and answers questions about it:
// one JSON call on each line of standard input, one JSON answer on a line of standard output that starts with "@".
const { createInterface } = require('node:readline');
const { app } = require('electron');

const page = new Promise((resolve) =>
  app.once('browser-window-created', (_event, window) => resolve(window.webContents)),
);
const evaluate = async (code) => (await page).executeJavaScript(code);
const now = () => Number(process.hrtime.bigint()) / 1e6;

// The application under test adds its own.
globalThis.bench = {
  now,
  evaluate,
  load: async (url) => (await page).loadURL(url),

  /** As a second launch hands them over. */
  openFiles: (files) => void app.emit('second-instance', {}, [], '', { files }),

  /** When the frame after the one that first has `text` began, on the wall clock. */
  shown: (selector, text) =>
    evaluate(`new Promise((resolve) => {
      const check = () => {
        if (!document.querySelector(${JSON.stringify(selector)})?.textContent.includes(${JSON.stringify(text)})) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
      };
      const observer = new MutationObserver(check);
      observer.observe(document, { subtree: true, childList: true, characterData: true });
      check();
    })`),

  /** What to add to a reading of the page's clock to get ours, from the quickest fifth of many round trips. */
  async clockOffset() {
    const trips = [];
    for (let count = 0; count < 500; count++) {
      const sent = now();
      const there = await evaluate('performance.now()');
      const back = now();
      trips.push({ took: back - sent, offset: (sent + back) / 2 - there });
    }
    const quickest = trips.toSorted((a, b) => a.took - b.took).slice(0, trips.length / 5);
    return quickest.reduce((sum, { offset }) => sum + offset, 0) / quickest.length;
  },

  /** Presses each key once the last is drawn. The pauses vary, so that keys fall on every part of a frame. */
  async type(text) {
    for (const [index, keyCode] of [...text].entries()) {
      for (const type of ['keyDown', 'char', 'keyUp']) (await page).sendInputEvent({ type, keyCode });
      await evaluate('new Promise(requestAnimationFrame)');
      await new Promise((resolve) => setTimeout(resolve, 80 + ((index * 7) % 17)));
    }
  },

  // The next two need `send` and `report` from the application.

  async flood(count) {
    const began = now();
    for (let index = 0; index < count; index++) this.send({ index, text: 'Current value in Core' });
    const { inOrder } = await this.report();
    return { inOrder, ms: now() - began };
  },

  async loneEvents(count, gapMs) {
    const offset = await this.clockOffset();
    const pause = () => new Promise((resolve) => setTimeout(resolve, gapMs));
    const latencies = [];
    while (latencies.length < count) {
      await pause();
      const sentAt = now();
      this.send({ index: 0, timed: true, text: 'Current value in Core' });
      await pause();
      latencies.push((await this.report()).arrivedAt + offset - sentAt);
    }
    return latencies;
  },

  // The next two need `startProcess` from the application.

  async firstCall() {
    const began = now();
    this.started = this.startProcess();
    await this.started.remote.echo('Hello');
    const firstMs = now() - began;
    return { firstMs, pid: await this.started.remote.pid() };
  },

  async callAndEnd(count) {
    const began = now();
    for (let index = 0; index < count; index++)
      await this.started.remote.echo({ index, text: 'Current value in Core' });
    const ms = (now() - began) / count;
    await this.started.end();
    return ms;
  },

  /** The bytes in each process's heap, without V8's compiled code, and how many workers the page has. */
  async heaps() {
    const own = new (require('node:inspector/promises').Session)();
    own.connect();
    const { debugger: devTools } = await page;
    devTools.attach();
    // What one collection finalises, the next one frees.
    for (let round = 0; round < 3; round++) {
      await own.post('HeapProfiler.collectGarbage');
      await devTools.sendCommand('HeapProfiler.collectGarbage');
    }
    const [ownChunks, pageChunks] = [[], []];
    own.on('HeapProfiler.addHeapSnapshotChunk', ({ params }) => ownChunks.push(params.chunk));
    await own.post('HeapProfiler.takeHeapSnapshot');
    devTools.on('message', (_event, method, { chunk }) => method.endsWith('SnapshotChunk') && pageChunks.push(chunk));
    await devTools.sendCommand('HeapProfiler.takeHeapSnapshot');
    let workers = 0;
    devTools.on('message', (_event, method) => (workers += Number(method === 'Target.attachedToTarget')));
    await devTools.sendCommand('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: false,
      flatten: true,
    });
    devTools.removeAllListeners('message');
    devTools.detach();
    own.disconnect();
    return { main: weigh(ownChunks), renderer: weigh(pageChunks), workers };
  },
};

/**
 * Adds up a heap snapshot. V8's compiled code is left out: it grows as V8 optimises what runs often, which is no leak.
 * A function that leaks still counts, with its closure and its source.
 */
function weigh(chunks) {
  const { snapshot, nodes } = JSON.parse(chunks.splice(0).join(''));
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, size] = [fields.indexOf('type'), fields.indexOf('self_size')];
  const code = types[type].indexOf('code');
  let bytes = 0;
  for (let node = 0; node < nodes.length; node += fields.length)
    if (nodes[node + type] !== code) bytes += nodes[node + size];
  return bytes;
}

createInterface({ input: process.stdin }).on('line', async (line) => {
  const [name, ...args] = JSON.parse(line);
  const answer = await Promise.resolve()
    .then(() => globalThis.bench[name](...args))
    .then(
      (value) => ({ value }),
      (error) => ({ error: String(error?.stack ?? error) }),
    );
  process.stdout.write(`@${JSON.stringify(answer)}\n`);
});

require(process.env.BENCH_ENTRY);
