import { attempt } from 'penumbra.widgets';
import { type BundleInfo, platform, workbench } from 'penumbra-rcp';
import { type ReactNode, useId, useRef } from 'react';

export function BundleActions({ bundle: { id, location, state, builtIn } }: { bundle: BundleInfo }): ReactNode {
  const question = useRef<HTMLDialogElement>(null);
  const title = useId();
  const disabled = state === 'disabled';
  const remove = (): void => {
    question.current?.close();
    attempt(`remove ${id}`, platform.remove(location));
  };

  return (
    <div className="plugins-actions">
      {/* Disabling a part of the platform could take away the very view that enables it again. */}
      {(disabled || !builtIn) && (
        <button
          type="button"
          className={disabled ? 'pn-primary' : undefined}
          onClick={() => attempt(`${disabled ? 'enable' : 'disable'} ${id}`, platform.setEnabled(location, disabled))}
        >
          {disabled ? 'Enable' : 'Disable'}
        </button>
      )}
      <button type="button" disabled={disabled} onClick={() => attempt(`reload ${id}`, platform.reload(location))}>
        Reload
      </button>
      <button type="button" onClick={() => attempt(`reveal ${id}`, workbench.reveal(location))}>
        Reveal
      </button>
      {!builtIn && (
        <button type="button" onClick={() => question.current?.showModal()}>
          Remove…
        </button>
      )}
      <dialog
        ref={question}
        aria-labelledby={title}
        className="plugins-question"
        onKeyDown={(event) => event.stopPropagation()}
      >
        <h2 id={title}>Remove {id}?</h2>
        <p>It stops, and {location} goes to the trash.</p>
        <div className="plugins-actions">
          <button type="button" onClick={() => question.current?.close()}>
            Keep
          </button>
          <button type="button" className="pn-primary" onClick={remove}>
            Move to trash
          </button>
        </div>
      </dialog>
    </div>
  );
}
