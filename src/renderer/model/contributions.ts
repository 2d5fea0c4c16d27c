import type { ConfigurationElement, Finding, Problems, Registry } from '../../api';
import { WORKBENCH } from '../../protocol';
import { withSuggestion } from '../../util/suggest';
import { Cell, type Readable } from './cell';

/** The elements of one point, by their ids. */
export type Elements = ReadonlyMap<string, ConfigurationElement>;

const RATIO = { least: 0.05, most: 0.95, default: 0.3 };

export type Contributed = Readonly<Record<'views' | 'editors' | 'perspectives' | 'commands', Readable<Elements>>>;

export function followContributions(registry: Registry): Contributed {
  return {
    views: follow(registry, 'views'),
    editors: follow(registry, 'editors'),
    perspectives: follow(registry, 'perspectives'),
    commands: follow(registry, 'commands'),
  };
}

/** Follows one of the workbench's points. Of two elements with one id, the first counts. */
function follow(registry: Registry, name: keyof Contributed): Readable<Elements> {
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

/** The share of its relative that a `<view>` or a `<place>` asks for. */
export function ratioOf({ attributes: { ratio } }: ConfigurationElement): number {
  return isRatio(ratio) ? Number(ratio) : RATIO.default;
}

/** A schema cannot say that an attribute is a number, so the workbench checks it. */
export function reportRatios({ views, perspectives }: Contributed, problems: Pick<Problems, 'set'>): void {
  const report = (): void => {
    const places = [...perspectives.get().values()].flatMap((perspective) => perspective.getChildren());
    problems.set('ratios', checkRatios([...views.get().values(), ...places]));
  };
  views.subscribe(report);
  perspectives.subscribe(report);
  report();
}

function checkRatios(elements: readonly ConfigurationElement[]): Finding[] {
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
