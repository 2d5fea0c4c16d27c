/** The benchmark rewrites this file. */
export const EDITION: string = 'edition 0.';

/** A megabyte, so that an edition that is kept alive shows. */
export const BALLAST: number[] = Array.from({ length: 2 ** 17 }, (_, index) => index + 0.5);
