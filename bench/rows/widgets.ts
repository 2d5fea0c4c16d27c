import { folderWith, startPenumbra } from '../app';
import { alternate, type Benchmark, median, type Row } from '../measure';

/**
 * Scrolls by about ten rows in each frame, from the middle. Gives the time from each scroll event until its frame has
 * been painted, which leaves out the wait for the display.
 */
const scrolling = (name: string, size: number): string => `(async () => {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  showWidget('${name}', ${size});
  for (let count = 0; count < 10; count++) await frame();
  const scroller = document.querySelector('#widget :is(.pw-table, [role=tree])');
  const lastRow = () => [...scroller.querySelectorAll('[role=row], [role=treeitem]')].at(-1).textContent;
  const step = (10 * scroller.scrollHeight) / ${size};
  scroller.scrollTop = scroller.scrollHeight / 2;
  await frame();
  const times = [];
  while (times.length < 40) {
    const before = lastRow();
    const painted = new Promise((resolve) => {
      const measure = () => {
        const began = performance.now();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - began);
        port2.postMessage(0);
      };
      document.addEventListener('scroll', measure, { capture: true, once: true });
    });
    scroller.scrollTop += step;
    times.push(await painted);
    if (lastRow() === before) throw new Error('Scrolling showed no new row');
  }
  return times;
})()`;

export const widgets: Benchmark = async ({ runs }) => {
  const app = startPenumbra(folderWith(), folderWith('bench/bundles/bench.driver', 'bench/bundles/bench.widgets'));
  await app.ask('shown', '[role=log]', '');
  await app.ask('showView', 'bench.widgets.view');
  await app.ask('shown', '#widget', 'Ready');
  const compare = async (widget: string, size: number, name: string): Promise<Row> => {
    const frameOf = (count: number) => async () =>
      median(await app.ask<number[]>('evaluate', scrolling(widget, count)));
    return { name, unit: 'ms', ...(await alternate(runs, frameOf(size), frameOf(1000))), bound: { atMost: 1.5 } };
  };
  const rows = [
    await compare('table', 1_000_000, 'A frame of scrolling a table of a million rows, against 1,000'),
    await compare('tree', 100_000, 'A frame of scrolling a tree of 100,000 open nodes, against 1,000'),
  ];
  await app.quit();
  return rows;
};
