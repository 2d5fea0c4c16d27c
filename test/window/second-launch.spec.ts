import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { start } from '../support/processes';
import { expect, QUIET_FLAGS, test } from '../support/window';

test('a second launch leaves a busy first one alive, which then opens its files, whatever their names', async ({
  launch,
}) => {
  const { app, page, plugins, data } = await launch({ plugins: tempFolder() });
  const folder = tempFolder();
  const names = ['Привет мир.txt', 'My notes – 2026 (1).txt'];
  writeFiles(folder, Object.fromEntries(names.map((name) => [name, 'x'])));
  const blocked = app.evaluate((_electron, place) => {
    const fs = process.getBuiltinModule('node:fs');
    fs.writeFileSync(`${place}/busy`, '');
    while (!fs.existsSync(`${place}/free`)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  }, folder);
  await expect.poll(() => existsSync(join(folder, 'busy'))).toBe(true);
  const flags = [REPOSITORY, `--plugins=${plugins}`, `--data=${data}`, '--no-sandbox', ...QUIET_FLAGS];
  const second = await start(process.env.TEST_ELECTRON!, [
    ...flags,
    ...names.map((name) => `--open=${join(folder, name)}`),
  ]).ended;
  writeFiles(folder, { free: '' });
  await blocked;
  expect(second).toMatchObject({ code: 0, stderr: expect.stringContaining('already running') });
  for (const name of names) await expect(page.getByRole('tab', { name })).toBeVisible();
});
