import { join } from 'node:path';
import type { Finding } from '../../src/api';
import { type BundleSpec, copyBundle, tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';

export const VALIDATOR = 'examples/example.beans.validator';
export const NAMESPACES = 'examples/example.beans.namespaces';
export const SHOP = 'example.beans.validator.sample.Shop';

/** `lines` begin on line 2. */
export function beans(...lines: string[]) {
  const prefixes = `xmlns:t="http://example.org/schema/task" xmlns:c="http://example.org/schema/cache" xmlns:x="urn:x"`;
  return [`<beans xmlns="http://www.springframework.org/schema/beans" ${prefixes}>`, ...lines, '</beans>'].join('\n');
}

export const brief = (findings: readonly Finding[]) => findings.map(({ line, code }) => `${line} ${code}`);

export const beansFile = (content: string | Uint8Array) =>
  join(writeFiles(tempFolder(), { 'my bëans.xml': content }), 'my bëans.xml');

export async function runValidator(examples = [VALIDATOR], bundles: Record<string, BundleSpec> = {}) {
  const folder = tempFolder();
  for (const example of examples) copyBundle(example, folder);
  const running = await runBundles(bundles, { folder });
  const validateFile = (file: string) => running.actions.run<Finding[]>('example.beans.validator.validate', { file });
  return {
    ...running,
    validateFile,
    validate: (content: string | Uint8Array) => validateFile(beansFile(content)),
    shown: async () => brief(await running.problems.read()),
  };
}
