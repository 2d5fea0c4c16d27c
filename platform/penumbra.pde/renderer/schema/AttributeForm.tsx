import { useAnswer } from 'penumbra.widgets.internal';
import { platform, registry, workbench } from 'penumbra-rcp';
import { type ReactNode, useCallback } from 'react';
import { findType, listTypes, readBase } from '../../common/code/base';
import { capitalized, splitName } from '../../common/code/paths';
import * as schema from '../../common/schema';
import { addEntry, entriesOf, readManifest } from '../../common/text/manifest';
import { type Element, valueOf } from '../../common/text/xml';
import { setAttribute } from '../../common/text/xml-values';
import type { NewFile } from '../dialogs/NewClass';
import type { NewInterfaceInput } from '../dialogs/NewInterface';
import { ChoiceField, TextField, type TextFieldProps } from '../form/fields';
import { ChangeButton, Section } from '../form/parts';
import { OpenButton } from '../manifest/references';
import { manifestOf, type Project, sourcesOf } from '../project';
import { DocumentationField, MetaCheck, MetaField, NameField, type OwnerProps } from './fields';

export const TYPES: Readonly<Record<schema.AttributeType, string>> = {
  string: 'String',
  boolean: 'Boolean',
  java: 'Class',
  resource: 'Resource',
  identifier: 'Identifier',
};

const USES = [
  ['optional', 'Optional'],
  ['required', 'Required'],
  ['default', 'Default'],
] as const;

type Props = OwnerProps & { readonly project: Project; readonly root: Element };

function linesOf(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || []);
}

export function AttributeForm(props: Props): ReactNode {
  const { owner, write } = props;
  const [type, use] = [schema.typeOf(owner), valueOf(owner, 'use') ?? 'optional'];
  const browse = async (): Promise<void> => {
    const path = await workbench.pick('Refer to an attribute', await listIdentifiers());
    if (path) write(schema.setMeta(owner, 'basedOn', path));
  };
  return (
    <Section title="Attribute">
      <NameField {...props} />
      <ChoiceField<string>
        label="Use"
        value={use}
        options={USES}
        onChange={(next) => write(schema.setUse(owner, next))}
      />
      {use === 'default' && (
        <TextField
          label="Default value"
          value={valueOf(owner, 'value')}
          onChange={(text) => write(setAttribute(owner, 'value', text))}
        />
      )}
      <ChoiceField
        label="Type"
        value={type}
        options={Object.entries(TYPES) as [schema.AttributeType, string][]}
        onChange={(next) => write(schema.setType(owner, next))}
      />
      {type === 'java' && <Bases {...props} />}
      {type === 'identifier' && (
        <MetaField
          {...props}
          name="basedOn"
          label="Refers to"
          hint="Where its values are declared: point/element/@attribute."
        >
          <ChangeButton label="Browse…" onClick={browse} />
        </MetaField>
      )}
      {(type === 'string' || type === 'identifier') && (
        <TextField
          label="Allowed values"
          lines={2}
          placeholder={type === 'string' ? 'Any' : undefined}
          hint="One on each line."
          value={schema.valuesOf(owner).join('\n')}
          keeps={(text) => linesOf(text).join('\n')}
          onChange={(text) => write(schema.setValues(owner, linesOf(text)))}
        />
      )}
      <DocumentationField {...props} />
      {type === 'string' && <MetaCheck {...props} name="translatable" label="Translatable" />}
      {type !== 'boolean' && <MetaCheck {...props} name="unique" label="Unique: no two elements share a value" />}
      <MetaCheck {...props} name="deprecated" label="Deprecated" />
    </Section>
  );
}

/** The attributes named `id` of the elements that extensions hold. */
async function listIdentifiers(): Promise<string[]> {
  const lists = registry.getExtensionPoints().map(async ({ id }) => {
    const elements = (await platform.getSchema(id))?.elements ?? [];
    const top = elements.find(({ name }) => name === 'extension')?.children ?? [];
    const named = elements.filter(
      ({ name, attributes }) => top.includes(name) && attributes.some((one) => one.name === 'id'),
    );
    return named.map(({ name }) => `${id}/${name}/@id`);
  });
  return (await Promise.all(lists)).flat();
}

function Bases({ project, root, owner, write }: Props): ReactNode {
  const [superclass, implemented] = schema.basesOf(owner);
  const { bundle } = project;
  const create = async (): Promise<void> => {
    const point = schema.metaOf(root, 'id')?.split('.').at(-1) || 'api';
    const element = capitalized(valueOf(owner.parent!.parent, 'name') ?? point);
    const name = implemented || `${bundle!.id}.${point[0]!.toLowerCase()}${point.slice(1)}.${element}`;
    const input: NewInterfaceInput = { location: bundle!.location, bundleId: bundle!.id, name };
    const made = await workbench.showDialog<NewFile>('New Interface', 'penumbra.pde.dialogs.NewInterface', input);
    if (made) write(schema.setBases(owner, superclass, made.name));
  };
  return (
    <>
      <TypeField
        project={project}
        wanted="interface"
        label="Implements"
        hint="The interface that a contributed class has to fit."
        value={implemented}
        onChange={(text) => write(schema.setBases(owner, superclass, text))}
      >
        <ChangeButton label="Create…" onClick={bundle && create} />
      </TypeField>
      <TypeField
        project={project}
        wanted="class"
        label="Extends"
        value={superclass}
        onChange={(text) => write(schema.setBases(owner, text, implemented))}
      />
    </>
  );
}

/** A field for the name of a type. Its children are shown while no type of that name is found. */
function TypeField({
  project: { bundle, bundles },
  wanted,
  children,
  ...field
}: TextFieldProps & { project: Project; wanted: 'interface' | 'class' }): ReactNode {
  const { value = '' } = field;
  const find = useCallback(async () => {
    const [sources, declarer] = [sourcesOf(bundles), bundle?.id ?? ''];
    const { unknown } = await readBase(sources, declarer, value, '');
    return unknown.length === 0 ? findType(sources, declarer, value) : undefined;
  }, [bundles, bundle, value]);
  const place = useAnswer(find);
  const browse = async (): Promise<void> => {
    const types = await listTypes(sourcesOf(bundles), bundle?.id ?? '');
    const items = types
      .filter(({ isClass }) => isClass === (wanted === 'class'))
      .map(({ name, place: at }) => ({ label: name, detail: at.file.path }));
    if (items.length === 0)
      return workbench.notify(`Neither this plug-in nor one that it requires has a package with any ${wanted}.`);
    const picked = await workbench.pick(wanted === 'class' ? 'Choose a class' : 'Choose an interface', items);
    if (picked) field.onChange(picked.label);
  };
  const [packageName] = splitName(value);
  const isHidden =
    place && bundle && place.bundle.location === bundle.location && !bundle.exports.includes(packageName);
  return (
    <TextField
      {...field}
      check={(text) => (text.includes(':') ? 'Write the name without a colon.' : undefined)}
      hint={isHidden ? `Other plug-ins cannot import it until the saved manifest exports ${packageName}.` : field.hint}
    >
      {place ? <OpenButton file={place.file.file} /> : children}
      <ChangeButton label="Browse…" onClick={browse} />
      {isHidden && <ChangeButton label="Export" onClick={() => exportPackage(bundle.location, packageName)} />}
    </TextField>
  );
}

/** The change is left unsaved, in the manifest's editor. */
async function exportPackage(location: string, name: string): Promise<void> {
  const file = await manifestOf(location);
  const basedOn = await workbench.readDocument(file);
  const { model, fault } = readManifest(basedOn);
  if (fault) throw new Error(`The manifest does not parse. Line ${fault.line}: ${fault.message}.`);
  if (!entriesOf(model, 'Export-Package').some((entry) => entry.name === name))
    await workbench.editDocument(file, addEntry(model, 'Export-Package', name), { basedOn });
  await workbench.openEditor(file);
}
