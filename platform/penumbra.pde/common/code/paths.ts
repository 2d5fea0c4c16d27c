/** Names of classes, and paths inside a bundle. */

export type Side = 'main' | 'renderer' | 'common';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** `a.b.C` is the type `C` in the package `a.b`. */
export function splitName(name: string): [packageName: string, type: string] {
  const dot = name.lastIndexOf('.');
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** Why a new class or interface cannot have this name; nothing if it can. */
export function faultOfClassName(name: string): string | undefined {
  const [, type] = splitName(name);
  if (!/^([\p{ID_Continue}-]+\.)*[^.]+$/u.test(name)) return 'Write a dotted name, such as com.acme.Example.';
  if (!IDENTIFIER.test(type) || /^\p{Ll}/u.test(type))
    return 'Begin the last part with a capital, and use only letters and digits in it.';
  return undefined;
}

/** Where a new file goes so that this name leads to it, without the file's extension. */
export function stemOf(bundleId: string, name: string, side: Side): string {
  const short = `${name}.`.startsWith(`${bundleId}.`) ? name.slice(bundleId.length + 1) : name;
  return `${side}/${short.replaceAll('.', '/') || 'index'}`;
}

/** `my-view` becomes `MyView`. */
export function capitalized(name: string): string {
  return (name.match(/[\p{L}\d]+/gu) ?? []).map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, '');
}

/** What the file `from` imports to get the file `to`. */
export function specifierOf(from: string, to: string): string {
  const [folders, steps] = [from.split('/').slice(0, -1), withoutExtension(to).split('/')];
  const differing = folders.findIndex((folder, index) => folder !== steps[index] || index === steps.length - 1);
  const shared = differing < 0 ? folders.length : differing;
  return ('../'.repeat(folders.length - shared) || './') + steps.slice(shared).join('/');
}

/** Where a relative path in the file `from` leads. */
export function pathFrom(from: string, relative: string): string {
  const steps = from.split('/').slice(0, -1);
  for (const step of relative.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}
