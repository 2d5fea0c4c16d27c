import { usePublishSelection, useViewState } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';

interface KeptProps<State> {
  /** The key in the view's state. Without one, the state lasts only as long as the component, as in a dialog. */
  readonly name: string | undefined;
  readonly initial: State;
  children(state: State, setState: (next: State) => void): ReactNode;
}

export function Kept<State>({ name, ...props }: KeptProps<State>): ReactNode {
  return name === undefined ? <InMemory {...props} /> : <InView name={name} {...props} />;
}

function InMemory<State>({ initial, children }: Omit<KeptProps<State>, 'name'>): ReactNode {
  return children(...useState(initial));
}

function InView<State>({ name, initial, children }: KeptProps<State> & { name: string }): ReactNode {
  return children(...useViewState(name, initial));
}

/** This is a component and not a hook, so that a widget can leave it out. The widget then also works outside a view. */
export function Published({ kind, items }: { kind: string | undefined; items: readonly unknown[] }): null {
  usePublishSelection(kind === undefined || items.length === 0 ? undefined : { kind, items });
  return null;
}
