import type { ElementData } from '../../protocol/contribution';
import { invalidValue, type Objection } from './report';

/** Checks what the schema of `<preference>` cannot: that its bounds are numbers, and that its default is allowed. */
export function checkPreference(element: ElementData): Objection | undefined {
  const { attributes } = element;
  const refuse = (attribute: string, wanted: string): Objection =>
    invalidValue(element, attribute, wanted, 'Correct it. Until then the preference is withheld.');
  const notNumber =
    attributes.type === 'number' && ['default', 'min', 'max'].find((name) => !isNumber(attributes[name]));
  if (notNumber) return refuse(notNumber, 'a number');
  const wanted = faultOfDefault(element, attributes.default ?? '');
  return wanted ? refuse('default', wanted) : undefined;
}

/** If `value` is not allowed as the default of this preference, says what is allowed. */
export function faultOfDefault(
  { attributes: { type, min, max }, children }: ElementData,
  value: string,
): string | undefined {
  if (type === 'boolean') return /^(true|false)$/i.test(value) ? undefined : '"true" or "false"';
  if (type === 'choice') {
    const isOffered = children.some((option) => option.attributes.value === value);
    return isOffered ? undefined : 'the value of one of its <option> elements';
  }
  if (type !== 'number') return undefined;
  if (!isNumber(value)) return 'a number';
  if (min && Number(value) < Number(min)) return `at least ${min}`;
  return max && Number(value) > Number(max) ? `at most ${max}` : undefined;
}

function isNumber(text: string | undefined): boolean {
  return Number.isFinite(Number(text ?? 0));
}
