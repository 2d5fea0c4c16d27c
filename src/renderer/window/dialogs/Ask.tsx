import type { ReactElement } from 'react';
import type { Question } from '../../../protocol/interaction';
import { Modal, useClose } from './Modal';

export function Ask({ message, detail, buttons, focus = buttons.at(-1)?.id }: Question): ReactElement {
  const close = useClose();
  return (
    <Modal label={message} description={detail} className="wb-sheet">
      <h1>{message}</h1>
      {detail && <p className="wb-prose">{detail}</p>}
      <footer>
        {buttons.map(({ id, label }, index) => (
          <button
            key={id}
            type="button"
            className={index === buttons.length - 1 ? 'pn-primary' : undefined}
            data-autofocus={id === focus || undefined}
            onClick={() => close(id)}
          >
            {label}
          </button>
        ))}
      </footer>
    </Modal>
  );
}
