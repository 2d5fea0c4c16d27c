import type { Disposable } from './events.js';
import type { ExtensionPoints } from './index.js';

/** What a schema says about one element. */
export interface ElementShape {
  name: string;
  attributes: object;
  /** For each class attribute, the interface that its `basedOn` names. */
  classes: object;
  children: ElementShape;
}

/** An element of a point for which no types were generated. */
export interface AnyElement {
  name: string;
  attributes: Record<string, string | undefined>;
  // oxlint-disable-next-line typescript/no-explicit-any -- without a schema the caller knows best
  classes: Record<string, any>;
  children: AnyElement;
}

export type ShapeOf<Point extends string> = Point extends keyof ExtensionPoints
  ? Extract<ExtensionPoints[Point], ElementShape>
  : AnyElement;

/** One element type per shape, so that comparing `name` narrows. */
export type ElementOf<Shape extends ElementShape> = Shape extends unknown ? ConfigurationElement<Shape> : never;

type Named<Shape extends ElementShape, Name> = string extends Shape['name'] ? Shape : Extract<Shape, { name: Name }>;

/** An XML element inside an `<extension>`. It stays readable after its bundle has gone. */
export interface ConfigurationElement<Shape extends ElementShape = AnyElement> {
  readonly name: Shape['name'];
  /** Translated, and completed with the schema's defaults. */
  readonly attributes: Readonly<Shape['attributes']>;
  /** The element's text, translated and trimmed. */
  readonly value: string | undefined;
  /** The id of the contributing bundle; for a fragment, its host's. */
  readonly contributor: string;
  readonly location: SourceLocation;
  getAttribute<Name extends keyof Shape['attributes']>(name: Name): Shape['attributes'][Name];
  /** The URL under which the window can load a file of the contributing bundle, such as an icon. */
  getUrl(path: string): string;
  getChildren(): ElementOf<Shape['children']>[];
  getChildren<Name extends Shape['children']['name']>(name: Name): ElementOf<Named<Shape['children'], Name>>[];
  /**
   * Makes a new instance of a contributed class. The class is named by the attribute with this name, or else by the
   * child element with this name. Without a name, it is named by the element's text. A class in another process arrives
   * as a proxy whose methods return promises.
   */
  createExecutableExtension<Name extends keyof Shape['classes']>(name?: Name): Promise<Shape['classes'][Name]>;
  /**
   * Loads the export that an attribute names, such as a React component, without constructing it. It must belong to
   * this process.
   */
  loadClass(name: keyof Shape['classes']): Promise<unknown>;
}

export interface SourceLocation {
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
}

export interface Extension<Shape extends ElementShape = AnyElement> {
  readonly id: string | undefined;
  readonly label: string;
  readonly point: string;
  readonly contributor: string;
  readonly elements: readonly ElementOf<Shape>[];
}

export interface ExtensionPoint {
  readonly id: string;
  readonly label: string;
  readonly contributor: string;
}

/** An extension counts as added when both it and its point are present, and as removed when either leaves. */
export interface RegistryChange {
  readonly addedPoints: readonly ExtensionPoint[];
  readonly removedPoints: readonly ExtensionPoint[];
  readonly added: readonly Extension[];
  readonly removed: readonly Extension[];
}

/**
 * Results are ordered by bundle id, and then by their place in plugin.xml. Elements that break their schema are left
 * out.
 */
export interface Registry {
  getConfigurationElementsFor<Point extends string>(point: Point): ElementOf<ShapeOf<Point>>[];
  getExtensionPoints(): ExtensionPoint[];
  getExtensionPoint(id: string): ExtensionPoint | undefined;
  getExtensions<Point extends string>(point: Point): Extension<ShapeOf<Point>>[];
  getExtension(id: string): Extension | undefined;
  /** Includes the extensions that still wait for their point. */
  getExtensionsOf(contributor: string): Extension[];
  onChange(listener: (change: RegistryChange) => void, point?: string): Disposable;
  /** Follows an object that `createExecutableExtension` has given, until one of the tracker's methods has been called. */
  track(object: object, tracker: ObjectTracker): Disposable;
}

/** Hears of the end of a contributed object. At most one of its methods is called, once. */
export interface ObjectTracker {
  /**
   * The object's bundle or your own is about to stop, also on quitting. The object still works, and goes on working
   * until the promise settles, for up to 3 seconds.
   */
  stopping?(): unknown;
  /** The object has gone without notice, as when its process has ended. Create a new one to go on. */
  lost?(): unknown;
}

/** A contributed class with this method is told how it was declared, right after its constructor. */
export interface ExecutableExtension {
  /** `data` is the text after the colon in `class:data`, or the `<parameter>` children as a table. */
  setInitializationData(
    element: ConfigurationElement,
    name: string | undefined,
    data: string | Record<string, string> | undefined,
  ): void | Promise<void>;
}

/**
 * A contributed class whose `create()` makes the object that consumers get. Interfaces do not exist at run time, so a
 * class counts as a factory if it has `static readonly factory = true`, or if it has no methods other than `create` and
 * `setInitializationData`.
 */
export interface ExecutableExtensionFactory<Product = unknown> extends Partial<ExecutableExtension> {
  create(): Product | Promise<Product>;
}
