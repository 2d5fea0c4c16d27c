import { messageOf } from 'penumbra.widgets';
import { preferences, type PreferenceValue } from 'penumbra-rcp';
import { isKey, usePreference } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useId, useState } from 'react';
import { type Field, parseTyped } from './form';

/** A choice applies at once; typed text on Enter or on leaving the field. Refused text stays, to be corrected. */
export function FieldRow({ field, onVisit }: { field: Field; onVisit(): void }): ReactNode {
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
        <label htmlFor={id} title={field.id}>
          {field.label}
        </label>
        <div id={`${id}-help`} className="preferences-help">
          <div className="pn-muted">{field.description}</div>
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
            value={draft ?? String(value)}
            onChange={({ target }) => setDraft(target.value)}
            onKeyDown={onKeyDown}
            onBlur={applyDraft}
          />
        )}
        {modified && (
          <button type="button" className="pn-link" aria-label={`Reset ${field.label}`} onClick={reset}>
            Reset
          </button>
        )}
      </div>
    </div>
  );
}
