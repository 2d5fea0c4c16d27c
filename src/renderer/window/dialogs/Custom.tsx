import { type ComponentType, type ReactElement, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { DialogProps } from '../../../api';
import type { ComponentRequest } from '../../model/dialogs';
import { explainReactError } from '../react-errors';
import { useStylesFor } from '../provided';
import { ModalWithPopups, useClose } from './Modal';

const CONTROLS = 'input, select, textarea, button, [tabindex]';

/** Draws a bundle's component in a React root of its own, so that nothing it throws can reach the workbench. */
export function Custom({ title, bundle, component, input, fail }: ComponentRequest): ReactElement {
  const stylesFor = useStylesFor();
  const place = useRef<HTMLDivElement>(null);
  const close = useEffectEvent(useClose());
  useLayoutEffect(() => {
    const container = place.current!;
    const Content = component as ComponentType<DialogProps<unknown>>;
    const root = createRoot(container, {
      onUncaughtError: (error, { componentStack }) => fail(explainReactError(error, componentStack)),
    });
    // React cannot work on one root while it works on another.
    queueMicrotask(() => {
      flushSync(() => root.render(<Content input={input} close={(result) => queueMicrotask(() => close(result))} />));
      const wanted = container.querySelector<HTMLElement>('[data-autofocus]');
      if (wanted || !container.contains(container.ownerDocument.activeElement))
        (wanted ?? container.querySelector<HTMLElement>(CONTROLS))?.focus();
    });
    return () => queueMicrotask(() => root.unmount());
  }, [component, input, fail]);
  return (
    <ModalWithPopups label={title} className="wb-sheet wb-custom">
      <h1>{title}</h1>
      <div ref={place} data-styles={stylesFor(bundle)} />
    </ModalWithPopups>
  );
}
