import { linkSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { tempFolder, writeFiles } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { launchDriven } from '../driver';
import { tab } from '../workbench';
import { button, field, MEMO, memo, read, type } from './editing';

/** For a longer search: RANDOM_SEED=7 RANDOM_ROUNDS=10 npx playwright test editors/random --timeout 0 */
const SEED = Number(process.env.RANDOM_SEED ?? 14);
const ROUNDS = Number(process.env.RANDOM_ROUNDS ?? 1);
const NAMES = ['a.memo', 'b.memo', 'c.memo'];

/** What a file should hold: `saved` on disk, and `text` in its document. */
type File = { name: string; path: string; saved: string; text: string };

interface Trial {
  launch: Parameters<typeof launchDriven>[0];
  folder: string;
  files: File[];
  /** The running application, which `end` replaces. */
  now: Awaited<ReturnType<typeof launchDriven>>;
}

const textOf = ({ now }: Trial, { path }: File) => now.inMain(({ workbench }, at) => workbench.readDocument(at), path);

async function expectNothingLost(trial: Trial) {
  for (const file of trial.files) {
    // A call that meets a page on its way out is refused, and made again.
    await expect.poll(() => textOf(trial, file).catch(String)).toBe(file.text);
    expect(read(file.path)).toBe(file.saved);
  }
}

async function close({ now }: Trial, file: File, answer: string) {
  await now.page.keyboard.press('ControlOrMeta+W');
  await button(now.page, answer).click();
  await expect(tab(now.page, `${file.name}, unsaved`)).toHaveCount(Number(answer === 'Cancel'));
}

/** The end comes amid a stream of edits, each of which is printed once it has been acknowledged. */
async function end(trial: Trial, file: File, signal: NodeJS.Signals, delayMs: number) {
  const { now, launch } = trial;
  await now.inMain(
    ({ workbench }, [path, length]) => {
      const stream = async () => {
        for (let at = length; ; at++) {
          await workbench.editDocument(path, [{ from: at, to: at, insert: '.' }]);
          process.getBuiltinModule('fs').writeSync(1, `kept ${at - length + 1};`);
        }
      };
      stream().catch(() => {});
    },
    [file.path, file.text.length],
  );
  await expect.poll(now.output).toContain('kept 1;');
  await sleep(delayMs);
  now.app.process().kill(signal);
  const kept = Number([...(await now.ended).stdout.matchAll(/kept (\d+);/g)].at(-1)![1]);
  trial.now = await launchDriven(launch, {}, { plugins: now.plugins, data: now.data });
  const found = await textOf(trial, file);
  expect([kept, kept + 1].map((count) => file.text + '.'.repeat(count))).toContain(found);
  file.text = found;
}

const DEEDS: Record<string, (trial: Trial, file: File, number: number) => Promise<unknown>> = {
  save: async ({ now }, file) => {
    await now.page.keyboard.press('ControlOrMeta+S');
    await expect(tab(now.page, file.name)).toBeVisible();
    file.saved = file.text;
  },
  closeAndCancel: (trial, file) => close(trial, file, 'Cancel'),
  closeAndSave: (trial, file) => close(trial, file, 'Save').then(() => (file.saved = file.text)),
  closeAndDiscard: (trial, file) => close(trial, file, "Don't Save").then(() => (file.text = file.saved)),
  rename: async ({ now, folder }, file) => {
    const from = file.path;
    file.name = `x${file.name}`;
    file.path = join(folder, file.name);
    renameSync(from, file.path);
    await now.inMain(({ workbench }, paths) => workbench.moveDocument(...paths), [from, file.path]);
  },
  editThroughLinks: async ({ now, folder }, file) => {
    for (const link of [linkSync, symlinkSync]) {
      const alias = join(folder, `${crypto.randomUUID()}.memo`);
      link(file.path, alias);
      const edit = { from: 0, to: 0, insert: '+' };
      await now.inMain(({ workbench }, [path, one]) => workbench.editDocument(path, [one]), [alias, edit]);
      file.text = `+${file.text}`;
    }
  },
  deleteAndSave: async (trial, file, number) => {
    rmSync(file.path);
    await expect(button(trial.now.page, 'Save It Again')).toBeVisible();
    await DEEDS.save(trial, file, number);
  },
  reloadBundle: async ({ now }) => {
    const name = crypto.randomUUID();
    writeFiles(join(now.plugins, 'memo'), { 'renderer/Memo.tsx': MEMO.replace('<textarea', `$& name="${name}"`) });
    await expect(field(now.page)).toHaveAttribute('name', name);
  },
  reloadPage: ({ now }) => now.page.reload(),
  kill: (trial, file, number) => end(trial, file, 'SIGKILL', number),
  // Playwright cannot follow a page into its next process, so a restart has to come after this.
  killPageAndQuit: async (trial, file, number) => {
    await expectNothingLost(trial);
    await trial.now.app.evaluate(async ({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      await new Promise((resolve) => webContents.once('render-process-gone', resolve));
    });
    await expectNothingLost(trial);
    await end(trial, file, 'SIGTERM', number);
  },
};

test('no order of edits, moves, reloads, closes and kills loses text that was acknowledged', async ({ launch }) => {
  const folder = writeFiles(tempFolder(), Object.fromEntries(NAMES.map((name) => [name, name])));
  const files = NAMES.map((name) => ({ name, path: join(folder, name), saved: name, text: name }));
  const trial: Trial = { launch, folder, files, now: await launchDriven(launch, { memo }) };

  const round = fc.shuffledSubarray(Object.keys(DEEDS), { minLength: Object.keys(DEEDS).length });
  const order = fc.sample(round, { seed: SEED, numRuns: ROUNDS }).flat();
  const words = fc.string({ unit: fc.constantFrom(...'ab é"\\😀\n'), minLength: 1, maxLength: 6 });
  const draws = fc.sample(fc.tuple(fc.nat(2), fc.nat(99), words), { seed: SEED, numRuns: order.length });

  for (const [index, deed] of order.entries()) {
    const [which, number, insert] = draws[index];
    const file = files[which];
    await test.step(`${index}: ${deed} with ${file.name}`, async () => {
      const from = [...file.text].slice(0, number % file.text.length).join('').length;
      await trial.now.inMain(
        ({ workbench }, [path, edit]) => workbench.editDocument(path, [edit]).then(() => workbench.openEditor(path)),
        [file.path, { from, to: from, insert }],
      );
      file.text = file.text.slice(0, from) + insert + file.text.slice(from);
      await expect(field(trial.now.page)).toHaveValue(file.text);
      await type(trial.now.page, String(index));
      file.text += index;

      await DEEDS[deed](trial, file, number);
      await expectNothingLost(trial);
      for (const { name, saved, text } of files) {
        await expect(tab(trial.now.page, `${name}, unsaved`)).toHaveCount(Number(text !== saved));
      }
    });
  }
});
