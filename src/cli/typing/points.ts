/** Turns the schemas into TypeScript declarations, which give the registry its types. */
import type { Analysis } from '../../kernel/model';
import { plainText } from '../../kernel/schema/describe';
import type { AttributeRule, Documented, ElementRule, Schema } from '../../kernel/schema/model';
import type { BaseTypes } from './based-on';
import { block, documented, HEADING, Identifiers, literal, union } from './source';

export function declarePoints(analysis: Analysis, baseTypes: BaseTypes): string {
  const identifiers = new Identifiers();
  const points = analysis.resolved
    .flatMap(({ declared }) => declared.points)
    .flatMap(({ id }) => {
      const schema = analysis.schemaOf(id);
      return schema?.elements.has('extension') ? new PointShapes(id, schema, identifiers, baseTypes) : [];
    });
  const members = points.flatMap((point) => point.member());
  return [
    HEADING,
    "import type { AnyElement } from 'penumbra-rcp';",
    '',
    ...block("declare module 'penumbra-rcp'", block('interface ExtensionPoints', members)),
    '',
    '/** An element that its schema allows but does not describe. */',
    'export interface UndescribedElement<Name extends string> extends AnyElement { name: Name }',
    '',
    ...points.flatMap((point) => point.interfaces()),
  ].join('\n');
}

/** Elements may nest in themselves, so each gets an interface with a name. */
class PointShapes {
  private readonly names = new Map<ElementRule, string>();

  constructor(
    private readonly id: string,
    private readonly schema: Schema,
    identifiers: Identifiers,
    private readonly baseTypes: BaseTypes,
  ) {
    for (const rule of schema.elements.values()) {
      if (rule.name !== 'extension') this.names.set(rule, identifiers.next(`${id}.${rule.name}.Element`));
    }
  }

  member(): string[] {
    const root = this.schema.elements.get('extension')!;
    const comment = commentOn({ documentation: this.schema.documentation, deprecated: root.deprecated });
    return documented(comment, `${literal(this.id)}: ${this.childrenOf(root)};`);
  }

  interfaces(): string[] {
    return [...this.names].flatMap(([rule, name]) => {
      const attributes = [...rule.attributes.values()];
      const classes = attributes
        .filter(({ type }) => type === 'class')
        .flatMap((one) => documented(commentOn(one), `${literal(one.name)}: ${this.baseTypes.of(this.id, one)};`));
      const body = [
        ...documented(commentOn(rule), `name: ${literal(rule.name)};`),
        ...block('attributes:', attributes.flatMap(declareAttribute)),
        ...block('classes:', classes),
        `children: ${this.childrenOf(rule)};`,
      ];
      return [...block(`export interface ${name}`, body), ''];
    });
  }

  private childrenOf({ children }: ElementRule): string {
    return union(
      Array.from(children.keys(), (name) => {
        const rule = this.schema.elements.get(name);
        return (rule && this.names.get(rule)) ?? `UndescribedElement<${literal(name)}>`;
      }),
    );
  }
}

function declareAttribute(rule: AttributeRule): string[] {
  const isAlwaysThere = rule.required || rule.default !== undefined;
  const comment = commentOn(rule, rule.default === undefined ? undefined : `The default is ${literal(rule.default)}.`);
  return documented(comment, `${literal(rule.name)}${isAlwaysThere ? '' : '?'}: ${valuesOf(rule)};`);
}

function valuesOf({ type, values, default: fallback }: AttributeRule): string {
  if (type === 'boolean') return '"true" | "false"';
  // An identifier can be any id that an extension declares, and not only a value of its enumeration.
  if (!values || type === 'identifier') return 'string';
  return union([...values, ...(fallback === undefined ? [] : [fallback])].map(literal));
}

function commentOn({ documentation, deprecated }: Documented, remark?: string): (string | false | undefined)[] {
  return [plainText(documentation), remark, deprecated && '@deprecated'];
}
