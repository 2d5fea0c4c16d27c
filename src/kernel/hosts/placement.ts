/** Where a bundle's classes run. */
import type { HostId, Side } from '../../protocol';
import type { Contribution, ElementData } from '../../protocol/contribution';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../model';

/** The host that a bundle's class belongs to. One in common/ counts as the main side's. */
export function hostOf(bundle: { readonly host: HostId }, side: Side): HostId {
  return side === 'renderer' ? 'window' : bundle.host;
}

export function sideOf(host: HostId): Side {
  return host === 'window' ? 'renderer' : 'main';
}

/** A contribution as a headless run sees it: without the elements whose classes all run in the window. */
export function withoutWindow(analysis: Analysis, { bundle, fragments, contribution }: ResolvedBundle): Contribution {
  const needsWindow = (point: string, data: ElementData): boolean => {
    const declared = analysis.schemaOf(point)?.elements.get(data.name)?.attributes.values();
    const attributes = declared ? [...declared].flatMap(({ type, name }) => (type === 'class' ? name : [])) : ['class'];
    const classNames = attributes.flatMap((name) => data.attributes[name]?.split(':')[0]?.trim() || []);
    const classes = classNames.map((name) => analysis.findClass(bundle, name));
    return classes.length > 0 && classes.every((one) => one.found && one.side === 'renderer');
  };
  if (!hasWindowCode(bundle, fragments)) return contribution;
  const extensions = contribution.extensions.map((extension) => ({
    ...extension,
    elements: extension.elements.filter((data) => !needsWindow(extension.point, data)),
  }));
  return { ...contribution, extensions };
}

function hasWindowCode(bundle: InstalledBundle, fragments: readonly InstalledBundle[]): boolean {
  return [bundle, ...fragments].some(({ descriptors }) => descriptors.tree.list('').has('renderer'));
}
