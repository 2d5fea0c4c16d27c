import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, tempFolder } from '../support/bundles';
import { action, merge } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

/** Puts one of the project's own packages into a bundle, as npm would. */
function install(bundle: string, installedAs: string, name = installedAs) {
  cpSync(join(REPOSITORY, 'node_modules', installedAs), join(bundle, 'node_modules', name), { recursive: true });
}

function onBothSides(id: string, imports: string, body: string) {
  return merge(...['main', 'renderer'].map((side) => action(`${id}.${side}`, body, side, imports)));
}

const LIST = `import { useVirtualizer } from '@tanstack/react-virtual';
  import { useSlots } from 'memoized';
  export function List() {
    const rows = useVirtualizer({ count: 3, estimateSize: () => 7, getScrollElement: () => null });
    return <p>The list is {rows.getTotalSize() + useSlots()} high</p>;
  }`;

test('a library that is compiled in part keeps its default, its live names and its top-level await', async ({
  launch,
}) => {
  const files = {
    'node_modules/pure/package.json': '{ "sideEffects": false }',
    'node_modules/pure/index.js': `export let count = 0; export default () => count++; export const unused = 1;`,
    'node_modules/pure/late.js': `export const late = await Promise.resolve('late');`,
  };
  const imports = `import add, { count } from 'pure'; import { late } from 'pure/late';`;
  const { run, errors } = await launchDriven(launch, {
    a: merge(action('a.count', 'add(); return [count, late];', 'renderer', imports), { files }),
  });
  expect(await run('a.count')).toEqual([1, 'late']);
  expect(await errors()).toEqual([]);
});

test("real npm libraries in a bundle's node_modules work on both sides, each bundle with its own", async ({
  launch,
}) => {
  const plugins = tempFolder();
  // mime 3 is CommonJS, mime 4 is an ES module, and they disagree about .js files.
  install(join(plugins, 'old'), 'mime-3', 'mime');
  install(join(plugins, 'new'), 'mime-4', 'mime');
  // fflate has one build for Node, which imports Node's modules, and one for browsers.
  install(join(plugins, 'zip'), 'fflate');
  // npm installs a peer dependency too, but hooks work only with the workbench's React.
  for (const name of ['@tanstack/react-virtual', '@tanstack/virtual-core', 'react'])
    install(join(plugins, 'list'), name);

  const { page, run, errors } = await launchDriven(
    launch,
    {
      old: onBothSides('old', "import mime from 'mime';", "return mime.getType('js');"),
      new: onBothSides('new', "import mime from 'mime';", "return mime.getType('js');"),
      zip: onBothSides(
        'zip',
        "import * as f from 'fflate';",
        "return f.strFromU8(f.gunzipSync(f.gzipSync(f.strToU8('é'))));",
      ),
      list: {
        pluginXml: `<extension point="penumbra.workbench.views"><view id="list" name="List" class="List" open="true"/></extension>`,
        files: {
          'renderer/List.tsx': LIST,
          // As the React Compiler leaves a library. This entry point comes from the bundle's own copy.
          'node_modules/memoized/index.js': `import { c } from 'react/compiler-runtime'; export const useSlots = () => c(2).length;`,
        },
      },
    },
    { plugins },
  );
  await page.getByRole('tab', { name: 'List' }).click();
  await expect(page.getByText('The list is 23 high')).toBeVisible();
  for (const side of ['main', 'renderer']) {
    expect(await run(`old.${side}`)).toBe('application/javascript');
    expect(await run(`new.${side}`)).toBe('text/javascript');
    expect(await run(`zip.${side}`)).toBe('é');
  }
  expect(await errors()).toEqual([]);
});
