import { messageOf } from 'penumbra.widgets.internal';
import { messages, preferences, type PreferenceValue } from 'penumbra-rcp';
import { isKey, usePreference } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useId, useState } from 'react';
import { type Field, formatNumber, parseNumber } from './form';

interface Props {
  readonly field: Field;
  readonly showsId: boolean;
  onVisit(): void;
}

/** A choice applies at once; typed text on Enter or on leaving the field. Refused text stays, to be corrected. */
export function FieldRow({ field, showsId, onVisit }: Props): ReactNode {
  const id = useId();
  const value = usePreference(field.id);
  const [draft, setDraft] = useState<string>();
  const [error, setError] = useState<string>();

  const apply = async (read: () => PreferenceValue | undefined): Promise<void> => {
    try {
      await preferences.set(field.id, read());
      // What was typed in the meantime is a new draft.
      setDraft((latest) => (latest === draft ? undefined : latest));
      setError(undefined);
    } catch (cause) {
      setError(messageOf(cause));
    }
  };
  const applyDraft = (): void => void (draft !== undefined && apply(() => parseTyped(field, draft)));
  // A field that is unmounted, as on quitting, hears no blur, and neither does one whose page is reloaded.
  const leave = useEffectEvent(applyDraft);
  useEffect(() => {
    const onUnload = (): void => leave();
    addEventListener('beforeunload', onUnload);
    return () => {
      removeEventListener('beforeunload', onUnload);
      leave();
    };
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (isKey(event, 'Enter')) applyDraft();
    if (!isKey(event, 'Escape')) return;
    setDraft(undefined);
    setError(undefined);
  };
  const reset = (): void => {
    document.getElementById(id)?.focus();
    void apply(() => undefined);
  };

  const shared = { id, 'aria-describedby': `${id}-help`, 'aria-invalid': error !== undefined };
  const modified = !Object.is(value, field.default);
  return (
    <div className="preferences-field" data-modified={modified} onFocus={onVisit} onPointerDown={onVisit}>
      <div>
        <label htmlFor={id} title={showsId ? field.id : undefined}>
          {field.label}
        </label>
        <div id={`${id}-help`} className="preferences-help">
          <div className="pn-muted">{[field.description, describeRange(field)].filter(Boolean).join(' ')}</div>
          {error && (
            <div role="alert" className="pn-error">
              {error}
            </div>
          )}
        </div>
      </div>
      <div className="preferences-control">
        {field.type === 'boolean' && (
          <input {...shared} type="checkbox" checked={value === true} onChange={() => apply(() => !value)} />
        )}
        {field.type === 'choice' && (
          <select {...shared} value={String(value)} onChange={({ target: { value: chosen } }) => apply(() => chosen)}>
            {field.options.map((option, index) => (
              <option key={index} value={option.value}>
                {option.label}
              </option>
            ))}
          </select>
        )}
        {(field.type === 'string' || field.type === 'number') && (
          <input
            {...shared}
            inputMode={field.type === 'number' ? 'decimal' : 'text'}
            value={draft ?? (typeof value === 'number' ? show(value) : String(value))}
            onChange={({ target }) => setDraft(target.value)}
            onKeyDown={onKeyDown}
            onBlur={applyDraft}
          />
        )}
        {modified && (
          <button
            type="button"
            className="pn-link"
            aria-label={messages.get('resetField', { label: field.label })}
            onClick={reset}
          >
            {messages.get('reset')}
          </button>
        )}
      </div>
    </div>
  );
}

function show(value: number): string {
  return formatNumber(value, messages.locale);
}

function describeRange({ min, max }: Field): string | undefined {
  if (min === undefined) return max === undefined ? undefined : messages.get('atMost', { max: show(max) });
  if (max === undefined) return messages.get('atLeast', { min: show(min) });
  return messages.get('between', { min: show(min), max: show(max) });
}

/** The value that typed text stands for. Throws if it stands for none that the field allows. */
function parseTyped({ type, label, min = -Infinity, max = Infinity }: Field, text: string): PreferenceValue {
  if (type !== 'number') return text;
  const value = parseNumber(text, messages.locale);
  if (value === undefined || !Number.isFinite(value)) throw new RangeError(messages.get('notNumber', { label }));
  if (value < min) throw new RangeError(messages.get('tooSmall', { label, min: show(min) }));
  if (value > max) throw new RangeError(messages.get('tooLarge', { label, max: show(max) }));
  return value;
}
