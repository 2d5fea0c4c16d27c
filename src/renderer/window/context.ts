import type { Api, Hooks } from '../../host/api-types';
import type { LoadedBundle } from '../../host/bundle-loader';
import type { Desktop } from '../../protocol/shell';
import type { Branding } from '../model/branding';
import type { Selections } from '../model/commands/selections';
import type { Blame } from '../model/feedback';

/** What the workbench is given. It sees the platform as any bundle does, plus the native side. */
export interface WorkbenchContext {
  readonly api: Api;
  readonly hooks: Hooks;
  readonly desktop: Desktop;
  readonly branding: Branding;
  readonly selections: Selections;
  readonly blame: Blame;
  /** The `data-styles` of the element that holds a bundle's component. It says whose CSS resets apply inside. */
  stylesFor(bundle: string): string;
  /** Nothing for a bundle that has stopped. */
  loadedBundle(run: number): Pick<LoadedBundle, 'api' | 'scope'> | undefined;
  /** The path of a file or folder that was dropped on the window. */
  pathOf(file: File): string;
}
