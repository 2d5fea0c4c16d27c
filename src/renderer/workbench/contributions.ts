import type { ConfigurationElement, Finding, Registry } from '../../api';
import { WORKBENCH } from '../../protocol';
import { withSuggestion } from '../../util/suggest';
import { Cell } from './cell';
import type { Placement, Relationship } from './dock/arrange';

/** The elements of one point, by their ids. */
export type Elements = ReadonlyMap<string, ConfigurationElement>;

const RATIO = { least: 0.05, most: 0.95, default: 0.3 };

/** Follows one of the workbench's points. Of two elements with one id, the first counts. */
export function follow(registry: Registry, name: 'views' | 'editors' | 'perspectives' | 'commands'): Cell<Elements> {
  const point = `${WORKBENCH}.${name}`;
  const read = (): Elements => {
    const elements = new Map<string, ConfigurationElement>();
    for (const element of registry.getConfigurationElementsFor(point)) {
      const { id } = element.attributes;
      if (id !== undefined && !elements.has(id)) elements.set(id, element);
    }
    return elements;
  };
  const cell = new Cell(read());
  registry.onChange(({ added, removed }) => added.length + removed.length > 0 && cell.set(read()), point);
  return cell;
}

/** Throws an error with the nearest id if nobody contributes this one. */
export function demand(elements: Elements, kind: string, id: string): ConfigurationElement {
  const element = elements.get(id);
  if (element) return element;
  throw new Error(withSuggestion(`No bundle contributes the ${kind} "${id}".`, id, elements.keys()));
}

export function nameOf({ attributes }: ConfigurationElement): string {
  return attributes.name || attributes.label || attributes.id || '';
}

export function iconOf(element: ConfigurationElement): string | undefined {
  const { icon } = element.attributes;
  return icon ? element.getUrl(icon) : undefined;
}

/** Reads a `<view>` or a `<place>`. */
export function placementOf({ attributes }: ConfigurationElement): Placement {
  const { relative, relationship = 'stack', ratio } = attributes;
  return {
    relatives: relative ? [relative] : [],
    relationship: relationship as Relationship,
    ratio: isRatio(ratio) ? Number(ratio) : RATIO.default,
  };
}

/** A schema cannot say that an attribute is a number, so the workbench checks it. */
export function checkRatios(elements: readonly ConfigurationElement[]): Finding[] {
  return elements
    .filter(({ attributes }) => attributes.ratio !== undefined && !isRatio(attributes.ratio))
    .map((element) =>
      warningAt(element, {
        code: 'invalid-ratio',
        message: `The ratio "${element.attributes.ratio}" is not a number from ${RATIO.least} to ${RATIO.most}.`,
        remedy: `Write one such as ${RATIO.default}, which applies until then.`,
      }),
    );
}

function warningAt(element: ConfigurationElement, text: Pick<Finding, 'code' | 'message' | 'remedy'>): Finding {
  return { severity: 'warning', bundle: element.contributor, ...element.location, ...text };
}

function isRatio(text: string | undefined): boolean {
  return Number(text) >= RATIO.least && Number(text) <= RATIO.most;
}
