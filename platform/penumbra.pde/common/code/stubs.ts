/** The first text of a new file of code. */
import type { Base, Import, Signature } from './base';
import { specifierOf } from './paths';

const NO_BASE: Base = { interfaces: [], imports: [], owed: [], unknown: [] };

export const ACTIVATOR: Base = {
  ...NO_BASE,
  interfaces: ['BundleActivator'],
  imports: [{ from: 'penumbra-rcp', isPath: false, name: 'BundleActivator', local: 'BundleActivator', isValue: false }],
  owed: ['start', 'stop'].map((name) => ({ name, modifiers: '', parameters: '()', type: 'void | Promise<void>' })),
};

const FIRST_VALUES: Readonly<Record<string, string>> = { string: "''", number: '0', boolean: 'false' };
const GIVES_NOTHING = /^(Promise<void>\s*\|\s*)?void\s*(\||$)/;

/** `path` is the new file's, from its bundle's root. */
export function writeClass(name: string, path: string, base: Base): string {
  // A class may have the name of its interface, which is then imported under another.
  const alias = (text: string): string =>
    base.imports.some(({ local }) => local === name)
      ? text.replace(/[\p{ID_Continue}$]+/gu, (word) => (word === name ? `Base${name}` : word))
      : text;
  const heritage = [
    base.superclass ? ` extends ${base.superclass}` : '',
    base.interfaces.length > 0 ? ` implements ${base.interfaces.join(', ')}` : '',
  ];
  const members = base.owed.map((one) =>
    writeMember(name, {
      ...one,
      parameters: one.parameters && alias(one.parameters),
      type: one.type && alias(one.type),
    }),
  );
  const imports = writeImports(
    path,
    base.imports.map((one) => ({ ...one, local: alias(one.local) })),
  );
  return `${imports}export class ${name}${alias(heritage.join(''))} {\n${members.join('\n')}}\n`;
}

function writeMember(owner: string, { name, modifiers, parameters, type }: Signature): string {
  const typed = type ? `: ${type}` : '';
  if (parameters === undefined) {
    const value = FIRST_VALUES[type ?? ''];
    return `  ${modifiers}${name}${value ? `${typed} = ${value}` : `!${typed || ': unknown'}`};\n`;
  }
  const isAsync = type === 'Promise<void>';
  const body =
    isAsync || GIVES_NOTHING.test(type ?? 'void')
      ? ''
      : `    throw new Error('${owner}.${name} is not written yet');\n`;
  return `  ${modifiers}${isAsync ? 'async ' : ''}${name}${parameters}${typed} {\n${body}  }\n`;
}

function writeImports(path: string, imports: readonly Import[]): string {
  const sourceOf = ({ from, isPath }: Import): string => (isPath ? specifierOf(path, from) : from);
  const lines = [...new Set(imports.map(sourceOf))].sort().flatMap((source) => {
    const own = imports.filter((one) => sourceOf(one) === source);
    const named = own.filter(({ name }) => name !== '*').sort((a, b) => (a.local < b.local ? -1 : 1));
    const hasValue = named.some(({ isValue }) => isValue);
    const names = named.map(
      ({ name, local, isValue }) =>
        (hasValue && !isValue ? 'type ' : '') + (name === local ? name : `${name} as ${local}`),
    );
    const clauses = [
      ...own.filter(({ name }) => name === '*').map(({ local }) => `type * as ${local}`),
      ...(names.length > 0 ? [`${hasValue ? '' : 'type '}{ ${names.join(', ')} }`] : []),
    ];
    return clauses.map((clause) => `import ${clause} from '${source.replace(/['\\]/g, '\\$&')}';\n`);
  });
  return lines.length > 0 ? `${lines.join('')}\n` : '';
}

export function writeComponent(name: string): string {
  return `import type { ReactNode } from 'react';\n\nexport function ${name}(): ReactNode {\n  return <p>${name}</p>;\n}\n`;
}

/**
 * `methods` has one method on each line. A bare name gets no parameters, and a method without a result type gets
 * `void | Promise<void>`.
 */
export function writeInterface(name: string, methods: string): string {
  const lines = methods.split('\n').flatMap((line) => line.trim().replace(/[;,]$/, '') || []);
  const whole = lines.map((line) => line.replace(/^[^(:]+$/, '$&()').replace(/\)$/, '): void | Promise<void>'));
  return `export interface ${name} {\n${whole.map((line) => `  ${line};\n`).join('')}}\n`;
}
