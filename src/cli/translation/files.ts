/** A bundle's .properties files in every language. A running application reads only the files of one language. */
import { posix } from 'node:path';
import { basesOf } from '../../kernel/bundles/translations';
import { locate } from '../../kernel/bundles/files';
import { parseProperties, type Properties } from '../../kernel/descriptors/properties';
import type { InstalledBundle, ResolvedBundle } from '../../kernel/model';

export interface TextFile {
  readonly owner: InstalledBundle;
  readonly path: string;
  /** Such as `_de_ch`, in lower case. It is empty for the originals. */
  readonly suffix: string;
  readonly texts: Properties;
  readonly lines: ReadonlyMap<string, number>;
}

/** Those of the bundle and of its fragments. */
export function textFilesOf({ bundle, fragments }: Pick<ResolvedBundle, 'bundle' | 'fragments'>): TextFile[] {
  const owners = [bundle, ...fragments];
  const sources = owners.map(({ descriptors }) => descriptors.sideFiles);
  const bases = new Set(owners.flatMap(({ descriptors }) => basesOf(descriptors.manifest, sources).flat()));
  return [...bases].flatMap((base) =>
    owners.flatMap((owner) => {
      const { dir, base: stem } = posix.parse(base);
      return owner.descriptors.sideFiles.list(dir).flatMap((name) => {
        const rest = name.toLowerCase().startsWith(stem.toLowerCase()) ? name.slice(stem.length).toLowerCase() : '';
        const suffix = /^(_\w+|)\.properties$/.exec(rest)?.[1];
        return (suffix !== undefined && readTextFile(owner, posix.join(dir, name), suffix)) || [];
      });
    }),
  );
}

export function readTextFile(owner: InstalledBundle, wanted: string, suffix: string): TextFile | undefined {
  const { tree, sideFiles } = owner.descriptors;
  const path = locate(tree, wanted);
  // This notes what is wrong with the file as a whole, among the problems of `sideFiles`.
  if (!path || !sideFiles.properties(path)) return undefined;
  const lines = new Map<string, number>();
  return { owner, path, suffix, lines, texts: parseProperties(tree.readDescriptor(path), [], lines) };
}

/** The untranslated texts. Where two files have one key, the first counts. */
export function originalsIn(files: readonly TextFile[]): Properties {
  const originals = new Map<string, string>();
  for (const { texts } of files.filter(({ suffix }) => suffix === ''))
    for (const [key, text] of texts) if (!originals.has(key)) originals.set(key, text);
  return originals;
}
