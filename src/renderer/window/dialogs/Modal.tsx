import {
  createContext,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useContext,
  useEffectEvent,
  useLayoutEffect,
  useRef,
} from 'react';
import { flushSync } from 'react-dom';
import { isKey } from '../../host/is-key';
import type { Dialog } from '../../model/dialogs';
import { useDialogs } from '../provided';
import { useCell } from '../useCell';
import { suspendAround } from './suspend';

interface ModalProps {
  readonly label: string;
  readonly description?: string;
  readonly className: string;
  /** Whether a click outside the dialog cancels it. */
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
  const isCovered = useLaterDialogs().some(({ kind }) => kind === 'component');
  useLayoutEffect(() => {
    // A native dialog would lie above a bundle's, so it steps aside until that is closed.
    const dialog = isCovered ? null : ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => void (dialog && closeAndResume(dialog));
  }, [isCovered]);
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

/**
 * A modal dialog for a bundle's controls. Libraries draw their drop-down lists at the end of `<body>`, where a native modal
 * dialog would cover them and make them inert.
 */
export function ModalWithPopups({
  label,
  className,
  children,
}: Omit<ModalProps, 'description' | 'isLight'>): ReactElement {
  const close = useClose();
  const ref = useRef<HTMLDialogElement>(null);
  const isTopmost = useLaterDialogs().length === 0;
  const cancel = useEffectEvent((event: KeyboardEvent) => {
    const dialog = ref.current;
    const focused = event.target as Node;
    // In a pop-up, Escape is the pop-up's.
    const isOurs = dialog?.contains(focused) || focused.contains(dialog);
    if (isTopmost && isOurs && !event.defaultPrevented && isKey(event, 'Escape')) close();
  });
  useLayoutEffect(() => {
    const dialog = ref.current!;
    const { activeElement: opener, defaultView } = dialog.ownerDocument;
    const listening = new AbortController();
    defaultView?.addEventListener('keydown', (event) => cancel(event), { signal: listening.signal });
    dialog.show();
    const resume = suspendAround(dialog.parentElement!);
    return () => {
      listening.abort();
      resume();
      // The browser would not give the focus back from a pop-up.
      (opener as HTMLElement | null)?.focus({ preventScroll: true });
      closeAndResume(dialog);
    };
  }, []);
  const keepFocus = (event: MouseEvent): void => void (event.target === event.currentTarget && event.preventDefault());
  return (
    <div className="wb-backdrop" onMouseDown={keepFocus}>
      <dialog ref={ref} className="wb-dialog" aria-label={label} aria-modal="true">
        <div className={className}>{children}</div>
      </dialog>
    </div>
  );
}

/** The dialogs that were opened after the calling component's dialog, in the same window. */
function useLaterDialogs(): Dialog[] {
  const own = useContext(DialogProvider);
  return useCell(useDialogs().all).filter(({ id, window }) => own && window === own.window && id > own.id);
}

/** The browser gives the focus back, but not the caret that a click in the dialog took. Typing would then do nothing. */
function closeAndResume(dialog: HTMLDialogElement): void {
  dialog.close();
  const field = dialog.ownerDocument.activeElement as HTMLElement | null;
  if (!field?.matches('input, textarea')) return;
  field.blur();
  field.focus({ preventScroll: true });
}
