/** The rows of a form: a label, a control, and what there is to say about it. */
import { type ChangeEvent, type ReactNode, useId } from 'react';

export interface FieldProps {
  readonly label: string;
  /** Marks the label. A wizard does not go on while the field is empty. */
  readonly required?: boolean;
  readonly readOnly?: boolean;
  readonly hint?: string;
  /** What is wrong with the value. A wizard does not go on while there is a fault. */
  readonly fault?: string;
  /** Buttons beside the control, such as Browse. */
  readonly children?: ReactNode;
}

/** What ties a control to its label, hint and fault. */
export interface ControlAttributes {
  readonly id: string;
  readonly 'aria-describedby': string;
  readonly 'aria-invalid': boolean;
  readonly 'aria-required'?: boolean;
}

/** A row for a control of your own, which takes the attributes that it is given. */
export function Field(props: FieldProps & { control(attributes: ControlAttributes): ReactNode }): ReactNode {
  const { label, required, hint, fault, children, control } = props;
  const id = useId();
  return (
    <div
      className="pw-field"
      role={children ? 'group' : undefined}
      aria-labelledby={children ? `${id}-label` : undefined}
    >
      <span className="pw-label" data-required={required}>
        <label id={`${id}-label`} htmlFor={id}>
          {label}
        </label>
      </span>
      <div className="pw-control">
        {control({ id, 'aria-describedby': `${id}-note`, 'aria-invalid': Boolean(fault), 'aria-required': required })}
        {children && <div className="pw-buttons">{children}</div>}
      </div>
      <div id={`${id}-note`} className="pw-note">
        <div className="pn-error" aria-live="polite">
          {fault}
        </div>
        {hint && (
          <div className="pw-hint pn-muted" title={hint}>
            {hint}
          </div>
        )}
      </div>
    </div>
  );
}

export interface TextFieldProps extends FieldProps {
  readonly value: string;
  readonly type?: 'text' | 'password' | 'number' | 'date';
  readonly placeholder?: string;
  /** Makes it a field of at least this many lines. */
  readonly lines?: number;
  onChange(text: string): void;
}

export function TextField({ value, type, placeholder, lines, onChange, ...field }: TextFieldProps): ReactNode {
  const own = {
    value,
    placeholder,
    readOnly: field.readOnly,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => onChange(target.value),
  };
  return (
    <Field
      {...field}
      control={(attributes) =>
        lines ? (
          <textarea {...attributes} {...own} rows={lines} style={{ minHeight: `calc(${lines}lh + 5px)` }} />
        ) : (
          <input {...attributes} {...own} type={type} step={type === 'number' ? 'any' : undefined} />
        )
      }
    />
  );
}

export interface ChoiceFieldProps<Value> extends FieldProps {
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, label: string])[];
  onChange(value: Value): void;
}

/** A value that is not among the options is shown too. */
export function ChoiceField<Value extends string | undefined>(props: ChoiceFieldProps<Value>): ReactNode {
  const { value, options, onChange, ...field } = props;
  const all = options.some(([one]) => one === value) ? options : [...options, [value, value ?? ''] as const];
  return (
    <Field
      {...field}
      control={(attributes) => (
        <select
          {...attributes}
          disabled={field.readOnly}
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

export interface CheckFieldProps {
  readonly label: string;
  readonly checked: boolean;
  readonly readOnly?: boolean;
  onChange(checked: boolean): void;
}

export function CheckField({ label, checked, readOnly, onChange }: CheckFieldProps): ReactNode {
  return (
    <label className="pw-check-field">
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
