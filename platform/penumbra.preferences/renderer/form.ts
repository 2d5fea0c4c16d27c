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

/** Nothing if the text is no number. What could mean two numbers is none: 1,500 in English, or 1.500 in German. */
export function parseNumber(text: string, locale: string): number | undefined {
  // Full-width digits are digits.
  const typed = text.normalize('NFKC').trim().replace('−', '-');
  const hasComma = decimalSignOf(locale) === ',';
  if (hasComma && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(typed)) return undefined;
  const plain = hasComma ? typed.replace(',', '.') : typed;
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : undefined;
}

/** With all its digits, as `parseNumber` reads it. */
export function formatNumber(value: number, locale: string): string {
  return String(value).replace('.', decimalSignOf(locale));
}

function decimalSignOf(locale: string): ',' | '.' {
  return (0.5).toLocaleString(locale).includes(',') ? ',' : '.';
}
