import { Wizard } from 'penumbra.widgets.form';
import type { ReactNode } from 'react';
import '../form/form.css';

export interface DialogFormProps<Result> {
  readonly ok: string;
  readonly children: ReactNode;
  /** Without it, the form is not complete. If it fails, the dialog stays open and says why. */
  finish?(): Result | Promise<Result>;
  close(result?: Result): void;
}

export function DialogForm<Result>({ ok, children, finish, close }: DialogFormProps<Result>): ReactNode {
  return (
    <Wizard
      steps={[{ content: children, complete: finish !== undefined }]}
      finishLabel={ok}
      onFinish={async () => close(await finish?.())}
      onCancel={close}
    />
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
