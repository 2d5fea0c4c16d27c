import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { CrashMarker } from '../../src/kernel/watchdog/crash-marker';
import { Turns } from '../../src/kernel/watchdog/turns';
import { Owners } from '../../src/node-host/owners';
import { tempFolder } from '../support/bundles';

test('the process comes to rest after a bundle has been busy, since watching it is not that bundle’s work', async () => {
  const [marker, turns] = [new CrashMarker(tempFolder()), new Turns()];
  const entered: string[] = [];
  const owners = new Owners((bundle) => {
    if (bundle) entered.push(bundle);
    turns.mark(bundle);
    marker.mark(bundle);
  });
  onTestFinished(() => {
    owners.close();
    marker.close();
  });
  const busy = { id: 'busy', run: 1 };
  owners.runAs(busy, () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 80));
  owners.runAs(busy, () => {});
  for (let turn = 0; turn < 10; turn++) await nextTurn();
  expect(entered).toEqual(['busy', 'busy']);
});
