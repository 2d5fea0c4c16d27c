import { listOf } from '../../kernel/descriptors/problems';
import { UsageError } from '../command';

/** The system that an app is made for, in Node's words. */
export interface System {
  readonly platform: (typeof PLATFORMS)[number];
  readonly arch: (typeof PROCESSORS)[number];
  /** Both, such as `linux-x64`. */
  readonly name: string;
}

export const PLATFORMS = ['linux', 'win32', 'darwin'] as const;
export const PROCESSORS = ['x64', 'arm64'] as const;

/** An option that is not given defaults to this machine's value. */
export function readSystem(given: { readonly platform?: string; readonly arch?: string }): System {
  const platform = choose('--platform', given.platform ?? process.platform, PLATFORMS);
  const arch = choose('--arch', given.arch ?? process.arch, PROCESSORS);
  return { platform, arch, name: `${platform}-${arch}` };
}

function choose<Value extends string>(option: string, given: string, known: readonly Value[]): Value {
  const found = known.find((value) => value === given);
  if (!found) throw new UsageError(`${option} takes ${listOf(known, 'or')}, not "${given}".`);
  return found;
}
