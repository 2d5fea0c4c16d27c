import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { REPOSITORY, tempFolder } from '../support/bundles';
import { runCli } from '../support/cli';
import { requiring } from '../support/specs';
import { customerOf } from './customer';
import { release, serveSite } from './site';

const IDS = ['a', 'b', 'c'];
const { SEED = '20', STEPS = '24' } = process.env;

/** The bundles of one generation are published together. Old and new would resolve together, so nothing hides a mix. */
const generation = (number) =>
  IDS.map((id, index) =>
    release(id, `${number}`, index < 2 ? requiring(IDS[index + 1]) : {}, { files: { 'number.txt': `${number}` } }),
  );

/** Fails unless all the bundles are there, whole and of one generation, or none is. Then it gives 0. */
function generationIn(plugins) {
  const bundles = (existsSync(plugins) ? listLocations(plugins) : []).map((location) => readBundle(location).bundle);
  const found = bundles.map((one) => `${one?.id} ${one?.version} ${Buffer.from(one?.files.read('number.txt') ?? '')}`);
  const number = Number.parseInt(bundles[0]?.version ?? '0');
  expect(found.sort()).toEqual(number === 0 ? [] : IDS.map((id) => `${id} ${number}.0.0 ${number}`));
  return number;
}

test('random publishes, installs, kills and reverts never leave a mixed state', { timeout: 600_000 }, async () => {
  const [site, home] = [await serveSite(), tempFolder()];
  const [plugins, data] = [join(home, 'plugins'), join(home, 'data')];
  const step = fc.record({
    kind: fc.constantFrom('publish', 'publish', 'fetch', 'fetch', 'fetch', 'revert'),
    killAt: fc.option(fc.noBias(fc.integer({ min: 1, max: 36 })), { freq: 3 }),
  });
  let newest = 1;
  site.publish(...generation(newest));
  /** The generations that a revert leads back through. */
  const history = [0];
  const seen = new Set();

  for (const { kind, killAt } of fc.sample(step, { seed: Number(SEED), numRuns: Number(STEPS) })) {
    if (kind === 'publish') site.publish(...generation(++newest));
    if (kind === 'publish' || (kind === 'revert' && history.length === 1)) continue;
    const before = history.at(-1);
    const fetching = before === 0 ? ['install', 'a', '--site', site.url, '--trust', site.key] : ['update'];
    const env = {
      NODE_OPTIONS: `--require ${JSON.stringify(join(REPOSITORY, 'test', 'install', 'interrupt.cjs'))}`,
      INTERRUPT_IN: home,
      INTERRUPT_AT: `${kind === 'revert' && killAt ? Math.ceil(killAt / 2) : killAt}`,
      // A killed process leaves its downloads behind.
      TMPDIR: tempFolder(),
    };
    const args = [...(kind === 'revert' ? ['revert'] : fetching), '--plugins', plugins, '--data', data];
    const { code, stderr } = await runCli(args, { env });
    const wasKilled = stderr.includes('interrupted at');
    if (!wasKilled) expect({ code, stderr }).toEqual({ code: 0, stderr: '' });

    const [now, aim] = [generationIn(plugins), kind === 'revert' ? history.at(-2) : newest];
    expect(wasKilled ? [before, aim] : [aim]).toContain(now);
    if (aim !== before) seen.add(wasKilled ? 'kill' : kind);
    if (now !== before) void (kind === 'revert' ? history.pop() : history.push(now));
  }
  expect([...seen].sort()).toEqual(['fetch', 'kill', 'revert']);

  const app = await customerOf([site], {}, { folder: plugins, data });
  await app.install('a');
  await app.update();
  expect(await app.installed()).toEqual(IDS.map((id) => `${id} ${newest}.0.0 resolved`));
});
