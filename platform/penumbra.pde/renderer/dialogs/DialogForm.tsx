import { messageOf } from 'penumbra.widgets';
import { type FormEvent, type ReactNode, useState } from 'react';
import '../form/form.css';

export interface DialogFormProps<Result> {
  readonly ok: string;
  readonly children: ReactNode;
  /** Without it, the form is not complete. If it fails, the dialog stays open and says why. */
  finish?(): Result | Promise<Result>;
  close(result?: Result): void;
}

export function DialogForm<Result>({ ok, children, finish, close }: DialogFormProps<Result>): ReactNode {
  const [state, setState] = useState<'ready' | 'working' | { failure: string }>('ready');
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (!finish || state === 'working') return;
    setState('working');
    try {
      close(await finish());
    } catch (error) {
      setState({ failure: messageOf(error) });
    }
  };
  return (
    <form
      className="pde-dialog"
      onSubmit={(event) => void submit(event)}
      onInput={() => state !== 'working' && setState('ready')}
    >
      {children}
      {typeof state === 'object' && (
        <p className="pn-error" role="alert">
          {state.failure}
        </p>
      )}
      <footer>
        <button type="button" onClick={() => close()}>
          Cancel
        </button>
        <button type="submit" className="pn-primary" disabled={!finish}>
          {ok}
        </button>
      </footer>
    </form>
  );
}

export function Preview({ path, text }: { path: string; text: string | undefined }): ReactNode {
  return (
    <>
      <p className="pn-mono">{path}</p>
      <pre className="pde-preview" role="region" aria-label="Preview" tabIndex={0}>
        {text}
      </pre>
    </>
  );
}
