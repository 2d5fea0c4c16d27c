import type { ElementData } from '../../protocol/contribution';
import { type Explanation, quote } from '../descriptors/problems';

/** What a schema cannot say of a `<preference>`: that its bounds are numbers, and that its default is allowed. */
export function checkPreference({ attributes, children }: ElementData): [attribute: string, Explanation] | undefined {
  const refuse = (attribute: string, wanted: string): [string, Explanation] => [
    attribute,
    {
      code: 'invalid-value',
      message: `"${attribute}" of <preference> is ${quote(attributes[attribute] ?? '')}, but must be ${wanted}.`,
      remedy: 'Correct it. Until then the preference is withheld.',
    },
  ];
  const { type, default: value = '', min, max } = attributes;
  if (type === 'boolean') return /^(true|false)$/i.test(value) ? undefined : refuse('default', '"true" or "false"');
  if (type === 'choice') {
    const isOffered = children.some((option) => option.attributes.value === value);
    return isOffered ? undefined : refuse('default', 'the value of one of its <option> elements');
  }
  if (type !== 'number') return undefined;
  const notNumber = ['default', 'min', 'max'].find((name) => !Number.isFinite(Number(attributes[name] ?? 0)));
  if (notNumber) return refuse(notNumber, 'a number');
  if (min && Number(value) < Number(min)) return refuse('default', `at least ${min}`);
  return max && Number(value) > Number(max) ? refuse('default', `at most ${max}`) : undefined;
}
