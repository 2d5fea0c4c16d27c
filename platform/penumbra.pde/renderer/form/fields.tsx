/** The rows of a form: a label, a control, and what there is to say about it. */
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useContext, useId, useState } from 'react';
import { faultOfText } from '../../common/text/xml-values';
import { ReadOnly } from './editing';

export interface RowProps {
  readonly label: string;
  readonly required?: boolean;
  readonly hint?: string;
  /** What is wrong with the value. */
  readonly fault?: string;
  /** Buttons beside the control. */
  readonly children?: ReactNode;
}

interface ControlProps {
  readonly id: string;
  readonly 'aria-describedby': string;
  readonly 'aria-invalid': boolean;
  readonly 'aria-required'?: boolean;
}

function Row({
  label,
  required,
  hint,
  fault,
  children,
  control,
}: RowProps & { control(props: ControlProps): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div
      className="pde-row"
      role={children ? 'group' : undefined}
      aria-labelledby={children ? `${id}-label` : undefined}
    >
      <span className="pde-label" data-required={required}>
        <label id={`${id}-label`} htmlFor={id}>
          {label}
        </label>
      </span>
      <div className="pde-control">
        {control({ id, 'aria-describedby': `${id}-note`, 'aria-invalid': Boolean(fault), 'aria-required': required })}
        {children && <div className="pde-buttons">{children}</div>}
      </div>
      <div id={`${id}-note`} className="pde-note">
        <div className="pn-error" aria-live="polite">
          {fault}
        </div>
        {hint && (
          <div className="pde-clamped pn-muted" title={hint}>
            {hint}
          </div>
        )}
      </div>
    </div>
  );
}

export interface TextFieldProps extends RowProps {
  readonly value: string | undefined;
  readonly placeholder?: string;
  /** With this many lines at least, and Enter starts another. In any other field, Shift+Enter does. */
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
  /** It is shown for as long as the document has the value that it stands for. */
  const [typed, setTyped] = useState<{ text: string; value: string; before: string; fault?: string }>();
  const draft = typed?.value === value ? typed : undefined;

  const take = (text: string): void => {
    const fault = faultOfText(text) ?? check?.(text);
    const before = draft?.before ?? value;
    // The first keys of a refused text may have been taken, as the 2.1 of 2.1-SNAPSHOT. They are taken back.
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
    <Row
      {...props}
      fault={draft?.fault ?? props.fault}
      control={(control) => (
        <textarea
          {...control}
          rows={lines ?? 1}
          style={{ '--pde-lines': lines } as object}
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

export interface ChoiceFieldProps<Value> extends RowProps {
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, label: string])[];
  onChange(value: Value): void;
}

/** A value that is not among the options is shown too. */
export function ChoiceField<Value extends string | undefined>(props: ChoiceFieldProps<Value>): ReactNode {
  const { value, options, onChange } = props;
  const readOnly = useContext(ReadOnly);
  const all = options.some(([one]) => one === value) ? options : [...options, [value, value ?? ''] as const];
  return (
    <Row
      {...props}
      control={(control) => (
        <select
          {...control}
          disabled={readOnly}
          value={all.findIndex(([one]) => one === value)}
          onChange={({ target }) => onChange(all[target.selectedIndex]![0])}
        >
          {all.map(([, label], index) => (
            <option key={index} value={index}>
              {label}
            </option>
          ))}
        </select>
      )}
    />
  );
}

export function CheckField({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  const readOnly = useContext(ReadOnly);
  return (
    <label className="pde-check">
      <input
        type="checkbox"
        checked={checked}
        disabled={readOnly}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}
