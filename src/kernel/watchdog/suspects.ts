/** Which views and editors can be behind a window that hangs. */
import { WORKBENCH } from '../../protocol';
import type { Scripts } from '../compiler/stacks';
import { isPlatform } from '../installation';
import type { Analysis } from '../model';

const POINTS = [`${WORKBENCH}.views`, `${WORKBENCH}.editors`];

/** A view or an editor of a bundle that is not the platform's. */
export interface Suspect {
  readonly id: string;
  /** Such as `view "Orders"`. */
  readonly title: string;
  readonly bundle: string;
  /** The file of its class, within the bundle. */
  readonly path: string | undefined;
}

export interface Finding {
  readonly bundle: string;
  readonly suspects: readonly Suspect[];
  /** In terms of the sources. */
  readonly stack?: string;
}

export function listSuspects(analysis: Analysis): Suspect[] {
  return analysis.resolved
    .filter(({ bundle }) => !isPlatform(bundle.location))
    .flatMap(({ bundle, contribution }) =>
      contribution.extensions
        .filter(({ point }) => POINTS.includes(point))
        .flatMap(({ elements }) => elements)
        .map(({ name, attributes: { id = '', name: label = id, class: className = '' } }) => {
          const lookup = analysis.findClass(bundle, className);
          const path = lookup.found ? lookup.source.path : undefined;
          return { id, title: `${name} "${label}"`, bundle: bundle.id, path };
        }),
    );
}

/** Takes the suspects whose own file is on the stack; failing that, all those of the innermost bundle there. */
export function readStack(
  frames: readonly string[],
  analysis: Analysis,
  scripts: Pick<Scripts, 'culpritOf' | 'toSource'>,
): Finding | undefined {
  const others = new Set(analysis.resolved.flatMap(({ bundle }) => (isPlatform(bundle.location) ? [] : bundle.id)));
  const steps = frames.flatMap((frame) => {
    const bundle = scripts.culpritOf(frame);
    return bundle !== undefined && others.has(bundle) ? { bundle, place: scripts.toSource(frame) } : [];
  });
  const all = listSuspects(analysis);
  const named = all.filter(({ bundle, path }) =>
    steps.some((step) => step.bundle === bundle && step.place.replaceAll('\\', '/').includes(`/${path}:`)),
  );
  const bundle = (named[0] ?? steps[0])?.bundle;
  if (bundle === undefined) return undefined;
  const suspects = (named.length > 0 ? named : all).filter((one) => one.bundle === bundle);
  return { bundle, suspects, stack: steps.map(({ place }) => place).join('\n') };
}
