import type { ReactNode } from 'react';
import * as mf from '../../common/text/manifest';
import type { Write } from '../form/editing';
import { TextField, type TextFieldProps } from '../form/fields';
import { checkName } from '../form/names';

interface NameProps extends Pick<TextFieldProps, 'label' | 'hint' | 'children'> {
  readonly entry: mf.Entry;
  readonly write: Write;
}

/** The bundle or package that an entry of a header names. */
export function NameField({ entry, write, ...row }: NameProps): ReactNode {
  return (
    <TextField
      {...row}
      required
      value={entry.name}
      check={checkName}
      keeps={mf.oneLine}
      onChange={(name) => write(mf.renameEntry(entry, name))}
    />
  );
}
