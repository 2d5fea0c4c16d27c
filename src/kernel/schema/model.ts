/** What an .exsd file says about an extension point. */
import type { Position } from '../../protocol/contribution';

/** A point's schema, with what it includes. */
export interface Schema {
  /** How messages name it, such as `schema/listener.exsd of com.acme.core`. */
  readonly title: string;
  readonly documentation: string;
  /** By name. The root is `extension`. */
  readonly elements: ReadonlyMap<string, ElementRule>;
}

export interface Documented {
  /** As written, which may be HTML. `plainText` makes it readable. */
  readonly documentation: string;
  readonly deprecated: boolean;
}

export interface ElementRule extends Documented, Position {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly content?: Particle;
  /** How often each child may occur, by name. */
  readonly children: ReadonlyMap<string, Bounds>;
  /** Whether it is declared to hold text. */
  readonly hasText: boolean;
  /** What to use instead of a deprecated element or point. */
  readonly replacement?: string;
  /** On `extension`: the point is meant for its own bundle only. */
  readonly internal: boolean;
}

export interface AttributeRule extends Documented {
  readonly name: string;
  readonly type: 'string' | 'boolean' | 'class' | 'resource' | 'identifier';
  readonly required: boolean;
  readonly default?: string;
  /** The enumeration. */
  readonly values?: readonly string[];
  /** For a class, `superclass:interface`. For an identifier, the paths that it refers to. */
  readonly basedOn?: string;
  /** No two elements at the point may share a value. */
  readonly unique: boolean;
}

export interface Bounds {
  readonly min: number;
  /** `Infinity` if unbounded. */
  readonly max: number;
}

export type Particle = Bounds &
  Position &
  (
    | { readonly kind: 'element'; readonly name: string }
    | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Particle[] }
  );
