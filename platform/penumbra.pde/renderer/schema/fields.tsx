/** What the schema editor's forms share. */
import type { OpenDocument } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import * as schema from '../../common/schema';
import { type Element, valueOf } from '../../common/text/xml';
import type { Write } from '../form/editing';
import { CheckField, TextField, type TextFieldProps } from '../form/fields';
import { faultOfName } from '../form/names';
import type { Project } from '../project';

export interface SchemaProps {
  readonly project: Project;
  readonly document: OpenDocument;
  readonly root: Element;
  readonly write: Write;
}

export interface OwnerProps {
  readonly owner: Element;
  readonly write: Write;
}

/** The names of the declarations of one kind in `holder`. */
export function namesIn(holder: Element, kind: string): (string | undefined)[] {
  return schema
    .partsOf(holder)
    .filter(({ name }) => name === kind)
    .map((one) => valueOf(one, 'name'));
}

export function NameField({ owner, write }: OwnerProps): ReactNode {
  const name = valueOf(owner, 'name');
  const taken = namesIn(owner.parent!, owner.name).filter((one) => one !== name);
  return (
    <TextField
      label="Name"
      required
      value={name}
      check={(text) => faultOfName(text, taken)}
      onChange={(text) => write(schema.rename(owner, text))}
    />
  );
}

export function DocumentationField({
  owner,
  write,
  label = 'Description',
  section,
}: OwnerProps & { label?: string; section?: string }): ReactNode {
  const hasMarkup = Boolean(schema.documentationElementOf(owner, section)?.children.length);
  return (
    <TextField
      label={label}
      lines={3}
      locked={hasMarkup}
      hint={hasMarkup ? 'It holds elements of its own, so change it in the source.' : undefined}
      value={schema.documentationOf(owner, section)}
      keeps={(text) => text.trim()}
      onChange={(text) => write(schema.setDocumentation(owner, text, section))}
    />
  );
}

export function MetaField({
  owner,
  write,
  name,
  ...row
}: OwnerProps & Pick<TextFieldProps, 'label' | 'hint' | 'children'> & { name: string }): ReactNode {
  const set = (value: string | undefined): void => write(schema.setMeta(owner, name, value));
  return <TextField {...row} value={schema.metaOf(owner, name)} onChange={set} onClear={() => set(undefined)} />;
}

export function MetaCheck({ owner, write, name, label }: OwnerProps & { name: string; label: string }): ReactNode {
  return (
    <CheckField
      label={label}
      checked={schema.metaOf(owner, name) === 'true'}
      onChange={(on) => write(schema.setMeta(owner, name, on ? 'true' : undefined))}
    />
  );
}
