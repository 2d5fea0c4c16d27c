import {
  createContext,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useContext,
  useLayoutEffect,
  useRef,
} from 'react';
import { flushSync } from 'react-dom';
import type { Dialog } from '../../model/dialogs';

interface ModalProps {
  readonly label: string;
  readonly description?: string;
  readonly className: string;
  /** Whether a click outside closes it. Not for a dialog that waits for an answer. */
  readonly isLight?: boolean;
  readonly children: ReactNode;
}

export const DialogProvider = createContext<Dialog | undefined>(undefined);

/** Closes the dialog at once, so that the focus is back where it was before anything else runs. */
export function useClose(): (answer?: unknown) => void {
  const dialog = useContext(DialogProvider);
  return (answer) => flushSync(() => dialog?.close(answer));
}

/** Holds the focus until it is closed. The element with `data-autofocus` gets the focus, or else the first control. */
export function Modal({ label, description, className, isLight, children }: ModalProps): ReactElement {
  const close = useClose();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => void (dialog && closeAndResume(dialog));
  }, []);
  const dismiss = ({ target }: MouseEvent): void => void (isLight && target === ref.current && close());
  return (
    <dialog
      ref={ref}
      className="wb-dialog"
      aria-label={label}
      aria-description={description}
      onCancel={({ target }) => target === ref.current && close()}
      onClick={dismiss}
    >
      <div className={className}>{children}</div>
    </dialog>
  );
}

/** The browser gives the focus back, but not the caret that a click in the dialog took. Typing would then do nothing. */
function closeAndResume(dialog: HTMLDialogElement): void {
  dialog.close();
  const field = dialog.ownerDocument.activeElement as HTMLElement | null;
  if (!field?.matches('input, textarea')) return;
  field.blur();
  field.focus({ preventScroll: true });
}
