/** Gathers the licences of all the libraries in an app into one file. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { decodeText } from '../../kernel/descriptors/text';
import { compareText } from '../../util/text';
import { readPackageJson } from '../npm';

/** The build writes this file beside each script that it has compiled libraries into. */
const GATHERED = 'THIRD-PARTY-LICENSES.md';
const LIBRARY = /(^|\/)node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/;
const LICENCE = /^(licen[cs]e|copying|notice)(?!.*\.[cm]?[jt]s$)/i;

export function writeLicences(app: string): void {
  const paths = readdirSync(app, { recursive: true, encoding: 'utf8' }).sort(compareText);
  const compiledIn = paths.filter((path) => path.startsWith(`out${sep}`) && basename(path) === GATHERED);
  const sections = new Set([
    ...compiledIn.map((path) =>
      readFileSync(join(app, path), 'utf8')
        .replace(/^[^]*?(?=^## )/m, '')
        .trim(),
    ),
    ...paths
      .filter((path) => LIBRARY.test(path.replaceAll(sep, '/')))
      .map((path) => sectionFor(join(app, dirname(path)))),
  ]);
  const introduction = '# Licences\n\nThis application contains the following libraries.';
  writeFileSync(join(app, GATHERED), `${[introduction, ...sections].join('\n\n')}\n`);
  for (const path of compiledIn) rmSync(join(app, path));
}

function sectionFor(library: string): string {
  const { name = basename(library), version = 'no version', license } = readPackageJson(library);
  const texts = readdirSync(library, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE.test(entry.name))
    .map((entry) => decodeText(readFileSync(join(library, entry.name))).trim());
  const kind = typeof license === 'string' ? license : 'no licence named';
  return [`## ${name} - ${version} (${kind})`, ...texts].join('\n\n');
}
