import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { EDITOR_AREA, isEditorTab, isWorkspace, stacksOf, viewsOf } from '../../src/protocol/layout';
import { MAIN_WINDOW } from '../../src/protocol/windows';
import { Dock } from '../../src/renderer/model/layout/dock';
import { REPOSITORY } from '../support/bundles';
import { startModel } from './model';

const START = ['A* B | Editors*'];

test('editors take the place of the editor area, and give it back', async () => {
  const { open, run, picture } = await startModel();
  expect(picture()).toEqual(START);
  for (const name of ['x.memo', 'y.memo']) await open(name);
  expect(picture()).toEqual(['A* B | x.memo y.memo*']);
  await run('closeView');
  await run('closeView');
  expect(picture()).toEqual(START);
});

test('a view that opens by itself finds a relative that is declared after it', async () => {
  const { picture } = await startModel(undefined, [
    { id: 'd', name: 'D', open: 'true', relative: 'e' },
    { id: 'e', name: 'E', open: 'true', relative: 'a', relationship: 'bottom' },
  ]);
  expect(picture()).toEqual(['A* B | E* D | Editors*']);
});

test('closing a tab brings the one that was used before it to the front', async () => {
  const { open, run, picture } = await startModel();
  for (const name of ['x.memo', 'y.memo', 'z.memo', 'x.memo', 'z.memo']) await open(name);
  await run('closeView');
  expect(picture()).toEqual(['A* B | x.memo* y.memo']);
});

test('a view that is alone in its stack moves into the stack beside it', async () => {
  const { perspectives, run, picture } = await startModel();
  perspectives.showView('b');
  await run('moveDown');
  expect(picture()).toEqual(['A* | B* | Editors*']);
  await run('moveUp');
  expect(picture()).toEqual(['A B* | Editors*']);
});

test('the tabs of a window that is closed return to where they were', async () => {
  const { dock, detaching, perspectives, open, run, picture } = await startModel();
  await open('x.memo');
  await run('detach');
  const second = dock.current.get();
  detaching.moveTo('a', second);
  await run('moveRight');
  expect(picture()).toEqual(['B* | Editors*', 'x.memo* | A*']);
  dock.closeWindow(second);
  expect(picture()).toEqual(['A* B | x.memo*']);
  perspectives.reset();
  expect(picture()).toEqual(['A* B | x.memo*']);
});

test('a file opens in the window that the user is in if that has editors, and else in the main one', async () => {
  const { dock, open, run, picture } = await startModel();
  await open('x.memo');
  await run('detach');
  await open('y.memo');
  dock.enter(MAIN_WINDOW);
  await open('z.memo');
  expect(picture()).toEqual(['A* B | z.memo*', 'x.memo y.memo*']);
});

test('commands and dialogs are about the window that the user is in', async () => {
  const { dock, dialogs, parts, perspectives, run, picture } = await startModel();
  perspectives.showView('a');
  await run('detach');
  const second = dock.current.get();
  dock.enter(MAIN_WINDOW);
  expect(parts.active.get()).toMatchObject({ view: 'b' });
  perspectives.showView('a');
  expect(parts.active.get()).toMatchObject({ view: 'a' });
  void dialogs.ask({ message: 'Sure?', buttons: [] });
  expect(dialogs.askingWindow).toBe(second);
  await run('closeView');
  expect(picture()).toEqual(['B* | Editors*']);
  expect(dialogs.askingWindow).toBe(MAIN_WINDOW);
});

test('each perspective has its own windows, and a restart brings them back', async () => {
  const { dock, perspectives, open, run, picture, stored } = await startModel();
  await open('x.memo');
  await run('detach');
  const bounds = { x: 1, y: 2, width: 640, height: 480 };
  dock.noteBounds(dock.current.get(), bounds);
  perspectives.show('two');
  expect(picture()).toEqual(['x.memo* | C*']);
  const again = await startModel(await stored());
  again.perspectives.show('one');
  expect(again.picture()).toEqual(['A* B | Editors*', 'x.memo*']);
  expect(again.dock.windows.get()[1]).toMatchObject({ bounds });
});

test('a view that is not detachable stays in the main window, even if a stored layout has it elsewhere', async () => {
  const windows = [{ id: 'w', maximised: false, root: { size: 1, views: ['fixed'], front: 'fixed' } }];
  const layouts = { two: { maximised: false, names: {}, met: ['c'], windows } };
  const { perspectives, run, picture } = await startModel({ perspective: 'two', layouts, introduced: true });
  expect(picture()).toEqual(['Fixed*']);
  perspectives.showView('fixed');
  await expect(run('detach')).rejects.toThrow('disabled');
});

test('many changes in one go are stored once', async () => {
  const { perspectives, saved, stored } = await startModel();
  await stored();
  const before = saved.length;
  for (const view of ['a', 'b', 'c', 'fixed']) perspectives.showView(view);
  await stored();
  expect(saved.length - before).toBe(1);
});

test.each(['8232315', '4b51c6a'])('the layout of release %s opens with every tab at its place', async (release) => {
  const files = unzipSync(readFileSync(join(REPOSITORY, `test/released/${release}.zip`)));
  const { value } = JSON.parse(new TextDecoder().decode(files['data/layout.json']));
  expect(isWorkspace(value)).toBe(true);
  const { dock } = await startModel(value);
  const outline = (root) => stacksOf(root).map(({ views, front, size }) => [views, front, size.toFixed(6)]);
  const layout = value.layouts[value.perspective];
  expect(outline(dock.read().root)).toEqual(outline(layout.root));
  expect(dock.active.get()).toBe(layout.active);
});

test('a layout with one tab in two windows is refused', () => {
  const shown = { maximised: false, root: { size: 1, views: ['a'], front: 'a' } };
  const layouts = { any: { ...shown, names: {}, met: [], windows: [{ ...shown, id: 'w' }] } };
  expect(isWorkspace({ layouts, introduced: false })).toBe(false);
});

test('no sequence of moves between windows loses a tab, doubles one or leaves an empty window', () => {
  const views = ['a', 'b', 'c'];
  const steps = fc.array(fc.tuple(fc.nat(6), fc.nat(), fc.nat()), { maxLength: 40 });
  const run = (given: [number, number, number][], keepsArea: boolean) => {
    const dock = new Dock();
    let editors: string[] = [];
    dock.load({ root: { size: 1, views, front: 'a' }, maximised: false, names: {} }, keepsArea);
    for (const [index, [kind, first, second]] of given.entries()) {
      const tabs = [...views, ...editors];
      const tab = tabs[first % tabs.length]!;
      const window = dock.windows.get()[second % dock.windows.get().length]!.id;
      [
        () => dock.detach(tab),
        () => dock.moveTo(tab, window),
        () => dock.closeWindow(window),
        () => dock.showEditors((editors = [...editors, `editor:${index}`])),
        () => dock.showEditors((editors = editors.filter((other) => other !== tab))),
        () => dock.move(second % 2 ? 'left' : 'bottom'),
        () => dock.reveal(tab),
      ][kind]!();
      const [main, ...others] = dock.windows.get();
      const area = keepsArea && !viewsOf(main!.root).some(isEditorTab) ? [EDITOR_AREA] : [];
      expect(dock.tabs.toSorted()).toEqual([...views, ...editors, ...area].toSorted());
      expect(others.filter(({ root }) => !root)).toEqual([]);
      expect(dock.windowOf(dock.active.get())?.id ?? MAIN_WINDOW).toBe(dock.current.get());
    }
  };
  fc.assert(fc.property(steps, fc.boolean(), run), { seed: 22, numRuns: 150 });
});
