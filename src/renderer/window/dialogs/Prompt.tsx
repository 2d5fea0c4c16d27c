import { type ReactElement, useId, useState } from 'react';
import type { TextRequest } from '../../../protocol/interaction';
import { messages } from '../../../protocol/messages';
import { Modal, useClose } from './Modal';

export function Prompt({ message, detail, value, ok, error }: TextRequest): ReactElement {
  const close = useClose();
  const [text, setText] = useState(value);
  const id = useId();
  const objection = text === value ? error : undefined;
  return (
    <Modal label={message} description={detail} className="wb-sheet">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          close(text);
        }}
      >
        <h1>{message}</h1>
        {detail && <p className="wb-prose">{detail}</p>}
        <input
          ref={selectAll}
          className="wb-field"
          aria-label={message}
          aria-invalid={objection !== undefined}
          aria-describedby={id}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <p id={id} role="alert" className="pn-error wb-objection">
          {objection}
        </p>
        <footer>
          <button type="button" onClick={() => close()}>
            {messages.get('frame.cancel')}
          </button>
          <button type="submit" className="pn-primary">
            {ok}
          </button>
        </footer>
      </form>
    </Modal>
  );
}

function selectAll(input: HTMLInputElement | null): void {
  input?.setSelectionRange(0, input.value.length);
}
