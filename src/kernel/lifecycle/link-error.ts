/** Code that cannot be loaded. `code` is that of the problem which the same cause makes. */
export class LinkError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
