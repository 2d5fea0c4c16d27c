/** Copies values as they are at the moment of sending, and explains those that cannot cross to another process. */

export interface Snapshot {
  readonly values: unknown[];
  /** Roughly how many bytes the copy holds. */
  readonly size: number;
  /** Whether it holds nothing but primitives, arrays and plain objects. Anything else is shared, not copied. */
  readonly plain: boolean;
}

/** Shallow events, by far the commonest, are copied without keeping track of what has been seen. */
const UNTRACKED_OBJECTS = 2;

export function snapshot(values: unknown[]): Snapshot {
  let size = 0;
  let plain = true;
  let untracked = UNTRACKED_OBJECTS;
  let seen: Map<object, unknown> | undefined;

  const copy = (value: unknown): unknown => {
    size += typeof value === 'string' ? 16 + value.length : 16;
    if (typeof value === 'function' || typeof value === 'symbol') plain = false;
    if (typeof value !== 'object' || value === null) return value;
    const isArray = Array.isArray(value);
    if (!isArray && Object.getPrototypeOf(value) !== Object.prototype) {
      plain = false;
      size += sizeOfOpaque(value);
      return value;
    }
    if (seen?.has(value)) return seen.get(value);
    if (!seen && untracked-- <= 0) return undefined;
    const result = (isArray ? value.slice() : { ...value }) as Record<string, unknown>;
    seen?.set(value, result);
    if (isArray) for (let index = 0; index < value.length; index++) result[index] = copy(value[index]);
    else for (const key in result) result[key] = copy(result[key]);
    return result;
  };

  let result = copy(values);
  if (untracked < 0) {
    size = 0;
    seen = new Map();
    result = copy(values);
  }
  return { values: result as unknown[], size, plain };
}

function sizeOfOpaque(value: object, seen = new Set<object>()): number {
  if (seen.has(value)) return 0;
  seen.add(value);
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value.byteLength;
  let size = 16;
  for (const [, part] of partsOf(value)) {
    if (typeof part === 'object' && part !== null) size += sizeOfOpaque(part, seen);
    else size += typeof part === 'string' ? 16 + part.length : 16;
  }
  return size;
}

/** The error to give for values that a structured clone refuses, naming the first part at fault. */
export function findUncloneable(what: string, values: readonly unknown[]): TypeError | undefined {
  const seen = new Set<unknown>();
  const find = (value: unknown, path: string): string | undefined => {
    if (seen.has(value) || isCloneable(value)) return undefined;
    seen.add(value);
    if (typeof value !== 'object' || value === null) return `${path} is a ${typeof value}`;
    const parts = partsOf(value);
    for (const [step, part] of parts) {
      const found = find(part, path + step);
      if (found) return found;
    }
    const isOnlyPartOfACycle = parts.some(([, part]) => seen.has(part));
    return isOnlyPartOfACycle ? undefined : `${path} is a ${value.constructor?.name ?? 'special object'}`;
  };
  const culprit = values.map((value, index) => find(value, values.length > 1 ? `value${index + 1}` : 'value'));
  const detail = culprit.find(Boolean);
  if (!detail) return undefined;
  return new TypeError(`${what} cannot cross to another process: ${detail}. Send plain data instead.`);
}

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

function partsOf(value: object): [step: string, part: unknown][] {
  if (value instanceof Map) return [...value].flatMap(([key, item]) => partsOf({ key, item }));
  if (value instanceof Set || Array.isArray(value)) return Array.from(value, (item, index) => [`[${index}]`, item]);
  return Object.entries(value).map(([key, item]) => [`.${key}`, item]);
}
