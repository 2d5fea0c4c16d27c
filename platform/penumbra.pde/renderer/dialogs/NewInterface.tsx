import { useAnswer } from 'penumbra.widgets.internal';
import { type DialogProps, platform, workbench } from 'penumbra-rcp';
import { type ReactNode, useCallback, useState } from 'react';
import { outlineOf } from '../../common/code/outline';
import { faultOfClassName, splitName, stemOf } from '../../common/code/paths';
import { writeInterface } from '../../common/code/stubs';
import { TextField } from '../form/fields';
import { createFile, fileNamed } from '../project';
import { DialogForm, Preview } from './DialogForm';
import type { NewClassInput, NewFile } from './NewClass';

export type NewInterfaceInput = Pick<NewClassInput, 'location' | 'bundleId' | 'name'>;

/** The interface `a.b.C` becomes the export `C` of the package `a.b`. A new one lies in common/, for both sides. */
export function NewInterface({ input, close }: DialogProps<NewInterfaceInput, NewFile>): ReactNode {
  const [name, setName] = useState(input.name);
  const [methods, setMethods] = useState('');
  const [packageName, type] = splitName(name);
  const fault =
    faultOfClassName(name) ??
    (packageName ? undefined : `Put its package in front, as in ${input.bundleId}.api.${type}.`);
  const files = useAnswer(useCallback(() => platform.getFiles(input.location), [input.location]));
  const existing = files && fileNamed({ files }, packageName);
  const path = existing?.path ?? `${stemOf(input.bundleId, packageName, 'common')}.ts`;
  const text = writeInterface(type, methods);
  const finish = async (): Promise<NewFile> => {
    if (!existing) return { name, file: await createFile(input.location, path, text) };
    const before = await workbench.readDocument(existing.file);
    if (outlineOf(before, path.endsWith('x')).declarations.has(type))
      throw new Error(`${path} declares ${type} already.`);
    await workbench.editDocument(existing.file, `${before.replace(/[^\n]$/, '$&\n')}\n${text}`, { basedOn: before });
    return { name, file: existing.file };
  };
  return (
    <DialogForm ok="Create" close={close} finish={fault || !files ? undefined : finish}>
      <TextField label="Name" required autofocus value={name} onChange={setName} fault={fault} />
      <TextField
        label="Methods"
        lines={3}
        placeholder="eventOccurred(message: string)"
        hint="One on each line."
        value={methods}
        onChange={setMethods}
      />
      <Preview path={existing ? `At the end of ${path}, unsaved` : path} text={text} />
    </DialogForm>
  );
}
