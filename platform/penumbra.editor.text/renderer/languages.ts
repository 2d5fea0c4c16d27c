import { css } from '@codemirror/lang-css';
import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { xml, xmlLanguage } from '@codemirror/lang-xml';
import type { Extension } from '@codemirror/state';
import { manifest, properties } from './modes';

export interface Language {
  readonly name: string;
  support(): Extension;
}

const quotesInTags = xmlLanguage.data.of({ closeBrackets: { brackets: ['"'], before: '/>?' } });

const LANGUAGES: readonly (Language & { readonly files: RegExp })[] = [
  { name: 'TypeScript', files: /\.[cm]?ts$/i, support: () => javascript({ typescript: true }) },
  { name: 'TypeScript', files: /\.tsx$/i, support: () => javascript({ typescript: true, jsx: true }) },
  { name: 'JavaScript', files: /\.([cm]?js|jsx)$/i, support: () => javascript({ jsx: true }) },
  { name: 'XML', files: /\.(xml|exsd|xsd|xslt?|svg|xhtml|product)$/i, support: () => [quotesInTags, xml()] },
  { name: 'JSON', files: /\.json$/i, support: json },
  { name: 'CSS', files: /\.css$/i, support: css },
  { name: 'Manifest', files: /\.mf$/i, support: () => manifest },
  { name: 'Properties', files: /\.(properties|prefs)$/i, support: () => properties },
];

const PLAIN: Language = { name: 'Plain text', support: () => [] };

export function languageOf(path: string): Language {
  return LANGUAGES.find(({ files }) => files.test(path)) ?? PLAIN;
}

/** What most of the first lines add to the indentation of the line above; two spaces if none does. */
export function indentationOf(start: string): string {
  const votes = new Map<string, number>([['  ', 0]]);
  let above = '';
  for (const [indent] of start.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    const step = indent.startsWith(above) ? indent.slice(above.length) : '';
    if (/^(\t| {2,4})$/.test(step)) votes.set(step, (votes.get(step) ?? 0) + 1);
    above = indent;
  }
  return [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best))[0];
}
