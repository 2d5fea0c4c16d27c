/** What a TypeScript file declares and imports, as far as a class that implements it has to know. */
import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/javascript';

/** Text of a signature, cut at each name of a type, so that these can be imported or replaced. */
export type Code = readonly (string | { readonly type: string })[];

export interface Member {
  readonly name: string;
  /** Whether a subclass or an implementing class has to implement it. */
  readonly isOwed: boolean;
  /** `protected `, `readonly ` and the like. */
  readonly modifiers: string;
  /** A method's type parameters and parameters. A field has none. */
  readonly parameters?: Code;
  readonly type?: Code;
}

export interface Declaration {
  readonly isClass: boolean;
  readonly typeParameters: readonly { readonly name: string; readonly default?: Code }[];
  readonly parents: readonly { readonly name: string; readonly arguments: readonly Code[] }[];
  readonly members: readonly Member[];
}

export interface Outline {
  /** By name. The default export is there under `default` too. */
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** What it imports or passes on, by the name that it has here. */
  readonly imports: ReadonlyMap<string, { readonly from: string; readonly name: string }>;
  /** What stands after each `export * from`. */
  readonly passedOn: readonly string[];
}

const DECLARATION = /^(Interface|Class|TypeAlias|Enum)Declaration$/;

export function outlineOf(source: string, isTsx: boolean): Outline {
  const declarations = new Map<string, Declaration>();
  const imports = new Map<string, { from: string; name: string }>();
  const passedOn: string[] = [];
  const textOf = (node: SyntaxNode | null | undefined): string => (node ? source.slice(node.from, node.to) : '');
  // The grammar has no default interface, so that word is hidden from it.
  const parsable = source.replace(/\bdefault(?=\s+interface\b)/g, '       ');
  for (const statement of childrenOf(parser.configure({ dialect: isTsx ? 'ts jsx' : 'ts' }).parse(parsable).topNode)) {
    const node = [statement, ...childrenOf(statement)].find(({ name }) => DECLARATION.test(name));
    const from = textOf(statement.getChild('String')).slice(1, -1);
    if (node) {
      const declaration = readDeclaration(source, node);
      declarations.set(textOf(node.getChild('TypeDefinition') ?? node.getChild('VariableDefinition')), declaration);
      if (/\bdefault\b/.test(source.slice(statement.from, node.from))) declarations.set('default', declaration);
    } else if (from && statement.name === 'ExportDeclaration' && statement.getChild('Star')) passedOn.push(from);
    else if (from) {
      const whole = statement.getChild('VariableDefinition');
      if (whole) imports.set(textOf(whole), { from, name: statement.getChild('Star') ? '*' : 'default' });
      const group = textOf(statement.getChild('ImportGroup') ?? statement.getChild('ExportGroup'));
      for (const [, name = '', local = name] of group.matchAll(/(?:type\s+)?([^\s,{}]+)(?:\s+as\s+([^\s,}]+))?/g))
        imports.set(local, { from, name });
    }
  }
  return { declarations, imports, passedOn };
}

function childrenOf(node: SyntaxNode | null): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

function readDeclaration(source: string, node: SyntaxNode): Declaration {
  const textOf = (one: SyntaxNode): string => source.slice(one.from, one.to);
  const codeOf = (one: SyntaxNode): Code => cutAtTypes(source, one, one.from, one.to);
  const isClass = node.name === 'ClassDeclaration';
  const parents = childrenOf(node).flatMap((child) => {
    const isInherited = !isClass || child.prevSibling?.name === 'extends';
    const named = child.name === 'ParameterizedType' ? child.firstChild! : child;
    if (!isInherited || !/^(Type|Variable)Name$/.test(named.name)) return [];
    const list = named.nextSibling?.name === 'TypeArgList' ? childrenOf(named.nextSibling) : [];
    return { name: textOf(named), arguments: list.filter(({ name }) => !/^[<>,]$/.test(name)).map(codeOf) };
  });
  const typeParameters: { name: string; default?: Code }[] = [];
  for (const child of childrenOf(node.getChild('TypeParamList'))) {
    if (child.name === 'TypeDefinition') typeParameters.push({ name: textOf(child) });
    else if (child.prevSibling?.name === 'Equals') typeParameters.at(-1)!.default = codeOf(child);
  }
  const members = childrenOf(node.getChild('ObjectType') ?? node.getChild('ClassBody')).flatMap((member) => {
    const name = member.getChild('PropertyDefinition');
    if (!name) return [];
    const list = member.getChild('ParamList');
    const type = member.getChild('TypeAnnotation')?.lastChild;
    return {
      name: textOf(name),
      isOwed: isClass ? member.getChild('abstract') !== null : member.getChild('Optional') === null,
      modifiers: source.slice(member.from, name.from).replace(/abstract\s+/, ''),
      parameters: list
        ? cutAtTypes(source, member, (member.getChild('TypeParamList') ?? list).from, list.to)
        : undefined,
      type: type ? codeOf(type) : undefined,
    };
  });
  return { isClass, typeParameters, parents, members };
}

function cutAtTypes(source: string, node: SyntaxNode, start: number, end: number): Code {
  const code: Code[number][] = [];
  let at = start;
  node.cursor().iterate(({ name, from, to }) => {
    if (name !== 'TypeName' || from < at || to > end || source[from - 1] === '.') return;
    code.push(source.slice(at, from), { type: source.slice(from, to) });
    at = to;
  });
  return [...code, source.slice(at, end)];
}
