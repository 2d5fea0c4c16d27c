import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test, vi } from 'vitest';
import { beginComposition } from '../../src/renderer/model/documents/history';
import { startEditing } from './editing';

describe('a document and its file', () => {
  test('its state follows what happens to the file, and returns when the file does', async () => {
    const { open, at, look } = await startEditing({ a: 'one' });
    const { document } = await open('a');
    const after = async (content?: string) => {
      if (content === undefined) fs.rmSync(at('a'));
      else fs.writeFileSync(at('a'), content);
      await look();
      return `${document.state.kind} ${document.text}${document.dirty ? '*' : ''}`;
    };
    expect(await after('two')).toBe('current two');
    expect(await after()).toBe('deleted two*');
    expect(await after('\0')).toBe('unreadable two*');
    expect(await after('two')).toBe('current two');
    document.edit('mine');
    expect(await after('three')).toBe('changed mine*');
    expect(await after('two')).toBe('current mine*');
    expect(await after('mine')).toBe('current mine');
  });

  test('an edit that is based on an older text changes nothing', async () => {
    const { open, at, editors } = await startEditing({ a: 'one' });
    const basedOn = await editors.readDocument(at('a'));
    const { document } = await open('a');
    document.edit('one, typed');
    await expect(editors.editDocument(at('a'), 'ONE', { basedOn })).rejects.toMatchObject({ name: 'StaleEditError' });
    expect(document.text).toBe('one, typed');
    await editors.editDocument(at('a'), 'ONE, TYPED', { basedOn: 'one, typed' });
    expect(document.text).toBe('ONE, TYPED');
  });

  test('each composed word is one step to undo', async () => {
    const { document } = await (await startEditing({ a: '' })).open('a');
    for (const stages of [
      ['t', 'と', 'とう', '東'],
      ['東k', '東きょう', '東京'],
    ]) {
      const end = beginComposition();
      for (const stage of stages) await Promise.resolve(document.edit(stage));
      end();
    }
    expect([1, 2].map(() => (document.travel('undo'), document.text))).toEqual(['東', '']);
  });
});

describe('moves and links', () => {
  test('documents, unread tabs and recent files follow a folder, and unsaved text outlives a restart', async () => {
    const first = await startEditing({ 'old/a': 'a', 'old/b': 'b', 'older/c': 'c' });
    for (const name of ['old/a', 'old/b', 'older/c']) await first.open(name);
    await first.editors.editDocument(first.at('old/a'), 'mine');
    const second = await first.restart();
    await second.open('old/a');
    await second.rename('old', 'new');
    expect(second.editors.recent.get()).toEqual([second.at('new/a')]);
    const { tabs, at, saving, documents, read } = await second.restart();
    expect(tabs.all.get().map(({ path }) => path)).toEqual(['new/a', 'new/b', 'older/c'].map(at));
    await saving.saveEdited(documents.all);
    expect([read('new/a'), read('old/a')]).toEqual(['mine', undefined]);
  });

  test('a document follows even if its file was first seen to be gone', async () => {
    const { open, at, look, editors, names } = await startEditing({ a: 'a' });
    await open('a');
    fs.renameSync(at('a'), at('b'));
    await look();
    await editors.moveDocument(at('a'), at('b'));
    expect(names()).toEqual(['b']);
  });

  test('a move replaces an unchanged document, and never one with unsaved changes', async () => {
    const { open, rename, names } = await startEditing({ a: 'a', b: 'b', c: 'c' });
    const [, , { document }] = [await open('a'), await open('b'), await open('c')];
    document.edit('mine');
    await rename('a', 'b');
    expect(names()).toEqual(['b', 'c*']);
    await expect(rename('b', 'c')).rejects.toThrow('c has unsaved changes');
    expect(document.text).toBe('mine');
  });

  test('every link to a file gives its one document, until the link leads elsewhere', async () => {
    const { open, at, names } = await startEditing({ a: 'a', b: 'b' });
    fs.symlinkSync('a', at('soft'));
    const { document } = await open('soft');
    fs.linkSync(at('a'), at('hard'));
    for (const name of ['a', 'hard']) expect((await open(name)).document).toBe(document);
    fs.rmSync(at('soft'));
    fs.symlinkSync('b', at('soft'));
    await open('a');
    expect(names()).toEqual(['soft', 'a']);
  });
});

describe('saving and closing', () => {
  test('Save All leaves a deleted file that was never changed, also after a restart, and Save brings it back', async () => {
    const first = await startEditing({ a: 'a' });
    await first.open('a');
    fs.rmSync(first.at('a'));
    await first.look();
    const second = await first.restart();
    for (const { saving, documents, look, read, names } of [first, second]) {
      await look();
      await saving.saveEdited(documents.all);
      expect([read('a'), names()]).toEqual([undefined, ['a*']]);
    }
    await second.saving.save(second.documents.all[0]);
    expect(second.read('a')).toBe('a');
  });

  test('Save As replaces a file that is open and shown, and keeps its odd lines', async () => {
    const { open, answers, saving, documents, read, names } = await startEditing({ a: 'a', b: 'b\r\nb\nb\r\n' });
    documents.hold((await open('a')).document, 'an editor that is still on screen');
    answers.push('a');
    expect(await saving.saveAs((await open('b')).document)).toBe(true);
    expect([read('a'), names()]).toEqual(['b\r\nb\nb\r\n', ['a']]);
  });

  test('the message of a failed save goes once the document has been saved', async () => {
    const { open, at, saving, notifications } = await startEditing({ a: 'a' });
    const { document } = await open('a');
    document.edit('mine');
    fs.chmodSync(at('a'), 0o444);
    expect([await saving.save(document), notifications.all.get().length]).toEqual([false, 1]);
    fs.chmodSync(at('a'), 0o644);
    expect([await saving.save(document), notifications.all.get().length]).toEqual([true, 0]);
  });

  test('a restored tab says when it has read its document, even if code has changed that before', async () => {
    const first = await startEditing({ a: 'a' });
    await first.open('a');
    const { tabs, editors, at } = await first.restart();
    await editors.editDocument(at('a'), 'mine');
    const seen: unknown[] = [];
    tabs.all.subscribe(() => seen.push(tabs.all.get()[0].document?.text));
    await tabs.load(tabs.all.get()[0], 'text');
    expect(seen).toEqual(['mine']);
  });

  test('Save As refuses to replace unsaved changes', async () => {
    const { open, answers, saving, read } = await startEditing({ a: 'a', b: 'b' });
    (await open('a')).document.edit('mine');
    answers.push('a');
    expect([await saving.saveAs((await open('b')).document), read('a')]).toEqual([false, 'a']);
  });

  test('what is changed behind the closing dialog is asked about too', async () => {
    const { open, at, answers, asked, documents, tabs, editors, read } = await startEditing({ a: 'a', b: 'b' });
    const { document: own, tab } = await open('a');
    const joined = await documents.open(at('b'));
    tabs.join(tab, joined);
    joined.edit('first');
    const editAndDiscard = () => (own.edit('late a'), joined.edit('late b'), 'discard');
    answers.push(editAndDiscard, 'save', 'save');
    expect(await editors.close([tab])).toBe(true);
    expect([asked.length, read('a'), read('b'), documents.all]).toEqual([3, 'late a', 'late b', []]);
  });

  test('a file that is renamed behind the Overwrite question is saved under its new name', async () => {
    const { open, at, answers, saving, rename, read } = await startEditing({ a: 'a' });
    const { document } = await open('a');
    document.edit('mine');
    fs.writeFileSync(at('a'), 'theirs');
    answers.push(() => rename('a', 'b').then(() => 'overwrite'));
    await saving.save(document);
    expect([read('a'), read('b')]).toEqual([undefined, 'mine']);
  });
});

describe('encodings', () => {
  test('Save in UTF-8 converts guessed text only once the user has vouched for it', async () => {
    const { open, at, answers, asked, saving, notifications, read } = await startEditing({ a: Buffer.of(0xe9) });
    const { document } = await open('a');
    document.edit('é山');
    await saving.save(document);
    answers.push('cancel');
    expect(await saving.saveWith(document, { encoding: 'utf-8' })).toBe(false);
    expect(fs.readFileSync(at('a'))).toEqual(Buffer.of(0xe9));
    answers.push('convert');
    notifications.all.get()[0].buttons[0].run();
    await vi.waitFor(() => expect(document.dirty).toBe(false));
    expect([asked.length, read('a'), document.form.guessed]).toEqual([2, 'é山', undefined]);
  });

  test('Reopen With corrects a guess for good, and Undo cannot bring the misread text back', async () => {
    const first = await startEditing({ a: iconv.encode('я', 'windows-1251') });
    const { document } = await first.open('a');
    document.edit(`${document.text}!`);
    first.answers.push('Windows-1251', 'reopen');
    await first.encodings.reopenWith(document);
    document.travel('undo');
    expect([document.text, document.dirty, document.form.guessed]).toEqual(['я', false, undefined]);
    expect((await (await first.restart()).open('a')).document.text).toBe('я');
  });

  test('Save With rewrites the declaration, and changes nothing if the text does not fit', async () => {
    const declaring = (name: string) => `<?xml version="1.0" encoding="${name}"?>山`;
    const { open, at, answers, encodings, read } = await startEditing({ a: declaring('UTF-8') });
    const { document } = await open('a');
    answers.push('KOI8-R', 'Shift_JIS');
    await encodings.saveWith(document);
    expect([read('a'), document.text]).toEqual([declaring('UTF-8'), declaring('UTF-8')]);
    await encodings.saveWith(document);
    expect(fs.readFileSync(at('a'))).toEqual(iconv.encode(declaring('Shift_JIS'), 'shift_jis'));
    expect([document.text, document.dirty]).toEqual([declaring('Shift_JIS'), false]);
  });

  test('new line endings change no other byte', async () => {
    const spell = (ends: string[]) => Buffer.from(`\xc3\xa4\xc3\xb6${ends[0]}\xe9${ends[1]}`, 'latin1');
    const { open, at, answers, encodings } = await startEditing({ a: spell(['\r\n', '\n']) });
    answers.push('CRLF');
    await encodings.saveWithLineEndings((await open('a')).document);
    expect(fs.readFileSync(at('a'))).toEqual(spell(['\r\n', '\r\n']));
  });
});

test('no order of edits, saves, renames, links, deletions and restarts loses text or writes the wrong file', async () => {
  const deed = fc.constantFrom('edit', 'edit', 'saveAll', 'rename', 'softLink', 'hardLink', 'delete', 'restart');
  const run = async (deeds: [string, number][]) => {
    let now = await startEditing({ a: 'a', b: 'b' });
    const files = ['a', 'b'].map((name) => ({ name, text: name, saved: name, exists: true }));
    for (const { name } of files) await now.open(name);
    for (const [step, [what, which]] of deeds.entries()) {
      const file = files[which];
      const fresh = `n${step}`;
      if (what === 'edit') await now.editors.editDocument(now.at(file.name), (file.text += step));
      else if (what === 'restart') now = await now.restart();
      else if (what === 'saveAll') {
        await now.saving.saveEdited(now.documents.all);
        for (const each of files) if (each.text !== each.saved) Object.assign(each, { saved: each.text, exists: true });
      } else if (!file.exists) continue;
      else if (what === 'rename') await now.rename(file.name, (file.name = fresh));
      else if (what === 'delete') {
        fs.rmSync(now.at(file.name));
        file.exists = false;
      } else {
        (what === 'softLink' ? fs.symlinkSync : fs.linkSync)(now.at(file.name), now.at(fresh));
        await now.editors.editDocument(now.at(fresh), (file.text += step));
      }
      await now.look();
      for (const { name, text, saved, exists } of files) {
        expect([(await now.open(name)).document.text, now.read(name)]).toEqual([text, exists ? saved : undefined]);
      }
      expect(now.names()).toEqual(
        files.map(({ name, text, saved, exists }) => name + (exists && text === saved ? '' : '*')),
      );
    }
  };
  const deeds = fc.array(fc.tuple(deed, fc.nat(1)), { maxLength: 20, size: 'max' });
  await fc.assert(fc.asyncProperty(deeds, run), { seed: 19, numRuns: 40 });
});
