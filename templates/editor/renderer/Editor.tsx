import { useDocument } from 'penumbra-rcp/react';
import type { ReactElement } from 'react';

/** Try it with File > New Document. The workbench saves, undoes, marks the tab and keeps what is unsaved. */
export function Editor(): ReactElement {
  const { text, setText, readOnly } = useDocument();
  return (
    <textarea
      aria-label="__NAME__"
      data-autofocus
      readOnly={readOnly}
      value={text}
      onChange={(event) => setText(event.target.value)}
    />
  );
}
