import { isAbsolute, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies below it. Links are not followed. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A bundle's id as the name of a file or folder that is not hidden. */
export function toFileName(id: string): string {
  return id.replace(/^\.|[^\w.-]/g, '_');
}
