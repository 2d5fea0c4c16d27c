import { expect, test } from 'vitest';
import { startModel } from './model';

async function withKey(key: string) {
  const model = await startModel();
  model.commands.keymap.change('view:c', key);
  const press = (stroke: string, isRepeat = false) =>
    model.strokes.press({ meanings: stroke ? [stroke] : [], isRepeat, isFree: () => false });
  return { ...model, press, hasRun: () => model.dock.isOpen('c') };
}

test('a key of two strokes runs its command at the second, past a held first and a lone modifier', async () => {
  const { press, strokes, hasRun } = await withKey('Ctrl+K Ctrl+J');
  expect([press('Ctrl+K'), press('Ctrl+K', true), press('')]).toEqual([true, true, false]);
  expect([strokes.unfinished.get(), hasRun()]).toEqual([{ kind: 'waiting', key: 'Ctrl+K' }, false]);
  expect([press('Ctrl+J'), strokes.unfinished.get(), hasRun()]).toEqual([true, undefined, true]);
});

test('a wrong second stroke is reported, and neither runs its own command nor is typed', async () => {
  const { press, strokes, picture } = await withKey('Ctrl+K J');
  const before = picture();
  expect([press('Ctrl+K'), press('Ctrl+M')]).toEqual([true, true]);
  expect(strokes.unfinished.get()).toEqual({ kind: 'unbound', key: 'Ctrl+K Ctrl+M' });
  expect([press('J'), strokes.unfinished.get(), picture()]).toEqual([false, undefined, before]);
});

test('Escape gives up a key of two strokes without a word', async () => {
  const { press, strokes, hasRun } = await withKey('Ctrl+K J');
  expect([press('Ctrl+K'), press('Escape'), strokes.unfinished.get()]).toEqual([true, true, undefined]);
  expect([press('J'), hasRun()]).toEqual([false, false]);
});

test('a changed key takes the place of an earlier change that begins with it', async () => {
  const { commands } = await withKey('Ctrl+K J');
  commands.keymap.change('view:b', 'Ctrl+K L');
  expect(commands.keymap.changes.get()).toEqual({ 'view:c': 'Ctrl+K J', 'view:b': 'Ctrl+K L' });
  commands.keymap.change('view:a', 'Ctrl+K');
  expect(commands.keymap.changes.get()).toEqual({ 'view:a': 'Ctrl+K' });
});

test("a frame keeps the keys for typing and editing, and those of disabled commands, but not the workbench's", async () => {
  const { press, strokes } = await withKey('Ctrl+K J');
  const claimed = strokes.claimFromFrame();
  expect(claimed).toEqual(expect.arrayContaining(['Ctrl+K', 'Ctrl+=', 'Ctrl+M']));
  expect(['Delete', 'J', 'F2', 'Ctrl+C', 'Ctrl+Z', 'Ctrl+S'].filter((key) => claimed.includes(key))).toEqual([]);
  press('Ctrl+K');
  expect(strokes.claimFromFrame()).toBe('all');
});
