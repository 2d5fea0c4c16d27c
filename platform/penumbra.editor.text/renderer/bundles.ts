/** What the development editors know of bundles. The manifest editor imports it too; it is not public. */
import { type BundleFile, type BundleInfo, type ConfigurationElement, registry } from 'penumbra-rcp';

/** The bundle that a file lies in. */
export function bundleOf(path: string, bundles: readonly BundleInfo[]): BundleInfo | undefined {
  return bundles.find(({ location }) => path.startsWith(location) && /[/\\]/.test(path[location.length] ?? ''));
}

const CLASS = /(^|\.)\p{Lu}[^.]*$/u;

/** The usual name of each file whose name begins with a capital. */
export function classNamesOf(files: readonly BundleFile[]): string[] {
  return usualNames(files).filter((name) => CLASS.test(name));
}

/** The usual name of every other file of code: what the bundle could export. */
export function packageNamesOf(files: readonly BundleFile[]): string[] {
  return usualNames(files).filter((name) => !CLASS.test(name));
}

function usualNames(files: readonly BundleFile[]): string[] {
  return [...new Set(files.flatMap(({ names }) => names[0] ?? []))].sort();
}

/** The values that are declared now at an identifier's `basedOn`: paths such as `point/element/@attribute`. */
export function identifiersAt(basedOn: string): string[] {
  const values = basedOn.split(',').flatMap((path) => {
    const [point = '', ...steps] = path.trim().split('/');
    const attribute = steps.pop()?.replace('@', '') ?? 'id';
    const [first, ...deeper] = steps;
    if (first === undefined) return registry.getExtensions(point).flatMap(({ id }) => id ?? []);
    const top: ConfigurationElement[] = registry
      .getConfigurationElementsFor(point)
      .filter(({ name }) => name === first);
    const elements = deeper.reduce((found, step) => found.flatMap((element) => element.getChildren(step)), top);
    return elements.flatMap((element) => element.getAttribute(attribute) ?? []);
  });
  return [...new Set(values)].sort();
}
