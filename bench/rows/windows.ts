import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { INSTALLATION } from '../../src/kernel/installation';
import { folderWith, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark } from '../measure';
import { thenQuit, untilPainted, untilTimeShows } from './launch';

/** Long enough for the work of the launch to end. */
const SETTLE_MS = 3000;

/** Notes the time after the first frame that shows the Console's lines in the next window to open. */
const WATCH = `window.shownElsewhere = new Promise((resolve) => {
  const open = window.open;
  window.open = (...args) => {
    const other = open(...args);
    const nextFrame = other.requestAnimationFrame.bind(other);
    const check = () => {
      if (other.document.querySelector('[role=log]')?.textContent) setTimeout(() => resolve(Date.now()));
      else nextFrame(check);
    };
    setTimeout(() => nextFrame(check));
    return other;
  };
}), undefined`;

export const windows: Benchmark = async ({ runs }) => {
  const [driver, bareData] = [folderWith('bench/bundles/bench.driver'), folderWith()];
  const detachConsole = (): Promise<number> =>
    thenQuit(startPenumbra(folderWith(), join(INSTALLATION, 'plugins'), driver), async (app) => {
      await untilTimeShows(app);
      await app.ask('showView', 'penumbra.console.view');
      await app.ask('evaluate', WATCH);
      await sleep(SETTLE_MS);
      const began = Date.now();
      await app.ask('runCommand', 'penumbra.workbench.detach');
      return (await app.ask<number>('evaluate', 'shownElsewhere')) - began;
    });
  const samples = await alternate(runs, detachConsole, () => thenQuit(startBare(bareData), untilPainted));
  const name = 'Moving the Console to a second window, against a bare launch';
  return [{ name, unit: 'ms', ...samples, bound: { atMost: 0.7 } }];
};
