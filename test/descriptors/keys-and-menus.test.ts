import { expect, test } from 'vitest';
import { survey } from '../../src/cli/survey';
import { tempFolder, writeBundle } from '../support/bundles';

function problemsOf(commands: string, menus = '') {
  const folder = tempFolder();
  writeBundle(folder, 'a', {
    pluginXml: `<extension point="penumbra.workbench.commands">${commands}<command id="a.go" label="Go" key="Mod+G"/></extension>
      <extension point="penumbra.workbench.menus"><statusBar>${menus}</statusBar></extension>`,
  });
  return survey([folder]).problems.map(({ code, message, remedy }) => `${code}: ${message} ${remedy}`);
}

const key = (attributes: string) => `<key command="view:penumbra.log.view" ${attributes}/>`;
const IN_LOG = 'when="view == penumbra.log.view"';

test.each([
  [key('key="mod+g"'), /^key-conflict: "Go" of a cannot have the key \w+\+G: it runs "Error Log" of a/],
  [key('key="Mod+Shift+U"'), /^key-conflict: .* it runs "Console" of penumbra.console/],
  [key(`key="Mod+C" ${IN_LOG}`), /^key-conflict: .*"Copy" of the workbench.* <handler> for penumbra.workbench.copy/],
  [`${key(`key="Enter" ${IN_LOG}`)}<key command="a.go" key="enter" ${IN_LOG}/>`, /^key-conflict: "Go" of a/],
  [key('key="Mod+Banana"'), /^invalid-key: .*"Banana" is not the name of a key/],
  [key('key="Shift+K" when="selection"'), /^invalid-key: .* get in the way of typing/],
  [key('key="F7" when="view = x"'), /^invalid-condition: The condition "view = x" cannot be read/],
  [key('key="F7" when="selecton.kind == row"'), /^unknown-context-key: .* Did you mean "selection.kind"/],
  [key('key="F7" when="view == penumbra.log.veiw"'), /^unknown-identifier: .* Did you mean "penumbra.log.view"/],
  [key('key="F7" when="preference.penumbra.console.warp"'), /^unknown-identifier: There is no preference/],
  [key('key="F7" when="platform == darwin"'), /^unknown-identifier: .* linux, mac, windows/],
  [
    '<key command="penumbra.workbench.sav" key="F7"/>',
    /^unknown-identifier: .* Did you mean "penumbra.workbench.save"/,
  ],
])('%s is reported', (commands, expected) => {
  expect(problemsOf(commands)).toEqual([expect.stringMatching(expected)]);
});

test('the names in a label are checked', () => {
  expect(problemsOf('', '<item label="${a.count} of ${b.count}"/>')).toEqual([expect.stringContaining('"b.count"')]);
});

test('one key may serve in several contexts, and the keys of Save and Rename give way', () => {
  const commands = [`key="Mod+G" ${IN_LOG}`, `key="Delete" ${IN_LOG}`, 'key="Mod+S"', 'key="F2"', 'key="Mod+Shift+Y"'];
  expect(problemsOf(commands.map(key).join(''))).toEqual([]);
});
