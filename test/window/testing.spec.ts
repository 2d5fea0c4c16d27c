import { expect, test } from '../support/window';

test('an answer from the main process arrives although that process is busy and collects garbage', async ({
  launch,
}) => {
  const { app, withApi } = await launch({ args: ['--js-flags=--expose-gc'] });
  await withApi(() => undefined);
  await app.evaluate(() => {
    const churn = () => {
      for (const end = Date.now() + 100; Date.now() < end;);
      gc!();
    };
    Object.assign(globalThis, { churning: setInterval(churn, 0) });
  });
  for (let round = 0; round < 5; round++) expect(await app.evaluate((_, n) => n + 1, round)).toBe(round + 1);
  await app.evaluate(() => clearInterval(Reflect.get(globalThis, 'churning')));
});
