import type { DialogProps } from 'penumbra-rcp';
import { type ReactNode, useState } from 'react';
import { faultOfClassName, splitName, stemOf } from '../../common/code/paths';
import { writeInterface } from '../../common/code/stubs';
import { TextField } from '../form/fields';
import { createFile } from '../project';
import { DialogForm, Preview } from './DialogForm';
import type { NewClassInput, NewFile } from './NewClass';

export type NewInterfaceInput = Pick<NewClassInput, 'location' | 'bundleId' | 'name'>;

/** The interface `a.b.C` becomes the export `C` of a new package `a.b`, under common/ so that both sides can use it. */
export function NewInterface({ input, close }: DialogProps<NewInterfaceInput, NewFile>): ReactNode {
  const [name, setName] = useState(input.name);
  const [methods, setMethods] = useState('');
  const [packageName, type] = splitName(name);
  const fault =
    faultOfClassName(name) ??
    (packageName ? undefined : `Put its package in front, as in ${input.bundleId}.api.${type}.`);
  const path = `${stemOf(input.bundleId, packageName, 'common')}.ts`;
  const text = writeInterface(type, methods);
  const finish = async (): Promise<NewFile> => ({ name, file: await createFile(input.location, path, text) });
  return (
    <DialogForm ok="Create" close={close} finish={fault ? undefined : finish}>
      <TextField label="Name" required autofocus value={name} onChange={setName} fault={fault} />
      <TextField
        label="Methods"
        lines={3}
        placeholder="eventOccurred(message: string)"
        hint="One on each line."
        value={methods}
        onChange={setMethods}
      />
      <Preview path={path} text={text} />
    </DialogForm>
  );
}
