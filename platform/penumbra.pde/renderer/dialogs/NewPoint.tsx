import type { DialogProps } from 'penumbra-rcp';
import { type ReactNode, useState } from 'react';
import { capitalized } from '../../common/code/paths';
import { writeSchema } from '../../common/schema';
import { TextField } from '../form/fields';
import { faultOfName } from '../form/names';
import { createFile } from '../project';
import { DialogForm } from './DialogForm';

export interface NewPointInput {
  readonly namespace: string;
  readonly taken: readonly (string | undefined)[];
  /** Without it, no schema can be written. */
  readonly location?: string;
  /** The files that the bundle has. */
  readonly paths: readonly string[];
}

export interface PointDraft {
  readonly attributes: Record<string, string>;
  /** The schema, if one was written. */
  readonly file?: string;
}

export function NewPoint({
  input: { namespace, taken, location, paths },
  close,
}: DialogProps<NewPointInput, PointDraft>): ReactNode {
  const [id, setId] = useState('');
  const [typedName, setName] = useState<string>();
  const [typedSchema, setSchema] = useState<string>();
  const name = typedName ?? capitalized(id.split('.').at(-1)!);
  const schema = typedSchema ?? (id && location ? `schema/${id}.exsd` : '');
  const fault = faultOfName(id, taken);
  const path = schema.trim();
  const schemaFault = path && !/\.exsd$/i.test(path) ? 'End the name with .exsd.' : undefined;
  const finish = async (): Promise<PointDraft> => ({
    attributes: { id, name, ...(path && { schema: path }) },
    file:
      location && path && !paths.includes(path)
        ? await createFile(location, path, writeSchema(namespace, id, name))
        : undefined,
  });
  return (
    <DialogForm ok="Add" close={close} finish={fault || schemaFault || !name.trim() ? undefined : finish}>
      <TextField
        label="ID"
        required
        autofocus
        placeholder="listeners"
        value={id}
        onChange={setId}
        fault={id && fault}
        hint={`Others contribute to ${id.includes('.') ? id : `${namespace}.${id || '…'}`}`}
      />
      <TextField label="Name" required value={name} onChange={setName} />
      <TextField
        label="Schema"
        value={schema}
        onChange={setSchema}
        fault={schemaFault}
        hint="A new one is written and opened. Leave this empty for a point that accepts anything."
      />
    </DialogForm>
  );
}
