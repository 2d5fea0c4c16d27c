/** What may stand where in a plugin.xml or fragment.xml, by the registry and the schemas as they are now. */
import { identifiersAt } from '../bundles';
import { platform, registry, type SchemaInfo } from 'penumbra-rcp';
import type { Choice, SlotFinder } from './offer';
import { ownCode, ownFiles, ownId } from './own-bundle';
import { type Tag, type XmlSpot, xmlSpotAt } from './xml-spot';

type Rule = SchemaInfo['elements'][number];
type Attribute = Rule['attributes'][number];

const attribute = (name: string, required: boolean, description: string, type = 'string'): Attribute => {
  return { name, required, description, type, deprecated: false };
};

const rule = (name: string, description: string, attributes: Attribute[], children: string[] = []): Rule => {
  return { name, description, attributes, children, occurrences: [], deprecated: false, hasText: false };
};

/** The elements that no schema describes. */
const FRAME: readonly Rule[] = [
  rule('', '', [], ['plugin', 'fragment']),
  rule('plugin', 'The root of plugin.xml.', [], ['extension', 'extension-point']),
  rule('fragment', 'The root of fragment.xml.', [], ['extension', 'extension-point']),
  rule('extension-point', 'Declares a point that bundles can contribute to.', [
    attribute('id', true, 'Without a dot, it gets the id of this bundle in front.'),
    attribute('name', true, 'A label for people.'),
    attribute('schema', false, 'The file that says what the point accepts.', 'resource'),
  ]),
  rule('extension', 'Contributes its children to an extension point.', [
    attribute('point', true, 'The id of the extension point.'),
    attribute('id', false, 'Lets code find this extension.'),
    attribute('name', false, 'A label for people.'),
  ]),
];

export function pluginXmlSlots(path: string): SlotFinder {
  return (state, position) => {
    const spot = xmlSpotAt(state, position);
    if (!spot) return undefined;
    const { kind, from, to } = spot;
    const furnished = kind !== 'value' && spot.furnished;
    return { from, to, furnished, eager: kind === 'element' || kind === 'value', choices: () => choicesAt(spot, path) };
  };
}

async function choicesAt(spot: XmlSpot, path: string): Promise<Choice[]> {
  const isInTag = spot.kind === 'attribute' || spot.kind === 'value';
  const tags = isInTag ? [...spot.ancestors, spot.tag] : spot.ancestors;
  const rules = tags.length > (isInTag ? 2 : 1) ? await rulesOf(tags[1], path) : FRAME;
  const own = rules.find(({ name }) => name === (tags.at(-1)?.name ?? ''));
  if (!own) return [];
  if (spot.kind === 'attribute') {
    const taken = (name: string): boolean => spot.tag.attributes.has(name);
    return own.attributes.map((each) => ({ ...attributeChoice(each), taken: taken(each.name) }));
  }
  if (spot.kind === 'value') {
    const found = own.attributes.find(({ name }) => name === spot.attribute);
    if (rules === FRAME && found?.name === 'point') return pointChoices();
    return found ? valueChoices(found, path) : [];
  }
  if (spot.kind === 'content' && own.hasText) return [];
  return rules
    .filter(({ name }) => own.children.includes(name))
    .map((child) => {
      const most = own.name ? (own.occurrences.find(({ name }) => name === child.name)?.max ?? Infinity) : 1;
      const taken = spot.siblings.filter((name) => name === child.name).length >= most;
      return { ...elementChoice(child, spot.kind === 'content' ? '<' : ''), taken };
    });
}

async function rulesOf(extension: Tag | undefined, path: string): Promise<readonly Rule[]> {
  const point = extension?.name === 'extension' ? extension.attributes.get('point') : undefined;
  if (!point) return [];
  const schema = await platform.getSchema(point.includes('.') ? point : `${await ownId(path)}.${point}`);
  return schema?.elements ?? [];
}

function elementChoice({ name, description, deprecated, attributes, ...content }: Rule, opening: string): Choice {
  const required = attributes.flatMap((each) => (each.required ? ` ${each.name}="\${}"` : [])).join('');
  const needsChildren = content.occurrences.some(({ min }) => min > 0) || /^(extension|plugin|fragment)$/.test(name);
  const end = needsChildren ? `>\n\t\${}\n</${name}>` : content.hasText ? `>\${}</${name}>` : '/>${}';
  return {
    label: name,
    detail: deprecated ? 'deprecated' : undefined,
    about: description,
    template: opening + name + required + end,
    rank: -Number(deprecated),
  };
}

function attributeChoice({ name, description, required, deprecated, type, values, ...more }: Attribute): Choice {
  const traits = [values ? 'choice' : type, required && 'required', deprecated && 'deprecated'];
  const lines = [
    description,
    values && `One of: ${values.join(', ')}`,
    more.default && `Default: ${more.default}`,
    more.basedOn && `Based on: ${more.basedOn.replace(/^:|:$/, '')}`,
  ];
  return {
    label: name,
    detail: traits.filter(Boolean).join(', '),
    about: lines.filter(Boolean).join('\n'),
    template: `${name}="\${}"\${}`,
    rank: deprecated ? -1 : Number(required),
  };
}

function pointChoices(): Choice[] {
  return registry.getExtensionPoints().map(({ id, label, contributor }) => ({
    label: id,
    detail: label,
    about: async () => [(await platform.getSchema(id))?.description, `Declared by ${contributor}.`].join('\n').trim(),
  }));
}

async function valueChoices(of: Attribute, path: string): Promise<Choice[]> {
  const { type, basedOn, description: about, values = type === 'boolean' ? ['true', 'false'] : undefined } = of;
  if (values) return values.map((label) => ({ label, about, detail: label === of.default ? 'default' : undefined }));
  if (type === 'class') return ownCode(path, 'classes');
  if (type === 'identifier' && basedOn) {
    return identifiersAt(basedOn).map((label) => ({ label, about: `Declared at ${basedOn}.` }));
  }
  if (type !== 'resource') return [];
  const isWanted = of.name === 'schema' ? /\.exsd$/i : /^(?!META-INF\/|plugin\.xml$)/i;
  const files = (await ownFiles(path)).filter((file) => isWanted.test(file.path));
  return files.map((file) => ({ label: file.path, about: file.file, rank: file.names.length > 0 ? -1 : 0 }));
}
