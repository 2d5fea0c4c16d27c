import type { Owner } from '../../host/scope';
import type { HostId } from '../../protocol';
import type { ResolvedBundle } from '../model';

export type RunState =
  | { readonly name: 'resolved' }
  | { readonly name: 'starting'; readonly settled: Promise<void> }
  | { readonly name: 'active'; readonly at: number; readonly tookMs: number }
  | { readonly name: 'failed'; readonly reason: string; readonly needsWindow?: boolean }
  | { readonly name: 'stopping' | 'stopped' };

/** One life of a bundle, from entering the registry to leaving it. */
export interface Run extends Owner {
  /**
   * The editions of the bundle and of its fragments, its process, and where its wires lead. When any of these changes,
   * the run ends.
   */
  readonly basis: string;
  /** Where its main-side code runs. */
  readonly host: HostId;
  readonly dependencies: readonly Run[];
  resolved: ResolvedBundle;
  state: RunState;
  /** Whether any of its code has been asked for. While that is compiled, the state is still `resolved`. */
  wanted: boolean;
  /**
   * Whether some of its code could not be loaded. Any change then restarts the bundle, since the change may mend it.
   */
  troubled: boolean;
}

export function isEager({ resolved: { bundle } }: Run): boolean {
  return bundle.activator !== undefined && !bundle.lazy;
}
