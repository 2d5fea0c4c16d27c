/** What one bundle puts into the registry, as plain data that can cross to the window. */
export interface Contribution {
  readonly points: readonly PointData[];
  readonly extensions: readonly ExtensionData[];
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface PointData {
  /** Qualified. */
  readonly id: string;
  readonly label: string;
}

export interface ExtensionData extends Position {
  /** Qualified, like `id`. */
  readonly point: string;
  readonly id: string | null;
  readonly label: string;
  /** The plugin.xml or fragment.xml that declares it. */
  readonly file: string;
  readonly elements: readonly ElementData[];
}

export interface ElementData extends Position {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly value: string | null;
  readonly children: readonly ElementData[];
}
