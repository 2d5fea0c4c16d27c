/** Checks on the shape of values that come from another process or from a stored file. */
export type Guard = (value: unknown) => boolean;

/** One guard for each argument of each method. Nothing else of the service can be called. */
export type Guards<Service> = { readonly [Method in keyof Service]-?: readonly Guard[] };

export const isAnything: Guard = () => true;
export const isString = (value: unknown): value is string => typeof value === 'string';
export const isNumber = (value: unknown): value is number => Number.isFinite(value);
export const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function optional(guard: Guard): Guard {
  return (value) => value === undefined || guard(value);
}

export function oneOf(...allowed: readonly unknown[]): Guard {
  return (value) => allowed.includes(value);
}

export function anyOf(...guards: readonly Guard[]): Guard {
  return (value) => guards.some((guard) => guard(value));
}

export function listOf(guard: Guard): Guard {
  return (value) => Array.isArray(value) && value.every((item) => guard(item));
}

export function tableOf(guard: Guard): Guard {
  return (value) => isRecord(value) && Object.values(value).every((item) => guard(item));
}

export function shaped(fields: Readonly<Record<string, Guard>>): Guard {
  const entries = Object.entries(fields);
  return (value) => isRecord(value) && entries.every(([name, guard]) => guard(value[name]));
}
