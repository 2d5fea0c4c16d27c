import { expect, onTestFinished, test } from 'vitest';
import { speak } from '../../src/kernel/platform-messages';
import { menuLabel, menuPath, orderMenus } from '../../src/protocol/menus';

test.each([
  [[], 'File Edit View Data Tools Window Help'],
  [['data'], 'Data File Edit View Tools Window Help'],
  [['File', 'Data', 'Edit', 'View', 'Window', 'Help'], 'File Data Edit View Tools Window Help'],
  [['File', 'Help', 'Data', 'Absent'], 'File Help Data Edit View Tools Window'],
])('a product that names the menus %j gets %s', (wanted, expected) => {
  expect(orderMenus(['Help', 'Data', 'Edit', 'Tools', 'File', 'Window', 'View'], wanted).join(' ')).toBe(expected);
});

test('in German, File and Datei name one menu', () => {
  speak('de');
  onTestFinished(() => speak('en'));
  expect([menuPath('file/New'), menuPath('Datei'), menuLabel(['File'])]).toEqual([['File', 'New'], ['File'], '&Datei']);
});
