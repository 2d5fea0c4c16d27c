import { expect, test } from 'vitest';
import { runBundles } from '../support/platform';
import { action } from '../support/specs';

test('in a headless run every dialog counts as cancelled, and a command does nothing', async () => {
  const { workbench } = await runBundles();
  expect(
    await Promise.all([
      workbench.confirm('Go?'),
      workbench.prompt('Name', { value: 'a' }),
      workbench.pick('One', ['a']),
      workbench.chooseFiles('Files'),
      workbench.chooseFolder('Folder'),
      workbench.chooseSavePath('a.txt'),
      workbench.showDialog('Form', 'a.Form'),
      workbench.runCommand('penumbra.workbench.about'),
    ]),
  ).toEqual([false, undefined, undefined, [], undefined, undefined, undefined, undefined]);
});

test.each([
  [`workbench.setContext('view', 'x')`, 'The context key "view" must begin with "a."'],
  [`workbench.setContext('a.list', [])`, 'must be a string, a number, a boolean or undefined'],
  [`workbench.pick('One', [{ name: 'a' }])`, 'is a string, or has a label'],
  [`workbench.pick(['a'])`, 'needs a title and an array of items'],
  [`workbench.showDialog('a.Form')`, 'needs a title and the name of a class'],
])('%s is refused', async (call, message) => {
  const { actions } = await runBundles({ a: action('a.go', `return ${call};`) });
  await expect(actions.run('a.go')).rejects.toThrow(message);
});
