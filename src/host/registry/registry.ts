import type { Extension, ExtensionPoint, Registry as PublicRegistry, RegistryChange } from '../../api';
import type { ExtensionData } from '../../protocol/contribution';
import { Emitter } from '../../util/emitter';
import type { Logger } from '../log';
import type { Scope } from '../scope';
import { type BundleRecord, type ElementRef, type RegistryUpdate, WORKBENCH } from '../../protocol';
import { didYouMean, withSuggestion } from '../../util/suggest';
import { Element, type ElementClasses } from './element';

interface Handle extends Extension {
  readonly elements: readonly Element[];
}

interface Entry {
  readonly points: readonly ExtensionPoint[];
  readonly extensions: readonly Handle[];
}

/** The extension registry of one host. A bundle's contribution comes and goes whole. */
export class Registry {
  readonly bundles = new Map<number, BundleRecord>();
  readonly changed = new Emitter<RegistryChange>();
  private readonly entries = new Map<number, Entry>();
  private points = new Map<string, ExtensionPoint>();
  /** Every extension in the registry's order, whether its point is there or not. */
  private extensions: Handle[] = [];
  private quitting = false;
  private attached = new Map<string, Handle[]>();

  constructor(
    private readonly classes: ElementClasses,
    private readonly isUsable: (point: string, element: ElementRef) => boolean,
    private readonly log: Logger,
  ) {}

  update({ changed, removed, quitting = false }: RegistryUpdate): void {
    this.quitting = quitting;
    for (const run of removed) {
      this.bundles.delete(run);
      this.entries.delete(run);
    }
    for (const record of changed) {
      this.bundles.set(record.run, record);
      this.entries.set(record.run, {
        points: record.contribution.points.map(({ id, label }) => ({ id, label, contributor: record.id })),
        extensions: record.contribution.extensions.map((data) => this.handleFor(record, data)),
      });
    }
    const [pointsBefore, before] = [[...this.points.values()], this.allAttached()];
    this.index();
    const [pointsAfter, after] = [[...this.points.values()], this.allAttached()];
    const change: RegistryChange = {
      addedPoints: without(pointsAfter, pointsBefore),
      removedPoints: without(pointsBefore, pointsAfter),
      added: without(after, before),
      removed: without(before, after),
    };
    if (!isEmpty(change)) this.changed.emit(change);
  }

  /** `use` says what the bundle does with the point, such as `broadcasts to`. */
  warnIfAbsent(point: string, scope: Scope, use: string): void {
    if (this.points.has(point)) return;
    const message = withSuggestion(`It ${use} ${point}, which no bundle declares.`, point, this.points.keys());
    this.log('warning', scope.owner.id, message);
  }

  getElements(point: string): Element[] {
    return this.attached.get(point)?.flatMap(({ elements }) => elements) ?? [];
  }

  /** The registry as one bundle sees it. */
  viewFor(scope: Scope): PublicRegistry {
    const missed = new Set<string>();
    // A point may be absent because its bundle is optional, so only an id that looks mistyped is worth a word.
    const checked = (point: string): string => {
      if (this.points.has(point) || missed.has(point)) return point;
      missed.add(point);
      if (didYouMean(String(point), this.points.keys())) this.warnIfAbsent(point, scope, 'asks for');
      return point;
    };
    return {
      getConfigurationElementsFor: (point) => this.getElements(checked(point)) as never,
      getExtensionPoints: () => [...this.points.values()],
      getExtensionPoint: (id) => this.points.get(id),
      getExtensions: (point) => [...(this.attached.get(checked(point)) ?? [])] as never,
      getExtension: (id) => this.allAttached().find((extension) => extension.id === id),
      getExtensionsOf: (contributor) => this.extensions.filter((extension) => extension.contributor === contributor),
      onChange: (listener, point) =>
        scope.listen('registry', this.changed, (change) => {
          const relevant = point === undefined ? change : narrow(change, point);
          // The workbench must know even then, to unmount the views.
          const isSilent = isEmpty(relevant) || (this.quitting && scope.owner.id !== WORKBENCH);
          return isSilent ? undefined : listener(relevant);
        }),
    };
  }

  private index(): void {
    const ordered = [...this.bundles.values()].sort((a, b) => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0));
    const entries = ordered.flatMap(({ run }) => this.entries.get(run) ?? []);
    this.points = new Map(entries.flatMap(({ points }) => points.map((point) => [point.id, point])));
    this.extensions = entries.flatMap(({ extensions }) => extensions);
    this.attached = new Map(Array.from(this.points.keys(), (id) => [id, []]));
    for (const extension of this.extensions) this.attached.get(extension.point)?.push(extension);
  }

  private allAttached(): Handle[] {
    return this.extensions.filter(({ point }) => this.points.has(point));
  }

  /** Elements are made on first use: most points are never asked about. */
  private handleFor({ run, id: contributor }: BundleRecord, extension: ExtensionData): Handle {
    const { classes, isUsable } = this;
    const { id, label, point, file } = extension;
    let elements: Element[] | undefined;
    return {
      id: id ?? undefined,
      label,
      point,
      contributor,
      get elements(): Element[] {
        elements ??= extension.elements
          .map((data) => ({ run, contributor, file, data }))
          .filter((ref) => isUsable(point, ref))
          .map((ref) => new Element(classes, ref));
        return elements;
      },
    };
  }
}

function without<Item>(items: readonly Item[], others: readonly Item[]): Item[] {
  const excluded = new Set(others);
  return items.filter((item) => !excluded.has(item));
}

function isEmpty({ addedPoints, removedPoints, added, removed }: RegistryChange): boolean {
  return addedPoints.length + removedPoints.length + added.length + removed.length === 0;
}

function narrow(change: RegistryChange, point: string): RegistryChange {
  return {
    addedPoints: change.addedPoints.filter(({ id }) => id === point),
    removedPoints: change.removedPoints.filter(({ id }) => id === point),
    added: change.added.filter((extension) => extension.point === point),
    removed: change.removed.filter((extension) => extension.point === point),
  };
}
