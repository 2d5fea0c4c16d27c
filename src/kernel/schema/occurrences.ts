/** As in Eclipse's PDE, children are counted and their order is not enforced. */
import type { ElementData } from '../../protocol/contribution';
import { type Fault, fault, listOf } from '../descriptors/problems';
import type { Bounds, ElementRule, Particle } from './model';

/** Each name's bounds, multiplied through the compositors around it. One alternative among several may be absent. */
export function childBounds(content: Particle | undefined): Map<string, Bounds> {
  const bounds = new Map<string, Bounds>();
  walk(content, { min: 1, max: 1 }, (particle, { min, max }) => {
    if (particle.kind !== 'element') return;
    const before = bounds.get(particle.name) ?? { min: 0, max: 0 };
    bounds.set(particle.name, { min: before.min + min, max: before.max + max });
  });
  return bounds;
}

export function checkOccurrences(element: ElementData, rule: ElementRule, schemaTitle: string): Fault[] {
  const faults: Fault[] = [];
  const check = (names: readonly string[], { min, max }: Bounds): void => {
    const found = element.children.filter(({ name }) => names.includes(name));
    if (found.length >= min && found.length <= max) return;
    const tags = listOf(
      names.map((name) => `<${name}>`),
      'or',
    );
    const tail = `${tags}, and has ${found.length} (${schemaTitle}).`;
    if (found.length < min)
      faults.push(
        fault('too-few-elements', element, `<${element.name}> needs at least ${min} ${tail}`, `Add ${tags}.`),
      );
    else
      faults.push(
        fault(
          'too-many-elements',
          found[max]!,
          `<${element.name}> takes at most ${max} ${tail}`,
          `Remove it, or move it to another <${element.name}>.`,
        ),
      );
  };
  for (const [name, bounds] of rule.children) check([name], bounds);
  if (faults.length > 0 || rule.children.size < 2) return faults;

  // The alternatives of a choice share one total.
  walk(rule.content, { min: 1, max: 1 }, (particle, { min, max }) => {
    if (particle.kind !== 'choice' || particle.parts.length < 2) return;
    const names = particle.parts.flatMap((part) => (part.kind === 'element' ? part.name : []));
    const occursOnlyHere = particle.parts.every(
      (part) => part.kind === 'element' && rule.children.get(part.name)!.max === times(max, part.max),
    );
    if (!occursOnlyHere) return;
    check(names, {
      min: times(
        min,
        particle.parts.reduce((least, part) => Math.min(least, part.min), Infinity),
      ),
      max: times(
        max,
        particle.parts.reduce((most, part) => Math.max(most, part.max), 0),
      ),
    });
  });
  return faults;
}

/** Visits every particle with how often it occurs in all. */
export function walk(
  particle: Particle | undefined,
  outer: Bounds,
  visit: (particle: Particle, total: Bounds) => void,
): void {
  if (!particle) return;
  const total = { min: times(outer.min, particle.min), max: times(outer.max, particle.max) };
  visit(particle, total);
  if (particle.kind === 'element') return;
  const inner = particle.kind === 'choice' && particle.parts.length > 1 ? { min: 0, max: total.max } : total;
  for (const part of particle.parts) walk(part, inner, visit);
}

function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}
