/** The widgets' fields, for forms that change a document as the user types and follow its being read-only. */
import * as form from 'penumbra.widgets.form';
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useContext, useState } from 'react';
import { faultOfText } from '../../common/text/xml-values';
import { ReadOnly } from './editing';

export interface TextFieldProps extends form.FieldProps {
  readonly value: string | undefined;
  readonly placeholder?: string;
  /**
   * Makes it a field of at least this many lines, in which Enter starts a new line. In any other field, Shift+Enter
   * does.
   */
  readonly lines?: number;
  readonly locked?: boolean;
  readonly autofocus?: boolean;
  /** Says why a text cannot be taken. Such a text stays in the field, and the value is as it was before the typing. */
  check?(text: string): string | undefined;
  /** What `value` will be once a text has been taken, if not the text itself. */
  keeps?(text: string): string;
  onChange(text: string): void;
  /** The user has emptied the field and left it. */
  onClear?(): void;
}

/** Every key changes the document at once, so there is nothing to apply or to lose. */
export function TextField(props: TextFieldProps): ReactNode {
  const { value = '', placeholder, lines, locked, autofocus, check, keeps = String, onChange, onClear } = props;
  const readOnly = useContext(ReadOnly) || locked;
  /** What the user has typed. It is shown only while the document still has the value that this typing led to. */
  const [typed, setTyped] = useState<{ text: string; value: string; before: string; fault?: string }>();
  const draft = typed?.value === value ? typed : undefined;

  const take = (text: string): void => {
    const fault = faultOfText(text) ?? check?.(text);
    const before = draft?.before ?? value;
    // The start of a refused text may already be in the document, as the 2.1 of 2.1-SNAPSHOT is. So the earlier value
    // is restored.
    const taken = fault ? before : text;
    const isNews = !fault || value !== before;
    const note = fault && `${fault} Until then, nothing changes.`;
    setTyped({ text, value: isNews ? keeps(taken) : value, before, fault: note });
    if (isNews) onChange(taken);
  };
  const leave = (): void => {
    if (!draft) return;
    if (!draft.fault) setTyped(undefined);
    if (value === '') onClear?.();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>): void => {
    if (isKey(event, 'Enter') && !lines) {
      event.preventDefault();
      event.currentTarget.form?.requestSubmit();
    } else if (isKey(event, 'Escape') && draft?.fault) {
      event.stopPropagation();
      setTyped(undefined);
    }
  };

  return (
    <form.Field
      {...props}
      fault={draft?.fault ?? props.fault}
      control={(control) => (
        <textarea
          {...control}
          rows={lines ?? 1}
          style={{ minHeight: `calc(${lines ?? 1}lh + 5px)` }}
          spellCheck={false}
          value={draft?.text ?? value}
          placeholder={placeholder}
          readOnly={readOnly}
          data-autofocus={autofocus}
          onChange={({ target }) => take(target.value)}
          onBlur={leave}
          onKeyDown={onKeyDown}
        />
      )}
    />
  );
}

export function ChoiceField<Value extends string | undefined>(props: form.ChoiceFieldProps<Value>): ReactNode {
  return <form.ChoiceField {...props} readOnly={useContext(ReadOnly)} />;
}

export function CheckField(props: form.CheckFieldProps): ReactNode {
  return <form.CheckField {...props} readOnly={useContext(ReadOnly)} />;
}
