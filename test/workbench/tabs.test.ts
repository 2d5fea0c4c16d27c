import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MAIN_WINDOW } from '../../src/protocol/windows';
import { batched } from '../../src/renderer/model/cell';
import { writeFiles } from '../support/bundles';
import { startModel } from './model';

async function withFiles() {
  const model = await startModel();
  await model.editors.openEach(['x', 'y', 'z'].map((name) => join(model.folder, `${name}.memo`)));
  return model;
}

test('many files open in one change, in their order, and only the last comes to the front', async () => {
  const { editors, tabs, dock, folder, notifications } = await startModel();
  const names = Array.from({ length: 120 }, (_, index) => `${index}.memo`);
  writeFiles(folder, Object.fromEntries(names.map((name) => [name, name])));
  const counts = new Set<number>();
  const fronts = new Set<string | undefined>();
  tabs.all.subscribe(() => counts.add(tabs.all.get().length));
  dock.active.subscribe(batched(() => fronts.add(editors.active?.name)));
  await editors.openEach(['0.memo', 'missing.memo', ...names].map((name) => join(folder, name)));
  expect(tabs.all.get().map(({ name }) => name)).toEqual(names);
  expect([[...counts], [...fronts]]).toEqual([[120], ['119.memo']]);
  expect(editors.recent.get().slice(0, 2)).toEqual([join(folder, '119.memo'), join(folder, '118.memo')]);
  expect(notifications.all.get().map(({ message }) => message)).toEqual([expect.stringContaining('missing.memo')]);
});

test('Close Others leaves the active editor, and Close All leaves the views, in all windows', async () => {
  const { run, open, picture, documents } = await withFiles();
  await run('detach');
  await open('y.memo');
  await run('closeOthers');
  expect(picture()).toEqual(['A* B | y.memo*']);
  await run('closeAll');
  expect([picture(), documents.all]).toEqual([['A* B | Editors*'], []]);
});

test('Close All asks about unsaved changes, and closes nothing if the user cancels', async () => {
  const { run, editors, dialogs, folder, picture } = await withFiles();
  await editors.editDocument(join(folder, 'y.memo'), 'changed');
  const closing = run('closeAll');
  await expect.poll(() => dialogs.all.get().length).toBe(1);
  dialogs.all.get()[0].close('cancel');
  await closing;
  expect(picture()).toEqual(['A* B | x.memo y.memo, unsaved* z.memo']);
});

test('an editor that is changed while another is asked about is asked about too', async () => {
  const { parts, dock, editors, dialogs, folder, picture } = await withFiles();
  const answer = async (name: string, button: string) => {
    await expect.poll(() => JSON.stringify(dialogs.all.get())).toContain(name);
    dialogs.all.get()[0].close(button);
  };
  await editors.editDocument(join(folder, 'y.memo'), 'changed');
  const closing = parts.close(dock.tabs);
  await editors.editDocument(join(folder, 'x.memo'), 'changed');
  await answer('y.memo', 'discard');
  await answer('x.memo', 'cancel');
  await closing;
  expect(picture()).toEqual(['A* B | x.memo, unsaved* z.memo']);
});

test('closed editors and views reopen in reverse order', async () => {
  const { run, perspectives, open, picture } = await withFiles();
  await run('closeView');
  perspectives.showView('b');
  await run('closeView');
  await open('x.memo');
  await run('closeView');
  const pictures = [];
  for (let count = 0; count < 4; count++) pictures.push(await run('reopenView').then(() => picture()[0]));
  const whole = 'A B* | y.memo x.memo z.memo*';
  expect(pictures).toEqual(['A* | y.memo x.memo*', 'A B* | y.memo x.memo*', whole, whole]);
});

test('reopening passes over a file that is open again, and tells of one that is gone', async () => {
  const { run, open, folder, picture, notifications } = await withFiles();
  await run('closeAll');
  await open('z.memo');
  rmSync(join(folder, 'y.memo'));
  await run('reopenView');
  expect(notifications.all.get().map(({ message }) => message)).toEqual([expect.stringContaining('y.memo')]);
  await run('reopenView');
  expect(picture()).toEqual(['A* B | z.memo x.memo*']);
});

test("a window's document stays the same while the user is in a view", async () => {
  const { dock, tabs, perspectives, open, run } = await withFiles();
  await open('y.memo');
  perspectives.showView('a');
  expect(tabs.get(dock.latestEditorIn(MAIN_WINDOW))?.name).toBe('y.memo');
  await run('closeAll');
  expect(dock.latestEditorIn(MAIN_WINDOW)).toBeUndefined();
});

test("a window's document stays the same while a view covers its editor", async () => {
  const { dock, tabs, perspectives, open, picture } = await withFiles();
  await open('y.memo');
  perspectives.showView('c');
  expect(picture()).toEqual(['A* B | x.memo y.memo z.memo C*']);
  expect(tabs.get(dock.latestEditorIn(MAIN_WINDOW))?.name).toBe('y.memo');
});

test('a document that a view asked for but never showed is closed again', async () => {
  const { parts, documents, folder } = await startModel();
  const { find, hold } = parts.connect('a').documents;
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  await find(join(folder, 'x.memo'));
  hold(await find(join(folder, 'y.memo')));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(documents.all.map(({ name }) => name)).toEqual(['y.memo']);
});
