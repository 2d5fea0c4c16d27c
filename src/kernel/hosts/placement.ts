/** Where a bundle's classes run. */
import type { ElementRef, HostId, Side } from '../../protocol';
import type { Analysis, InstalledBundle } from '../model';

/** The host that a class belongs to. One in common/ counts as the main side's. */
export function hostOf(side: Side): HostId {
  return side === 'renderer' ? 'window' : 'main';
}

export function sideOf(host: HostId): Side {
  return host === 'window' ? 'renderer' : 'main';
}

/** Whether an element names classes, and all of them are the window's. */
export function needsWindow(
  analysis: Analysis,
  bundle: InstalledBundle | undefined,
  point: string,
  data: ElementRef['data'],
): boolean {
  const declared = analysis.describeSchema(point)?.elements.find(({ name }) => name === data.name)?.attributes;
  const attributes = declared?.filter(({ type }) => type === 'class').map(({ name }) => name) ?? ['class'];
  const classNames = attributes.flatMap((name) => data.attributes[name]?.split(':')[0]?.trim() || []);
  if (!bundle || classNames.length === 0) return false;
  return classNames
    .map((name) => analysis.findClass(bundle, name))
    .every((one) => one.found && one.side === 'renderer');
}
