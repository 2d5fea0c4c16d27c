/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A piece of the file, such as an attribute's value, and where to point if it is wrong. */
export interface Located {
  readonly value: string;
  readonly at: Position;
}

/** Plain data, so that a handler may run in either process. */
export interface XmlElement {
  /** The namespace, or `''` for none. */
  readonly uri: string;
  /** Without the prefix. */
  readonly name: string;
  /** The name as the file writes it. */
  readonly tag: string;
  /** By name, or as `{uri}name` for an attribute with a prefix. Namespace declarations are left out. */
  readonly attributes: Readonly<Record<string, Located>>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly at: Position;
}

export interface Complaint {
  readonly message: string;
  readonly at: Position;
}

export interface NamespaceHandler {
  /** Is given each outermost element of its namespace, and judges that element's children too. */
  validate(element: XmlElement): Complaint[] | Promise<Complaint[]>;
}

export interface Bean {
  readonly className: Located;
  /** The names of the properties that are set on it. */
  readonly properties: readonly Located[];
}

export interface ElementProvider {
  /** Is given each element that the handler had no complaint about. */
  getBeans(element: XmlElement): Bean[] | Promise<Bean[]>;
}
