import type { ComponentType } from 'react';

/** Throws unless what a bundle exports under `className` is a component. */
export function asComponent<Props = object>(exported: unknown, className: string | undefined): ComponentType<Props> {
  // `memo` and `lazy` make objects.
  if (typeof exported === 'function' || '$$typeof' in Object(exported)) return exported as ComponentType<Props>;
  throw new TypeError(`${className} is not a React component`);
}
