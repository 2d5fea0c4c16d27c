import { identifiersAt } from 'penumbra.editor.text.bundles';
import { registry, type SchemaInfo } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { capitalized } from '../../common/code/paths';
import { type AttributeRule, childrenAllowed, draftOf, ruleOf } from '../../common/extensions';
import { type Element, valueOf } from '../../common/text/xml';
import { insertChild } from '../../common/text/xml-structure';
import { setAttribute, setText, textOf } from '../../common/text/xml-values';
import type { Write } from '../form/editing';
import { ChoiceField, TextField } from '../form/fields';
import type { Place } from '../form/moves';
import { askForName } from '../form/names';
import { AddInside, Section } from '../form/parts';
import type { Plugin } from './plugin';
import { BrowseButton, ClassField, ResourceField, TranslatedField } from './references';

interface Props {
  readonly plugin: Plugin;
  readonly element: Element;
  readonly point: string;
  readonly schema: SchemaInfo | undefined;
  readonly write: Write;
  readonly place: Place;
}

const POINT: AttributeRule = { name: 'point', type: 'string', required: true, deprecated: false, description: '' };

/** The form that a point's schema makes for one element. What the schema does not know is shown too. */
export function ElementForm(props: Props): ReactNode {
  const { plugin, element, point, schema, write, place } = props;
  const rule = ruleOf(schema, element.name);
  const declared = rule?.attributes ?? [];
  const isExtension = !element.parent?.parent;
  const known = (
    isExtension && !declared.some(({ name }) => name === 'point') ? [POINT, ...declared] : declared
  ).filter(({ name, deprecated }) => !deprecated || element.attributes.has(name));
  const description = rule ? 'The schema does not have this attribute.' : '';
  const unknown = [...element.attributes.keys()]
    .filter((name) => !known.some((one) => one.name === name))
    .map((name): AttributeRule => ({ name, type: 'string', required: false, deprecated: false, description }));
  const addChild = (name: string | undefined): void => {
    if (name) place(insertChild(element, draftOf(schema, name, { bundleId: plugin.id, source: element.source })));
  };
  const addAttribute = (name: string | undefined): void => {
    if (name) write(setAttribute(element, name, ''));
  };

  return (
    <Section title={isExtension ? point : element.name} about={describe(props)}>
      <AddInside
        choices={
          rule
            ? childrenAllowed(element, rule).map((name) => [name, () => addChild(name)])
            : [
                ['Element…', () => askForName('New element').then(addChild)],
                ['Attribute…', () => askForName('New attribute', [...element.attributes.keys()]).then(addAttribute)],
              ]
        }
      />
      {[...known, ...unknown].map((attribute) => (
        <AttributeField key={attribute.name} {...props} rule={attribute} />
      ))}
      {(!rule || rule.hasText || element.texts.length > 0) && (
        <TranslatedField
          plugin={plugin}
          label="Text"
          lines={3}
          value={textOf(element)}
          keeps={(text) => text.trim()}
          onChange={(text) => write(setText(element, text))}
        />
      )}
    </Section>
  );
}

function describe({ element, point, schema }: Props): string {
  if (!registry.getExtensionPoint(point)) return `No running plug-in declares ${point}. The extension waits for it.`;
  if (!schema) return 'This point has no schema, so it accepts anything.';
  const rule = ruleOf(schema, element.name);
  if (!rule) return 'The schema does not have this element.';
  const text = element.parent?.parent ? rule.description : schema.description;
  return rule.deprecated ? `Deprecated. ${text}` : text;
}

function AttributeField({ plugin, element, point, rule, write }: Props & { rule: AttributeRule }): ReactNode {
  const { name, type, required, basedOn = '', description } = rule;
  const value = valueOf(element, name);
  const set = (next: string | undefined): void => write(setAttribute(element, name, next));
  // A child of the same name may stand for a class.
  const isMissing = required && value === undefined && !element.children.some((child) => child.name === name);
  const row = {
    label: name,
    required,
    value,
    hint: rule.deprecated ? `Deprecated. ${description}` : description,
    fault: isMissing ? 'The schema requires this attribute.' : undefined,
    onChange: set,
  };

  const values = type === 'boolean' ? ['true', 'false'] : rule.values;
  if (values && type !== 'identifier') {
    const none = required ? [] : [[undefined, rule.default ? `Default (${rule.default})` : 'Not set'] as const];
    const chosen = type === 'boolean' ? value?.toLowerCase() : value;
    const fault = chosen === undefined || values.includes(chosen) ? row.fault : 'The schema does not allow this value.';
    return (
      <ChoiceField<string | undefined>
        {...row}
        value={chosen}
        fault={fault}
        options={[...none, ...values.map((one) => [one, one] as const)]}
      />
    );
  }

  const field = { ...row, placeholder: rule.default, onClear: required ? undefined : () => set(undefined) };
  if (type === 'resource') return <ResourceField plugin={plugin} {...field} />;
  if (type === 'identifier') {
    return (
      <TextField {...field}>
        <BrowseButton
          title={`Choose the ${name}`}
          items={[...(values ?? []), ...identifiersAt(basedOn)]}
          onPick={set}
        />
      </TextField>
    );
  }
  if (type !== 'class') return <TranslatedField plugin={plugin} {...field} />;
  const stem = capitalized(valueOf(element, 'id')?.split('.').at(-1) || element.name);
  const kind = /\bReact component\b/.test(description) ? 'component' : 'class';
  const declarer = registry.getExtensionPoint(point)?.contributor;
  return <ClassField plugin={plugin} {...field} wanted={{ kind, name: `${plugin.id}.${stem}`, basedOn, declarer }} />;
}
