/** React's production build has numbers in place of its messages. These are the ones that ordinary slips lead to. */
const MEANINGS: Readonly<Record<string, string>> = {
  31: 'An object was used as a child. Show one of its fields, or turn it into text',
  130: 'A tag names something that is no component. Check its import and its export',
  185: 'An effect sets state, which runs it again, without end',
  300: 'Fewer hooks were called than in the last render. Call none after a return or under a condition',
  301: 'State is set while rendering, without end. Set it in an event handler or an effect',
  310: 'More hooks were called than in the last render. Call none after a return or under a condition',
  311: 'Other hooks were called than in the last render. Call none after a return or under a condition',
  321: 'A hook was called outside a component',
  482: 'A component is async, or shows a promise. Await it in an effect, and keep the result in state',
};

/** Says in words what React reported, and adds the components to the stack, since it may hold only React's frames. */
export function explainReactError(error: unknown, componentStack = ''): unknown {
  const number = error instanceof Error && /^Minified React error #(\d+)/.exec(error.message)?.[1];
  if (!number) return error;
  const link = `https://react.dev/errors/${number}`;
  const explained = new Error(`${MEANINGS[number] ?? 'React refused it'} (${link})`, { cause: error });
  explained.stack = `Error: ${explained.message}${componentStack}`;
  return explained;
}
