import { type ReactElement, type ReactNode, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import { useWorkbench, type Workbench } from '../workbench';

interface ModalProps {
  readonly label: string;
  readonly className: string;
  readonly children: ReactNode;
}

/** Closes the open dialog at once, so that the focus is back where it was before anything else runs. */
export function closeDialog({ dialog }: Workbench): void {
  flushSync(() => dialog.set(undefined));
}

/** Holds the focus until Escape or a click outside closes it. The first control in it gets the focus. */
export function Modal({ label, className, children }: ModalProps): ReactElement {
  const workbench = useWorkbench();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className="wb-dialog"
      aria-label={label}
      onCancel={() => closeDialog(workbench)}
      onClick={({ target }) => target === ref.current && closeDialog(workbench)}
    >
      <div className={className}>{children}</div>
    </dialog>
  );
}
