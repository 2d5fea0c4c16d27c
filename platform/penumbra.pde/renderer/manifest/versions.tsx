import type { ReactNode } from 'react';
import * as mf from '../../common/text/manifest';
import type { Write } from '../form/editing';
import { TextField } from '../form/fields';

const VERSION = String.raw`\s*\d{1,9}(\.\d{1,9}(\.\d{1,9}(\.[\w-]+)?)?)?\s*`;

export function checkVersion(text: string): string | undefined {
  return new RegExp(`^(${VERSION}|\\s*)$`).test(text) ? undefined : 'Write a version such as 1.2.0 or 1.2.0.beta-1.';
}

function checkRange(text: string): string | undefined {
  const isInterval = new RegExp(`^[[(]${VERSION},${VERSION}[\\])]$`).test(text.trim());
  return isInterval || !checkVersion(text)
    ? undefined
    : 'Write 1.2 for that version or later, or [1.2,2) for an interval.';
}

interface ParameterProps {
  readonly label: string;
  readonly entry: mf.Entry;
  readonly name: string;
  readonly isRange?: boolean;
  readonly hint?: string;
  readonly write: Write;
}

export function ParameterField({ label, entry, name, isRange, hint, write }: ParameterProps): ReactNode {
  return (
    <TextField
      label={label}
      hint={hint}
      value={mf.parameterOf(entry, name)}
      placeholder={isRange ? 'Any' : '0.0.0'}
      check={isRange ? checkRange : checkVersion}
      keeps={mf.oneLine}
      onChange={(text) => write(mf.setParameter(entry, name, mf.oneLine(text) || undefined))}
    />
  );
}
