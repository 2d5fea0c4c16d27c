import { describe, expect, test } from 'vitest';
import { describeLimits, describeMisfits, findAddons } from '../../src/cli/addons';
import { checkPortability } from '../../src/cli/portability';
import { listShipped } from '../../src/cli/shipped-files';
import { readBundle } from '../../src/kernel/bundles';
import { type Files, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';

const findings = (files: Files) =>
  checkPortability(readBundle(writeBundle(tempFolder(), 'b', { files })).bundle!).map(({ code }) => code);

test.each<[string, string, number]>([
  ["import { a } from './helper';", 'main/Helper.ts', 1],
  ["export * from './Helper.js';", 'main/helper.ts', 1],
  ["await import('../Common');", 'common/index.ts', 1],
  ["import icon from './Icon.svg?url';", 'main/icon.svg', 1],
  ["require('Lodash');", 'node_modules/lodash/package.json', 1],
  ["import { a } from './Helper';", 'main/Helper.ts', 0],
  ["import { a } from './absent';", 'main/Helper.ts', 0],
])('%s beside %s has %i warning of letter case', (code, file, warnings) => {
  expect(findings({ 'main/A.ts': code, [file]: '{}' })).toEqual(Array(warnings).fill('wrong-case'));
});

describe.runIf(process.platform === 'linux')('names', () => {
  test.each([['aux.ts'], ['a:b.txt'], ['notes./a'], ['what?'], ['a.txt', 'A.txt']])('%s is unportable', (...names) => {
    expect(findings(Object.fromEntries(names.map((name) => [name, ''])))).toEqual(['unportable-name']);
  });

  test('check warns of them, and of nothing that only looks like one', async () => {
    const bundle = writeBundle(tempFolder(), 'b', { files: { 'NUL.txt': '', 'console.ts': '', 'com10.txt': '' } });
    const { code, stdout } = await runCli(['check', bundle]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/NUL\.txt:1:1 warning unportable-name.*0 errors and 1 warning/s);
  });
});

/** The first bytes of a library for each system, and then the name of its entry. */
function addon(system: 'linux' | 'win32' | 'darwin', entry: string) {
  const headers = {
    linux: `${'7f454c46'.padEnd(36, '0')}3e00`,
    win32: `${'4d5a'.padEnd(120, '0')}40000000504500006486`,
    darwin: 'cffaedfe0c000001',
  };
  return Buffer.concat([Buffer.from(headers[system], 'hex'), Buffer.from(`${entry}\0`)]);
}

const [NODE_API, NODE_20, ELECTRON_33] = [
  'napi_register_module_v1',
  'node_register_module_v115',
  'node_register_module_v130',
];
const addonsIn = (files: Files) => findAddons(listShipped(writeFiles(tempFolder(), files)));

test.each<[string, Files, RegExp?]>([
  ['for Node', { 'a/x.node': addon('win32', NODE_20) }, /a\/x.node is built for a Node with ABI 115.*rebuild/],
  ['for another system', { 'a/x.node': addon('darwin', NODE_API) }, /built for darwin-arm64 only/],
  ['for an unknown runtime', { 'a/x.node': addon('win32', 'node_module_register') }, /only in the runtime/],
  ['badly', { 'a/x.node': 'MZ' }, /an unknown system/],
  ['for Node and for Electron', { 'a/n/x.node': addon('win32', NODE_20), 'a/e/x.node': addon('win32', ELECTRON_33) }],
  [
    'in a package for each system',
    { '@a/b-linux-x64/x.node': addon('linux', NODE_API), '@a/b-win32-x64/x.node': addon('win32', NODE_API) },
  ],
])('an addon that is built %s is named only if Electron on Windows cannot load it', (_, files, message) => {
  const installed = Object.fromEntries(Object.entries(files).map(([path, bytes]) => [`node_modules/${path}`, bytes]));
  expect(describeMisfits(addonsIn(installed), 'win32-x64', 130)).toEqual(
    message ? [expect.stringMatching(message)] : [],
  );
});

test('an addon with a build for each system can go anywhere', () => {
  const systems = ['linux', 'win32', 'darwin'] as const;
  const files = Object.fromEntries(systems.map((one) => [`node_modules/a/${one}.node`, addon(one, NODE_API)]));
  expect(describeLimits(addonsIn(files), 130)).toEqual([]);
});

test('pack ends with a warning of an addon that is for one system', async () => {
  const cwd = tempFolder();
  writeBundle(cwd, 'b', { files: { 'lib/a.node': addon('linux', NODE_API) } });
  expect((await runCli(['pack', 'b'], { cwd })).stderr).toMatch(/WARNING.*\n.*lib\/a.node is built for linux-x64 only/);
});
