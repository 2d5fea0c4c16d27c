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

/** A class with this member is of no use without its process, although it has data that would be copied. */
export const STAYS_IN_PROCESS = Symbol('stays in its process');

/** What a structured clone copies whole, without looking at properties. */
const COPIED_WHOLE = /^\[object (Date|RegExp|Error|DOMException|(Shared)?ArrayBuffer|Boolean|Number|String|BigInt)\]$/;

/**
 * The objects that a structured clone would empty without a word, because all their state is private: a URL, an
 * `AbortSignal`, or an instance with nothing but `#` fields.
 */
export function findHollow(values: readonly unknown[]): object[] {
  const hollow: object[] = [];
  const found = new Set<object>([values]);
  const add = (value: unknown): void => void (typeof value === 'object' && value !== null && found.add(value));
  for (const object of found) {
    if (Array.isArray(object) || object instanceof Set) object.forEach(add);
    else if (object instanceof Map) object.forEach((item, key) => (add(key), add(item)));
    else if (isPlain(object)) for (const key in object) add(object[key as keyof object]);
    else if (isCopiedWhole(object)) continue;
    else if (isHollow(object)) hollow.push(object);
    else Object.values(object).forEach(add);
  }
  return hollow;
}

/** Throws unless the values would arrive with their content. */
export function refuseHollow(what: string, values: readonly unknown[]): void {
  if (findHollow(values).length > 0) throw findUncloneable(what, values) ?? new TypeError(`${what} cannot be copied`);
}

/** Copies the values as a structured clone would, with some objects replaced wherever they stand. */
export function replaceIn(values: unknown[], replacements: ReadonlyMap<object, object>): unknown[] {
  const copies = new Map(replacements);
  const copy = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (isCopiedWhole(value)) return value;
    const made = value instanceof Map ? new Map() : value instanceof Set ? new Set() : Array.isArray(value) ? [] : {};
    copies.set(value, made);
    if (made instanceof Map) (value as typeof made).forEach((item, key) => made.set(copy(key), copy(item)));
    else if (made instanceof Set) (value as typeof made).forEach((item) => made.add(copy(item)));
    else {
      // Defined and not assigned, since a key may be `__proto__`.
      const open = { enumerable: true, writable: true, configurable: true };
      for (const [key, item] of Object.entries(value)) Object.defineProperty(made, key, { ...open, value: copy(item) });
    }
    return made;
  };
  return copy(values) as unknown[];
}

/** Also true for an object literal from another realm, such as a frame. */
function isPlain(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

function isCopiedWhole(object: object): boolean {
  return ArrayBuffer.isView(object) || COPIED_WHOLE.test(Object.prototype.toString.call(object));
}

/** An instance of a class without any members has nothing to lose. */
function isHollow(object: object): boolean {
  if (STAYS_IN_PROCESS in object || object instanceof AbortSignal) return true;
  return Object.keys(object).length === 0 && Reflect.ownKeys(Object.getPrototypeOf(object)).length > 1;
}

/** The error to give for values that a structured clone refuses or empties, naming the first piece at fault. */
export function findUncloneable(what: string, values: readonly unknown[]): TypeError | undefined {
  const seen = new Set<unknown>();
  const find = (value: unknown, path: string): string | undefined => {
    if (seen.has(value) || isCloneable(value)) return undefined;
    seen.add(value);
    if (typeof value !== 'object' || value === null) return `${path} is a ${typeof value}`;
    const kind = `${path} is ${withArticle(value.constructor?.name ?? 'special object')}`;
    if (STAYS_IN_PROCESS in value) return kind;
    const parts = partsOf(value);
    for (const [step, part] of parts) {
      const found = find(part, path + step);
      if (found) return found;
    }
    const isOnlyPartOfACycle = parts.some(([, part]) => seen.has(part));
    return isOnlyPartOfACycle ? undefined : kind;
  };
  const culprit = values.map((value, index) => find(value, values.length > 1 ? `value${index + 1}` : 'value'));
  const detail = culprit.find(Boolean);
  if (!detail) return undefined;
  return new TypeError(`${what} cannot cross to another process: ${detail}. Send plain data instead.`);
}

function withArticle(noun: string): string {
  return `${/^[AEIO]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return findHollow([value]).length === 0;
  } catch {
    return false;
  }
}

function partsOf(value: object): [step: string, part: unknown][] {
  if (value instanceof Map) return [...value].flatMap(([key, item]) => partsOf({ key, item }));
  if (value instanceof Set || Array.isArray(value)) return Array.from(value, (item, index) => [`[${index}]`, item]);
  return Object.entries(value).map(([key, item]) => [`.${key}`, item]);
}
