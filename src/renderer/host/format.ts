import { messageOf, stackOf } from '../../util/errors';

/** The line that `console.log` makes of its arguments, with the usual `%` placeholders. */
export function formatValues([first, ...rest]: unknown[]): string {
  const fill = (placeholder: string): string => {
    if (placeholder === '%%') return '%';
    if (rest.length === 0) return placeholder;
    const value = rest.shift();
    return placeholder === '%c' ? '' : textOf(value);
  };
  const head = typeof first === 'string' && rest.length > 0 ? first.replace(/%[%sdifoOc]/g, fill) : textOf(first);
  return [head, ...rest.map(textOf)].join(' ');
}

function textOf(value: unknown): string {
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name} ${messageOf([...value])}`;
  return stackOf(value) ?? messageOf(value);
}
