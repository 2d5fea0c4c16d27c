/** Fields whose value leads somewhere else: to a translation, a class or a file. */
import { baseName } from 'penumbra.widgets.internal';
import { classNamesOf } from 'penumbra.editor.text.bundles';
import { workbench } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { classIn } from '../../common/extensions';
import { keyOf, setTranslation, translationOf } from '../../common/text/properties';
import type { NewClassInput, NewFile } from '../dialogs/NewClass';
import { writerOf } from '../form/editing';
import { TextField, type TextFieldProps } from '../form/fields';
import { ChangeButton } from '../form/parts';
import { fileAt, fileNamed, openFile } from '../project';
import type { Plugin } from './plugin';

type Props = TextFieldProps & { readonly plugin: Plugin };

export function OpenButton({ file }: { file: string }): ReactNode {
  return (
    <button type="button" onClick={() => openFile(file)}>
      Open
    </button>
  );
}

export function BrowseButton({
  title,
  items,
  onPick,
}: {
  title: string;
  items: readonly string[];
  onPick(item: string): void;
}): ReactNode {
  const browse = async (): Promise<void> => {
    const picked = await workbench.pick(title, items);
    if (picked !== undefined) onPick(picked);
  };
  return <ChangeButton label="Browse…" onClick={items.length > 0 ? browse : undefined} />;
}

/** A `%key` stays as it is, and gets a second field for its text. */
export function TranslatedField({ plugin: { translations }, ...field }: Props): ReactNode {
  const key = keyOf(field.value ?? '');
  return (
    <>
      <TextField {...field} />
      {key && translations && (
        <TextField
          key={key}
          label={`Text of ${field.label}`}
          value={translationOf(translations.table, key)}
          placeholder={`Not in ${baseName(translations.document.path)} yet`}
          onChange={(text) => writerOf(translations.document)(setTranslation(translations.table, key, text))}
        />
      )}
    </>
  );
}

export interface ClassFieldProps extends Props {
  /** What a new class starts from. Its name is the one to suggest while the field is empty. */
  readonly wanted: Omit<NewClassInput, 'location' | 'bundleId'>;
}

export function ClassField({ plugin, wanted, ...field }: ClassFieldProps): ReactNode {
  const { value = '', onChange } = field;
  const { bundle: other, name } = classIn(value);
  const file = other ? undefined : fileNamed(plugin, name)?.file;
  const create = async (location: string): Promise<void> => {
    const input: NewClassInput = { ...wanted, location, bundleId: plugin.id, name: name || wanted.name };
    const made = await workbench.showDialog<NewFile>('New Class', 'penumbra.pde.dialogs.NewClass', input);
    if (!made) return;
    onChange(made.name + (/:.*/s.exec(value)?.[0] ?? ''));
    openFile(made.file);
  };
  const location = other ? undefined : plugin.bundle?.location;
  return (
    <TextField
      {...field}
      hint={name && location && !file ? `No file has this class yet. ${field.hint ?? ''}` : field.hint}
    >
      {file ? (
        <OpenButton file={file} />
      ) : (
        <ChangeButton label="Create…" onClick={location ? () => create(location) : undefined} />
      )}
      <BrowseButton title="Choose a class" items={classNamesOf(plugin.files)} onPick={onChange} />
    </TextField>
  );
}

export function ResourceField({ plugin, ...field }: Props): ReactNode {
  const file = fileAt(plugin, field.value ?? '');
  return (
    <TextField {...field}>
      {file && !/\.(png|gif|jpe?g|ico|webp)$/i.test(file.path) && <OpenButton file={file.file} />}
      <BrowseButton title="Choose a file" items={plugin.files.map(({ path }) => path)} onPick={field.onChange} />
    </TextField>
  );
}
