import { workbench } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { capitalized } from '../../common/code/paths';
import * as schema from '../../common/schema';
import { type Element, valueOf } from '../../common/text/xml';
import { renameElement } from '../../common/text/xml-structure';
import { setAttribute } from '../../common/text/xml-values';
import { useProblemsIn } from '../form/editing';
import { CheckField, ChoiceField, TextField } from '../form/fields';
import { movesOf, type Place, placerOf } from '../form/moves';
import { askForName } from '../form/names';
import { type Item, Outline, useSelected } from '../form/Outline';
import { AddInside, ChangeButton, Section } from '../form/parts';
import { AttributeForm, TYPES } from './AttributeForm';
import {
  DocumentationField,
  MetaCheck,
  MetaField,
  NameField,
  namesIn,
  type OwnerProps,
  type SchemaProps,
} from './fields';

type FormProps = OwnerProps & { readonly root: Element; readonly place: Place };

const isCompositor = ({ name }: Element): boolean => schema.COMPOSITORS.includes(name);

export function Definition({ project, document, root, write }: SchemaProps): ReactNode {
  const [selected, select] = useSelected('definition');
  const place = placerOf(write, select);
  const problemsIn = useProblemsIn(document);

  const itemsIn = (holder: Element): Item[] => {
    const parts = schema.partsOf(holder);
    const attributes = parts.filter(({ name }) => name === 'attribute');
    const others = parts.filter(({ name }) => name !== 'attribute');
    return [others, attributes].flatMap((peers) =>
      peers.map((owner, index): Item => {
        const Form = isCompositor(owner)
          ? CompositorForm
          : owner.attributes.has('ref')
            ? ReferenceForm
            : DeclarationForm;
        return {
          ...looksOf(owner),
          key: owner.key,
          problems: problemsIn(owner),
          children: itemsIn(owner),
          adds: { Element: addElement, ...addsOf({ root, owner: takerOf(owner), write, place }) },
          details: () =>
            owner.name === 'attribute' ? (
              <AttributeForm project={project} root={root} owner={owner} write={write} />
            ) : (
              <Form root={root} owner={owner} write={write} place={place} />
            ),
          remove: isExtension(owner) ? undefined : () => write(schema.removePart(owner)),
          ...movesOf(peers, index, place),
        };
      }),
    );
  };

  /** A schema's first element is what an extension holds, so it is referred to at once. */
  const addElement = async (): Promise<void> => {
    const name = await askForName('New element', namesIn(root, 'element'));
    const holder = root.children.filter(isExtension).flatMap(schema.partsOf).find(isCompositor);
    if (name) place(schema.addElement(root, name, holder?.children.length === 0 ? holder : undefined));
  };

  return (
    <Outline
      title="Elements"
      items={itemsIn(root)}
      selected={selected}
      onSelect={select}
      buttons={<ChangeButton label="Element…" icon="plus" onClick={addElement} />}
      empty='This schema declares no element. One named "extension" says what an extension may hold.'
    />
  );
}

function isExtension(element: Element): boolean {
  return element.name === 'element' && !element.parent!.parent && valueOf(element, 'name') === 'extension';
}

function looksOf(part: Element): Pick<Item, 'icon' | 'label' | 'aside'> {
  const label = valueOf(part, 'ref') ?? valueOf(part, 'name') ?? capitalized(part.name);
  if (part.name === 'attribute') {
    const aside = [TYPES[schema.typeOf(part)].toLowerCase(), valueOf(part, 'use') === 'required' && 'required'];
    return { icon: 'attribute', label, aside: aside.filter(Boolean).join(', ') };
  }
  const [min, max] = [valueOf(part, 'minOccurs') ?? '1', valueOf(part, 'maxOccurs')?.replace('unbounded', '*') ?? '1'];
  const icon = part.name === 'choice' ? 'choice' : isCompositor(part) ? 'sequence' : 'element';
  return { icon, label, aside: min === '1' && max === '1' ? undefined : `${min}..${max}` };
}

/** What is new goes inside the selected part or, for an attribute or a reference, beside it. */
function takerOf(part: Element): Element {
  if (part.name !== 'attribute' && !part.attributes.has('ref')) return part;
  return part.parent!.name === 'complexType' && !part.parent!.attributes.has('name')
    ? part.parent!.parent!
    : part.parent!;
}

/** What there is room for inside a part. */
function addsOf({ root, owner, place }: FormProps): Record<string, () => unknown> {
  const addAttribute = async (): Promise<void> => {
    const name = await askForName('New attribute', namesIn(owner, 'attribute'));
    if (name) place(schema.addPart(owner, { name: 'attribute', attributes: { name, type: 'string' } }));
  };
  const addReference = async (): Promise<void> => {
    const names = namesIn(root, 'element').flatMap((name) => (name && name !== 'extension' ? name : []));
    const fresh = 'New element…';
    const ref = names.length > 0 ? await workbench.pick('Add an element', [...names, fresh]) : fresh;
    const name = ref === fresh ? await askForName('New element', namesIn(root, 'element')) : undefined;
    if (name) place(schema.addElement(root, name, owner));
    else if (ref && ref !== fresh) place(schema.addPart(owner, { name: 'element', attributes: { ref } }));
  };
  const compositors = {
    Sequence: () => place(schema.addPart(owner, { name: 'sequence' })),
    Choice: () => place(schema.addPart(owner, { name: 'choice' })),
  };
  if (isCompositor(owner)) return { Element: addReference, ...compositors };
  if (owner === root || (valueOf(owner, 'type') ?? 'string') !== 'string') return {};
  return { Attribute: addAttribute, ...(!schema.partsOf(owner).some(isCompositor) && compositors) };
}

function AddParts(props: FormProps): ReactNode {
  const labelOf = (name: string): string => (name === 'Element' || name === 'Attribute' ? `${name}…` : name);
  return <AddInside choices={Object.entries(addsOf(props)).map(([name, add]) => [labelOf(name), add])} />;
}

/** An element, or a type that elements share. */
function DeclarationForm(props: FormProps): ReactNode {
  const { owner, write } = props;
  const type = valueOf(owner, 'type') ?? 'string';
  const about = isExtension(owner)
    ? 'It stands for <extension> itself. Its sequence or choice says what a contribution holds.'
    : type === 'string'
      ? undefined
      : `It has the content of the type ${type}.`;
  return (
    <Section title={owner.name === 'element' ? 'Element' : 'Type'} about={about}>
      <AddParts {...props} />
      {!isExtension(owner) && <NameField {...props} />}
      {isCompositor(owner.parent!) && <Occurrences {...props} />}
      <DocumentationField {...props} />
      {isExtension(owner) && <MetaCheck {...props} name="internal" label="Internal: only for its own plug-in" />}
      {owner.name === 'element' && (
        <>
          {!isExtension(owner) && type === 'string' && (
            <CheckField
              label="Holds text"
              checked={schema.holdsText(owner)}
              onChange={(holds) => write(schema.setHoldsText(owner, holds))}
            />
          )}
          <MetaCheck {...props} name="deprecated" label="Deprecated" />
          {schema.metaOf(owner, 'deprecated') === 'true' && (
            <MetaField {...props} name="replacement" label="Replacement" />
          )}
        </>
      )}
    </Section>
  );
}

function CompositorForm(props: FormProps): ReactNode {
  const { owner, write } = props;
  return (
    <Section
      title={capitalized(owner.name)}
      about={owner.name === 'choice' ? 'One of its parts occurs.' : 'Each of its parts occurs, in any order.'}
    >
      <AddParts {...props} />
      <ChoiceField
        label="Kind"
        value={owner.name}
        options={[
          ['sequence', 'Sequence'],
          ['choice', 'Choice'],
        ]}
        onChange={(name) => write(renameElement(owner, name))}
      />
      <Occurrences {...props} />
    </Section>
  );
}

function ReferenceForm(props: FormProps): ReactNode {
  const { root, owner, write, place } = props;
  const ref = valueOf(owner, 'ref');
  const declaration = schema.partsOf(root).find((one) => one.name === 'element' && valueOf(one, 'name') === ref);
  const options = namesIn(root, 'element').map((name) => [name, name ?? ''] as const);
  return (
    <Section title="Element Reference">
      <ChoiceField
        label="Element"
        value={ref}
        options={options}
        onChange={(name) => write(setAttribute(owner, 'ref', name))}
      >
        <button
          type="button"
          disabled={!declaration}
          onClick={() => place({ text: owner.source, key: declaration!.key })}
        >
          Go to it
        </button>
      </ChoiceField>
      <Occurrences {...props} />
    </Section>
  );
}

function Occurrences({ owner, write }: OwnerProps): ReactNode {
  const [min = '1', max = '1'] = ['minOccurs', 'maxOccurs'].map((name) => valueOf(owner, name));
  const check = (text: string): string | undefined => (/^\d{1,9}$/.test(text) ? undefined : 'Write a whole number.');
  const fault = Number(max) < Number(min) ? 'This is less than the least number.' : undefined;
  return (
    <>
      <TextField
        label="At least"
        value={min}
        check={check}
        onChange={(text) => write(setAttribute(owner, 'minOccurs', text))}
      />
      <TextField
        label="At most"
        value={max}
        locked={max === 'unbounded'}
        check={check}
        fault={fault}
        onChange={(text) => write(setAttribute(owner, 'maxOccurs', text))}
      />
      <CheckField
        label="Unbounded"
        checked={max === 'unbounded'}
        onChange={(on) => write(setAttribute(owner, 'maxOccurs', on ? 'unbounded' : String(Number(min) || 1)))}
      />
    </>
  );
}
