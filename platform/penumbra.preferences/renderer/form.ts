import type { PreferenceValue } from 'penumbra-rcp';

/** What the form reads of a `<preference>` element and of its `<option>` children. */
export interface Declaration {
  readonly contributor: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  getChildren(): readonly Pick<Declaration, 'attributes'>[];
}

export interface Field {
  readonly id: string;
  readonly label: string;
  readonly category: string;
  readonly type: string;
  readonly description: string;
  /** The bounds of a number. */
  readonly min?: number;
  readonly max?: number;
  readonly default: PreferenceValue;
  readonly options: readonly { readonly value: string; readonly label: string }[];
}

/** Of two declarations with one id the first counts, as it does for `preferences.get`. A hidden one has no field. */
export function fieldsOf(declarations: readonly Declaration[], nameOf: (bundle: string) => string): Field[] {
  const fields = new Map<string, Field>();
  for (const declaration of declarations) {
    const {
      id = '',
      label = id,
      type = 'string',
      default: text = '',
      category,
      description = '',
      min,
      max,
    } = declaration.attributes;
    if (fields.has(id) || declaration.attributes.hidden === 'true') continue;
    fields.set(id, {
      id,
      label,
      type,
      category: category || nameOf(declaration.contributor),
      description,
      ...(type === 'number' && { min: min ? Number(min) : undefined, max: max ? Number(max) : undefined }),
      default: type === 'number' ? Number(text) : type === 'boolean' ? text.toLowerCase() === 'true' : text,
      options: declaration.getChildren().map(({ attributes: { value = '', label = value } }) => ({ value, label })),
    });
  }
  return [...fields.values()];
}

function describeRange(min?: string, max?: string): string | undefined {
  if (min && max) return `From ${min} to ${max}.`;
  return min ? `At least ${min}.` : max && `At most ${max}.`;
}

/** The value that typed text stands for. Throws if it stands for none; `preferences.set` checks the range. */
export function parseTyped({ type, label }: Pick<Field, 'type' | 'label'>, text: string): PreferenceValue {
  if (type !== 'number') return text;
  // Full-width digits are digits. A comma is refused: 1,500 means two things.
  const plain = text.normalize('NFKC').trim().replace('−', '-');
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw new RangeError(`${label} must be a number, such as 10 or 2.5.`);
}
