/** Plug-ins may throw anything, even something that refuses to become text. */
export function messageOf(error: unknown): string {
  try {
    if (error instanceof Error) return error.message;
    return typeof error === 'object' ? JSON.stringify(error) : String(error);
  } catch {
    return Object.prototype.toString.call(error);
  }
}

export function stackOf(error: unknown): string | undefined {
  return error instanceof Error && typeof error.stack === 'string' ? error.stack : undefined;
}

/** An error as plain data, for another process or the log. */
export interface ErrorData {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  /** Its own primitive properties, such as `code`. */
  readonly fields?: Readonly<Record<string, unknown>>;
  readonly cause?: ErrorData;
}

const MAX_CAUSES = 5;

export function toErrorData(error: unknown, depth = 0): ErrorData {
  if (!(error instanceof Error)) return { name: 'Error', message: messageOf(error) };
  const fields = Object.entries(error).filter(([, value]) => ['string', 'number', 'boolean'].includes(typeof value));
  return {
    name: String(error.name),
    message: String(error.message),
    stack: stackOf(error),
    fields: Object.fromEntries(fields),
    cause: error.cause === undefined || depth === MAX_CAUSES ? undefined : toErrorData(error.cause, depth + 1),
  };
}

export function fromErrorData({ name, message, stack, fields, cause }: ErrorData): Error {
  const Type = [TypeError, RangeError, SyntaxError, ReferenceError].find((type) => type.name === name) ?? Error;
  const error = Object.assign(new Type(message, cause && { cause: fromErrorData(cause) }), fields, { name });
  error.stack = stack ?? `${name}: ${message}`;
  return error;
}

/** Whether the platform raised `error` under this name, in any process. */
export function isNamed(
  error: unknown,
  name: 'AbortError' | 'Disconnected' | 'NoKeyring' | 'NoWindow' | 'Stopped' | 'UnreadableSecret',
): boolean {
  return error instanceof Error && error.name === name;
}

export function namedError(name: Parameters<typeof isNamed>[1], message: string): Error {
  return Object.assign(new Error(message), { name });
}
