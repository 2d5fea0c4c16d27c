import { once } from '../util/once';
import type { PackedMessages } from './messages/catalogue';

/** What one bundle puts into the registry. */
export interface Contribution {
  readonly points: readonly PointData[];
  readonly extensions: readonly ExtensionData[];
  /** The bundle's name, if that is a `%key`. A fragment or a language plug-in may have translated it. */
  readonly name?: string;
  /**
   * What the product hides. Only the workbench's contribution has this. A command is named by its id. Anything else is
   * named by its kind and id, as in `view:ID`.
   */
  readonly hidden?: readonly string[];
  /** Its texts, for its code. */
  readonly messages?: PackedMessages;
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

/** A contribution as it is sent and stored. Its elements are JSON, which is cheap to copy, and most are never read. */
export interface PackedContribution extends Omit<Contribution, 'extensions'> {
  readonly extensions: readonly PackedExtension[];
}

export type PackedExtension = Omit<ExtensionData, 'elements'> & { readonly elements: string };

/** An element without the names of its fields, which would be a third of its size. */
type Row = [string, ElementData['attributes'], string | null, Row[], number, number];

const origins = new WeakMap<Contribution, PackedContribution>();

export function pack(contribution: Contribution): PackedContribution {
  const packOne = (one: ExtensionData): PackedExtension => ({
    ...one,
    elements: JSON.stringify(one.elements.map(toRow)),
  });
  return origins.get(contribution) ?? { ...contribution, extensions: contribution.extensions.map(packOne) };
}

export function elementsOf({ elements }: PackedExtension): ElementData[] {
  return (JSON.parse(elements) as Row[]).map(fromRow);
}

function toRow({ name, attributes, value, children, line, column }: ElementData): Row {
  return [name, attributes, value, children.map(toRow), line, column];
}

function fromRow([name, attributes, value, children, line, column]: Row): ElementData {
  return { name, attributes, value, children: children.map(fromRow), line, column };
}

/** Elements are parsed when they are first read. */
export function unpack(packed: PackedContribution): Contribution {
  const extensions = packed.extensions.map((one): ExtensionData => {
    const elements = once(() => elementsOf(one));
    const { point, id, label, file, line, column } = one;
    return {
      point,
      id,
      label,
      file,
      line,
      column,
      get elements(): ElementData[] {
        return elements();
      },
    };
  });
  const contribution = { ...packed, extensions };
  origins.set(contribution, packed);
  return contribution;
}
