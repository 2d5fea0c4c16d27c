import { join } from 'node:path';
import fc from 'fast-check';
import { tempFolder, writeFiles } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { launchDriven } from '../driver';
import { tab } from '../workbench';
import { button, field, MEMO, memo, read } from './editing';

/** For a longer search: RANDOM_SEED=7 RANDOM_ROUNDS=10 npx playwright test random --timeout 0 */
const SEED = Number(process.env.RANDOM_SEED ?? 14);
const ROUNDS = Number(process.env.RANDOM_ROUNDS ?? 1);
const NAMES = ['a.memo', 'b.memo', 'c.memo'];
const DISTURBANCES = ['reloadBundle', 'reloadPage', 'killPage', 'kill', 'kill', 'quit'] as const;
const DEEDS = ['save', 'save', 'closeAndCancel', 'closeAndSave', 'closeAndDiscard', ...DISTURBANCES] as const;

test('no order of edits, reloads, closes and kills loses text that was acknowledged as kept', async ({ launch }) => {
  const folder = writeFiles(tempFolder(), Object.fromEntries(NAMES.map((name) => [name, `${name}\n`])));
  const files = NAMES.map((name) => ({ name, path: join(folder, name), saved: `${name}\n`, text: `${name}\n` }));
  let now = await launchDriven(launch, { memo });
  const { plugins, data } = now;
  const textOf = (path: string) => now.inMain(({ workbench }, at) => workbench.readDocument(at), path);
  const restart = async () => {
    await now.ended;
    now = await launchDriven(launch, {}, { plugins, data });
  };
  /** Playwright cannot follow a page into a new process, so only the API is of use until the next start. */
  let isPageLost = false;

  const order = fc.shuffledSubarray([...DEEDS], { minLength: DEEDS.length });
  const deeds = fc.sample(order, { seed: SEED, numRuns: ROUNDS }).flat();
  const words = fc.string({ unit: fc.constantFrom(...'ab é"\\😀\n'), minLength: 1, maxLength: 6 });
  const draws = fc.sample(fc.tuple(fc.nat(2), fc.nat(99), words, fc.nat(60)), { seed: SEED, numRuns: deeds.length });

  for (const [index, deed] of deeds.entries()) {
    const [which, place, word, delayMs] = draws[index];
    const file = files[which];
    await test.step(`${index}: ${deed} with ${file.name}`, async () => {
      if (isPageLost && deed !== 'kill' && deed !== 'quit') {
        now.app.process().kill('SIGTERM');
        await restart();
      }
      isPageLost &&= deed === 'kill' || deed === 'quit';
      const at = [...file.text].slice(0, place % file.text.length).join('').length;
      const edits = [{ from: at, to: at, insert: word }];
      await now.inMain(({ workbench }, [path, given]) => workbench.editDocument(path, given), [file.path, edits]);
      file.text = file.text.slice(0, at) + word + file.text.slice(at);
      const { page, app } = now;
      if (!isPageLost) {
        await now.inMain(({ workbench }, path) => workbench.openEditor(path), file.path);
        await expect(field(page)).toHaveValue(file.text);
      }
      // What is typed is safe at once from all but a kill.
      if (!isPageLost && deed !== 'kill' && deed !== 'killPage') {
        await field(page).press('ControlOrMeta+End');
        await page.keyboard.type(String(index));
        file.text += index;
      }

      if (deed === 'save') await page.keyboard.press('ControlOrMeta+S');
      else if (deed === 'reloadBundle')
        writeFiles(join(plugins, 'memo'), { 'renderer/Memo.tsx': MEMO.replace('<textarea', `$& name="v${index}"`) });
      else if (deed === 'reloadPage') await page.reload();
      else if (deed === 'killPage') {
        await app.evaluate(async ({ BrowserWindow }) => {
          const { webContents } = BrowserWindow.getAllWindows()[0];
          process.kill(webContents.getOSProcessId(), 'SIGKILL');
          await new Promise((resolve) => webContents.once('render-process-gone', resolve));
        });
        isPageLost = true;
      } else if (deed === 'kill' || deed === 'quit') {
        // The end comes amid a stream of edits. Each is reported once it has been acknowledged.
        await now.inMain(
          ({ workbench }, [path, length]) => {
            const stream = async () => {
              for (let count = 0; ; count++) {
                await workbench.editDocument(path, [{ from: length + count, to: length + count, insert: '.' }]);
                process.getBuiltinModule('fs').writeSync(1, `kept ${count + 1};`);
              }
            };
            stream().catch(() => {});
          },
          [file.path, file.text.length],
        );
        await expect.poll(now.output).toContain('kept 1;');
        await new Promise((resolve) => setTimeout(resolve, delayMs));
        app.process().kill(deed === 'kill' ? 'SIGKILL' : 'SIGTERM');
        const kept = Number([...(await now.ended).stdout.matchAll(/kept (\d+);/g)].at(-1)![1]);
        await restart();
        isPageLost = false;
        const found = await textOf(file.path);
        expect([kept, kept + 1].map((count) => file.text + '.'.repeat(count))).toContain(found);
        file.text = found;
      } else {
        await page.keyboard.press('ControlOrMeta+W');
        await button(
          page,
          { closeAndCancel: 'Cancel', closeAndSave: 'Save', closeAndDiscard: "Don't Save" }[deed],
        ).click();
        await expect(tab(page, `${file.name}, unsaved`)).toHaveCount(deed === 'closeAndCancel' ? 1 : 0);
      }
      if (deed === 'reloadBundle') await expect(field(page)).toHaveAttribute('name', `v${index}`);
      if (deed === 'save') await expect(tab(page, file.name)).toBeVisible();
      if (deed === 'save' || deed === 'closeAndSave') file.saved = file.text;
      if (deed === 'closeAndDiscard') file.text = file.saved;

      for (const { name, path, saved, text } of files) {
        await expect.poll(() => textOf(path).catch(String)).toBe(text);
        expect(read(path)).toBe(saved);
        if (!isPageLost) await expect(tab(now.page, `${name}, unsaved`)).toHaveCount(Number(text !== saved));
      }
    });
  }
});
