import { messages } from 'penumbra-rcp';
import { type FormEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from '../attempt';

export interface WizardStep {
  /** Shown if the wizard has several steps. */
  readonly title?: string;
  /** Only the current step is drawn, so keep what the user enters in the component that has the wizard. */
  readonly content: ReactNode;
  /** While this is `false`, the user cannot go on. */
  readonly complete?: boolean;
  /** Runs when the user goes on. If it gives a message or fails, the step stays and shows that. */
  validate?(): string | undefined | Promise<string | undefined>;
}

export interface WizardProps {
  /** At least one. The later steps may change with the answers to the earlier ones. */
  readonly steps: readonly WizardStep[];
  /** The label of the last step's button, if not Finish. */
  readonly finishLabel?: string;
  /** If it fails, the wizard stays and says why. */
  onFinish(): void | Promise<void>;
  onCancel(): void;
}

type Progress = 'ready' | 'working' | { readonly fault: string };

const CONTROLS = ':is(input, select, textarea, button, [tabindex]):not(:disabled)';

/** Leads through steps with Back, Next and Finish. With one step, it is a form with two buttons. */
export function Wizard({ steps, finishLabel, onFinish, onCancel }: WizardProps): ReactNode {
  const [wanted, setWanted] = useState<number>();
  const [progress, setProgress] = useState<Progress>('ready');
  const index = Math.min(wanted ?? 0, steps.length - 1);
  const { content, complete = true, validate } = steps[index]!;
  const isLast = index === steps.length - 1;
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const find = (selector: string): HTMLElement | null | undefined =>
      form.current?.querySelector<HTMLElement>(selector);
    if (wanted !== undefined)
      (find('[data-autofocus]') ?? find(`.pw-step ${CONTROLS}`) ?? find('[type=submit]'))?.focus();
  }, [wanted]);

  const goTo = (step: number): void => {
    setWanted(step);
    setProgress('ready');
  };
  const goOn = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (!complete || progress === 'working') return;
    const refused = findRefused(form.current!);
    if (refused) {
      refused.focus();
      // A field with a fault shows that itself.
      const label = refused.labels?.[0]?.textContent ?? '';
      return setProgress(
        refused.ariaInvalid === 'true' ? 'ready' : { fault: messages.get('wizard.missing', { label }) },
      );
    }
    setProgress('working');
    try {
      const fault = await validate?.();
      // The user may have cancelled meanwhile.
      if (!form.current) return;
      if (fault) return setProgress({ fault });
      if (!isLast) return goTo(index + 1);
      await onFinish();
      setProgress('ready');
    } catch (error) {
      setProgress({ fault: messageOf(error) });
    }
  };

  return (
    <form
      ref={form}
      className="pw-wizard"
      aria-busy={progress === 'working'}
      onSubmit={(event) => void goOn(event)}
      onInput={() => progress !== 'working' && setProgress('ready')}
    >
      {steps.length > 1 && (
        <ol className="pw-steps" aria-label={messages.get('wizard.steps')}>
          {steps.map(({ title }, at) => (
            <li key={at} aria-current={at === index ? 'step' : undefined}>
              {title}
            </li>
          ))}
        </ol>
      )}
      <div key={index} className="pw-step" role="group" aria-label={steps[index]!.title}>
        {content}
      </div>
      {typeof progress === 'object' && (
        <p className="pn-error" role="alert">
          {progress.fault}
        </p>
      )}
      <footer>
        {progress === 'working' && <progress aria-label={messages.get('wizard.working')} />}
        <button type="button" onClick={() => onCancel()}>
          {messages.get('wizard.cancel')}
        </button>
        {steps.length > 1 && (
          <button type="button" disabled={index === 0 || progress === 'working'} onClick={() => goTo(index - 1)}>
            {messages.get('wizard.back')}
          </button>
        )}
        <button type="submit" className="pn-primary" disabled={!complete}>
          {isLast ? (finishLabel ?? messages.get('wizard.finish')) : messages.get('wizard.next')}
        </button>
      </footer>
    </form>
  );
}

/** The first control that shows a fault, or is required and empty. */
function findRefused(form: HTMLFormElement): HTMLInputElement | HTMLSelectElement | undefined {
  const controls = form.querySelectorAll<HTMLInputElement | HTMLSelectElement>('input, select, textarea');
  return Array.from(controls).find((control) => {
    const shown = 'selectedOptions' in control ? control.selectedOptions[0]?.text : control.value;
    return control.ariaInvalid === 'true' || (control.ariaRequired === 'true' && !shown);
  });
}
