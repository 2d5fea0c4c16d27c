import type { ExtensionPoint, Registry as PublicRegistry, RegistryChange } from '../../api';
import { elementsOf, type PackedExtension } from '../../protocol/contribution';
import { Emitter, KeyedEmitter } from '../../util/emitter';
import { groupBy } from '../../util/group';
import type { Logger } from '../log';
import type { Scope } from '../scope';
import { type BundleRecord, type RegistryUpdate, WORKBENCH } from '../../protocol';
import { didYouMean, withSuggestion } from '../../util/suggest';
import { byPoint, isEmpty } from './change';
import { Element, type ElementClasses } from './element';
import { type Handle, inOrder, Shelf } from './shelf';

interface Entry {
  readonly points: readonly ExtensionPoint[];
  readonly extensions: readonly Handle[];
}

interface Index {
  readonly byId: ReadonlyMap<string | undefined, Handle[]>;
  readonly byContributor: ReadonlyMap<string, Handle[]>;
}

/** The extension registry of one host. A change costs in proportion to what it changes. */
export class Registry {
  readonly bundles = new Map<number, BundleRecord>();
  readonly changed = new Emitter<RegistryChange>();
  /** By point: the part of each change that concerns it. */
  readonly changedAt = new KeyedEmitter<RegistryChange>();
  /** The changes as plug-ins hear of them. */
  private readonly shown = new Emitter<RegistryChange>();
  private readonly shownAt = new KeyedEmitter<RegistryChange>();
  private readonly entries = new Map<number, Entry>();
  private readonly points = new Map<string, ExtensionPoint>();
  private readonly shelves = new Map<string, Shelf>();
  private readonly hidden = new WeakSet<Handle>();
  /** Every extension that plug-ins see, whether its point is there or not. Made when it is asked for. */
  private index?: Index;
  private quitting = false;

  constructor(
    private readonly classes: ElementClasses,
    private readonly log: Logger,
  ) {}

  update({ changed, removed, quitting = false }: RegistryUpdate): void {
    this.quitting = quitting;
    this.index = undefined;
    const leaving = [...removed, ...changed.map(({ run }) => run)].flatMap((run) => this.entries.get(run) ?? []);
    const coming = changed.map((record) => ({ record, ...this.entryFor(record) }));
    const removedPoints = inOrder(leaving.flatMap(({ points }) => points));
    const addedPoints = inOrder(coming.flatMap(({ points }) => points));
    // A point that is declared anew keeps its extensions.
    const kept = new Set(addedPoints.map(({ id }) => id).filter((id) => this.points.has(id)));
    const lost = this.attachedAmong(leaving, removedPoints, kept);

    for (const run of removed) {
      this.bundles.delete(run);
      this.entries.delete(run);
    }
    for (const { id } of removedPoints) this.points.delete(id);
    for (const point of addedPoints) this.points.set(point.id, point);
    for (const handle of leaving.flatMap(({ extensions }) => extensions)) this.unshelve(handle);
    for (const { record, ...entry } of coming) {
      this.bundles.set(record.run, record);
      this.entries.set(record.run, entry);
      for (const handle of entry.extensions) this.shelve(handle);
    }

    const added = this.attachedAmong(coming, addedPoints, kept);
    const change = { addedPoints, removedPoints, added, removed: lost };
    if (isEmpty(change)) return;
    this.changed.emit(change);
    for (const [point, part] of byPoint(change)) this.changedAt.emit(point, part);
    this.show({ ...change, added: this.visible(added), removed: this.visible(lost) });
  }

  /**
   * Hides from plug-ins the extensions of bundles that are about to stop, so that whatever shows those extensions is
   * unmounted. The bundles' actions, preferences and listeners go on working until the bundles are removed.
   */
  hide(runs: readonly number[], quitting: boolean): void {
    this.quitting = quitting;
    this.index = undefined;
    const handles = this.visible(runs.flatMap((run) => this.entries.get(run)?.extensions ?? []));
    for (const handle of handles) this.hidden.add(handle);
    const removed = inOrder(handles.filter(({ point }) => this.points.has(point)));
    this.show({ addedPoints: [], removedPoints: [], added: [], removed });
  }

  /** `use` says what the bundle does with the point, such as `broadcasts to`. */
  warnIfAbsent(point: string, scope: Scope, use: string): void {
    if (this.points.has(point)) return;
    const message = withSuggestion(`It ${use} ${point}, which no bundle declares.`, point, this.points.keys());
    this.log('warning', scope.owner.id, message);
  }

  isPlatform(bundle: string): boolean {
    return [...this.bundles.values()].some(({ id, isPlatform }) => isPlatform && id === bundle);
  }

  getElements(point: string): Element[] {
    return this.attachedTo(point).flatMap(({ elements }) => elements);
  }

  /** The first element of a point that has this `id` attribute. */
  findElement(point: string, id: string): Element | undefined {
    return this.points.has(point) ? this.shelves.get(point)?.find(id) : undefined;
  }

  /** The registry as one bundle sees it. */
  viewFor(scope: Scope): Omit<PublicRegistry, 'track'> {
    const missed = new Set<string>();
    // A point may be absent because its bundle is optional, so warn only of an id that looks mistyped.
    const checked = (point: string): string => {
      if (this.points.has(point) || missed.has(point)) return point;
      missed.add(point);
      if (didYouMean(String(point), this.points.keys())) this.warnIfAbsent(point, scope, 'asks for');
      return point;
    };
    const extensionsFor = (point: string): Handle[] => this.visible(this.attachedTo(checked(point)));
    return {
      getConfigurationElementsFor: (point) => extensionsFor(point).flatMap(({ elements }) => elements) as never,
      getExtensionPoints: () => inOrder(this.points.values()),
      getExtensionPoint: (id) => this.points.get(id),
      getExtensions: (point) => extensionsFor(point) as never,
      getExtension: (id) =>
        this.lookUp()
          .byId.get(id)
          ?.find(({ point }) => this.points.has(point)),
      getExtensionsOf: (contributor) => [...(this.lookUp().byContributor.get(contributor) ?? [])],
      onChange: (listener, point) => {
        const on = (hear: (change: RegistryChange) => void): (() => void) => {
          // On quitting, only the workbench hears of the change, because it has to unmount the views.
          const pass = (change: RegistryChange): void =>
            this.quitting && scope.owner.id !== WORKBENCH ? undefined : hear(change);
          return point === undefined ? this.shown.on(pass) : this.shownAt.on(point, pass);
        };
        return scope.listen('registry', { on }, listener);
      },
    };
  }

  private show(change: RegistryChange): void {
    if (isEmpty(change)) return;
    this.shown.emit(change);
    for (const [point, part] of byPoint(change)) this.shownAt.emit(point, part);
  }

  private attachedTo(point: string): readonly Handle[] {
    return (this.points.has(point) && this.shelves.get(point)?.all) || [];
  }

  /** The extensions that come or go with these entries: their own, and all those of their points. */
  private attachedAmong(entries: readonly Entry[], points: readonly ExtensionPoint[], kept: Set<string>): Handle[] {
    const own = entries.flatMap(({ extensions }) => extensions).filter(({ point }) => this.points.has(point));
    return inOrder(new Set([...own, ...points.flatMap(({ id }) => (kept.has(id) ? [] : this.attachedTo(id)))]));
  }

  private visible(handles: readonly Handle[]): Handle[] {
    return handles.filter((handle) => !this.hidden.has(handle));
  }

  private shelve(handle: Handle): void {
    const shelf = this.shelves.get(handle.point) ?? new Shelf();
    this.shelves.set(handle.point, shelf);
    shelf.add(handle);
  }

  private unshelve(handle: Handle): void {
    const shelf = this.shelves.get(handle.point);
    shelf?.remove(handle);
    if (shelf?.isEmpty) this.shelves.delete(handle.point);
  }

  private lookUp(): Index {
    if (this.index) return this.index;
    const all = this.visible(inOrder([...this.entries.values()].flatMap(({ extensions }) => extensions)));
    this.index = { byId: groupBy(all, ({ id }) => id), byContributor: groupBy(all, (one) => one.contributor) };
    return this.index;
  }

  private entryFor(record: BundleRecord): Entry {
    return {
      points: record.contribution.points.map(({ id, label }) => ({ id, label, contributor: record.id })),
      extensions: record.contribution.extensions.map((data) => this.handleFor(record, data)),
    };
  }

  /** Elements are made on first use: most points are never asked about. */
  private handleFor({ run, id: contributor, isPlatform }: BundleRecord, extension: PackedExtension): Handle {
    const { classes } = this;
    const { id, label, point, file } = extension;
    let elements: Element[] | undefined;
    return {
      id: id ?? undefined,
      label,
      point,
      contributor,
      get elements(): Element[] {
        elements ??= elementsOf(extension)
          .map((data) => ({ run, contributor, isPlatform, file, data }))
          .map((ref) => new Element(classes, ref));
        return elements;
      },
    };
  }
}
