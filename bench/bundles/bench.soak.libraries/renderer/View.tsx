import { BALLAST, EDITION } from 'bench.soak.edition';
import { type ReactElement, useEffect, useState } from 'react';
import { styled } from 'styled-components';

const Note = styled.p`
  margin: ${BALLAST.length % 9}px;
`;

// Nothing here ends the worker.
const worker = new Worker(new URL('./echo.ts', import.meta.url), { type: 'module' });

export function View(): ReactElement {
  const [echo, setEcho] = useState('');
  useEffect(() => {
    worker.addEventListener('message', ({ data }) => setEcho(data));
    worker.postMessage(EDITION);
  }, []);
  return <Note className="bench-echo">{echo}</Note>;
}
