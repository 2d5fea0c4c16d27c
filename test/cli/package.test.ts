/** What `penumbra package` refuses and which Electron it takes. test/window/journey.spec.ts runs its result. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasFallback } from '../../src/cli/electron/fallback';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { NO_PROXIES, serveProxy, serveReleases } from '../support/mirror';
import { requiring } from '../support/specs';

const PRODUCT = {
  pluginXml: '<extension point="penumbra.workbench.product"><product name="R&amp;D: App"/></extension>',
};

async function packageOf(bundles: Record<string, BundleSpec>, reachable = false, cwd = tempFolder()) {
  for (const [id, spec] of Object.entries(bundles)) writeBundle(join(cwd, 'plugins'), id, spec);
  const { url } = await serveReleases({ reachable });
  const { host, targets } = await serveProxy(url);
  const env = {
    ...NO_PROXIES,
    HTTP_PROXY: `user:secret@${host}`,
    ELECTRON_MIRROR: url,
    XDG_CACHE_HOME: tempFolder(),
    PENUMBRA_ELECTRON: 'fallback',
  };
  return { cwd, targets, ...(await runCli(['package'], { cwd, env })) };
}

function developmentParts(program: string) {
  return readdirSync(join(program, '../resources/app'), { recursive: true, encoding: 'utf8' })
    .filter((path) => /(penumbra\.(pde|editor\.text)|@codemirror\/state|@rgrove\/parse-xml)$/.test(path))
    .sort();
}

test.each<[string, Record<string, BundleSpec>, RegExp]>([
  ['no product', { a: {} }, /No bundle declares a product.*<product name=/s],
  ['two products', { a: PRODUCT, b: PRODUCT }, /a and b each declare a product/],
  ['a bundle with an error', { a: PRODUCT, b: requiring('absent') }, /missing-dependency.*Nothing was written/s],
])('%s makes no app', async (_, bundles, message) => {
  const { code, stderr, cwd } = await packageOf(bundles);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(['plugins']);
});

describe.runIf(hasFallback())('even with PENUMBRA_ELECTRON=fallback', () => {
  test("the official Electron is embedded, with all of a bundle's files, under the name that is printed", async () => {
    const { stdout, cwd, targets } = await packageOf({ a: { ...PRODUCT, files: { 'teapot.obj': '' } } }, true);
    expect(targets).not.toEqual([]);
    const program = join(cwd, /Start it as (.*)/.exec(stdout)![1]);
    expect(readFileSync(program, 'utf8')).toContain('official');
    expect(existsSync(join(program, '../resources/app/bundles/a_1.0.0/teapot.obj'))).toBe(true);
    expect(developmentParts(program)).toEqual([]);
  });

  test('a product that requires the development tools gets them, with one copy of each library', async () => {
    const { stdout, cwd } = await packageOf({ a: { ...PRODUCT, ...requiring('penumbra.pde') } }, true);
    expect(developmentParts(join(cwd, /Start it as (.*)/.exec(stdout)![1]))).toEqual([
      'node_modules/@codemirror/state',
      'node_modules/@rgrove/parse-xml',
      'platform/penumbra.editor.text',
      'platform/penumbra.pde',
    ]);
  });

  test('a Packager that stalls is an error that names the remedy', async () => {
    const stalling = { 'node_modules/@electron/packager/index.js': 'exports.packager = () => new Promise(() => {});' };
    const { code, stderr } = await packageOf({ a: PRODUCT }, true, writeFiles(tempFolder(), stalling));
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('--save-dev @electron/packager@20') });
  });

  test('a failed download is an error that names the ways out', async () => {
    const { code, stderr, cwd } = await packageOf({ a: PRODUCT });
    expect(code).toBe(1);
    expect(stderr).toMatch(/403.*ELECTRON_MIRROR.*--fallback-electron/s);
    expect(readdirSync(cwd)).toEqual(['plugins']);
  });
});
