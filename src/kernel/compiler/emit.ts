/** Joins compiled files into the script that a host loads. */
import { resolve } from 'node:path';
import type { BuildResult, Metafile } from 'esbuild';
import { hashOf } from '../../node-host/hash';
import type { CompiledFile, MainScript } from '../../node-host/modules/settings';
import { GLOBALS } from '../../node-host/modules/wrapper';
import { type Job, urlPathOf } from './job';
import type { Program } from './program';

type Script = Pick<Program, 'name' | 'script' | 'map'>;

/** Stands for `import.meta` in a build of many files. */
export const META = '__penumbra_meta';

export function assemble(job: Job, files: readonly CompiledFile[]): Script {
  if (job.side !== 'main') return assembleForWindow(job.root, files);
  const { root, cache, threadScript, typescript, aliases } = job;
  return named(
    JSON.stringify({ settings: { root, cache, threadScript, typescript, aliases }, files } satisfies MainScript),
    '',
  );
}

export function outputOf({ outputFiles = [] }: BuildResult, extension: string): string {
  return outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
}

export function named(script: string, map: string): Script {
  return { name: `bundle-${hashOf([script, map])}.js`, script, map };
}

/** Gives each file of a build its own `import.meta`. esbuild names the file in a comment before its code. */
export function withMetas(code: string, root: string, { inputs }: Metafile): string {
  if (!code.includes(META)) return code;
  let file = root;
  return code.replace(new RegExp(`^// (.*)$|${META}`, 'gm'), (text, path?: string) => {
    if (path === undefined) return `(${GLOBALS}.metaOf(${JSON.stringify(urlPathOf(root, file))}))`;
    if (Object.hasOwn(inputs, path)) file = resolve(root, path);
    return text;
  });
}

/** A source map that names its files by their whole paths. */
export function withSources(map: string, sourceOf: (path: string) => string): string {
  const parsed = JSON.parse(map) as { sources: string[] };
  return JSON.stringify({ ...parsed, sources: parsed.sources.map(sourceOf) });
}

function assembleForWindow(root: string, files: readonly CompiledFile[]): Script {
  const sections: string[] = [];
  let body = '';
  let line = 1;
  for (const [index, { id, links, imports, code, map }] of files.entries()) {
    const facts = JSON.stringify({ id, path: urlPathOf(root, resolve(root, id)), links, imports });
    const text = `${facts.slice(0, -1)}, factory:\n${code} },\n`;
    if (map) sections.push(`{"offset":{"line":${line + 1},"column":0},"map":${map}}`);
    body += text;
    if (index < files.length - 1) line += text.split(/\r\n|[\n\r\u2028\u2029]/).length - 1;
  }
  return named(`penumbraDefine([\n${body}]);\n`, `{"version":3,"sections":[${sections.join()}]}`);
}
