import { useAnswer } from 'penumbra.widgets.internal';
import { type DialogProps, platform } from 'penumbra-rcp';
import { type ReactNode, useCallback, useState } from 'react';
import { readBase } from '../../common/code/base';
import { faultOfClassName, splitName, stemOf } from '../../common/code/paths';
import { ACTIVATOR, writeClass, writeComponent } from '../../common/code/stubs';
import { ChoiceField, TextField } from '../form/fields';
import { createFile, fileNamed, sourcesOf } from '../project';
import { DialogForm, Preview } from './DialogForm';

export interface NewClassInput {
  readonly location: string;
  readonly bundleId: string;
  readonly name: string;
  readonly kind: 'activator' | 'class' | 'component';
  readonly basedOn?: string;
  /** The id of the bundle whose schema has `basedOn`. */
  readonly declarer?: string;
}

export interface NewFile {
  readonly name: string;
  readonly file: string;
}

const FORMS = [
  ['main', 'The main process, with Node'],
  ['renderer', 'The window'],
  ['component', 'The window, as a React component'],
] as const;

export function NewClass({ input, close }: DialogProps<NewClassInput, NewFile>): ReactNode {
  const { location, bundleId, kind, basedOn = '', declarer = '' } = input;
  const [name, setName] = useState(input.name);
  const [form, setForm] = useState<(typeof FORMS)[number][0]>(kind === 'component' ? kind : 'main');
  const read = useCallback(async () => {
    const base =
      kind === 'activator' ? ACTIVATOR : await readBase(sourcesOf(await platform.read()), declarer, basedOn, location);
    return { base, files: await platform.getFiles(location) };
  }, [kind, declarer, basedOn, location]);
  const known = useAnswer(read);

  const twin = known && fileNamed(known, name);
  const fault = faultOfClassName(name) ?? (twin && `${twin.path} has this class already.`);
  const path =
    form === 'component' ? `${stemOf(bundleId, name, 'renderer')}.tsx` : `${stemOf(bundleId, name, form)}.ts`;
  const [, type] = splitName(name);
  const text = known && (form === 'component' ? writeComponent(type) : writeClass(type, path, known.base));
  const finish = async (): Promise<NewFile> => ({ name, file: await createFile(location, path, text!) });
  const unknown = known?.base.unknown ?? [];

  return (
    <DialogForm ok="Create" close={close} finish={fault || !text ? undefined : finish}>
      <TextField label="Name" required autofocus value={name} onChange={setName} fault={fault} />
      {kind !== 'activator' && (
        <ChoiceField
          label="Runs in"
          value={form}
          options={FORMS.filter(([one]) => one !== 'component' || !basedOn)}
          onChange={(next) => setForm(next)}
        />
      )}
      {unknown.length > 0 && (
        <p className="pn-warning">
          The schema asks for {unknown.join(' and ')}, which no installed plug-in declares. Add the methods yourself.
        </p>
      )}
      <Preview path={path} text={text} />
    </DialogForm>
  );
}
