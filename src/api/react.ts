/** What a view imports as `penumbra-rcp/react`. Like the rest of the API, each bundle gets its own instance. */
import type { PreferenceValue } from './bundle.js';
import type { Live } from './events.js';
import type { ElementOf, ShapeOf } from './registry.js';

/**
 * Makes `listener` one of the listeners of a point's broadcasts while the component is mounted. With `latest`, it
 * starts with the event that each open broadcaster sent last.
 */
export declare function useBroadcast<Listener>(
  point: string,
  listener: Partial<Listener>,
  options?: { readonly latest?: boolean },
): void;

/** The current value of `problems`, `log`, `jobs`, `platform` or the like; `undefined` until it has been read. */
export declare function useLive<Value>(source: Live<Value>): Value | undefined;

/** The elements contributed to a point. The array is the same one until they change. */
export declare function useConfigurationElements<Point extends string>(
  point: Point,
): readonly ElementOf<ShapeOf<Point>>[];

export declare function usePreference<Value extends PreferenceValue = PreferenceValue>(id: string): Value;
