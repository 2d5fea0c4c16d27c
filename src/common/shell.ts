/** What the workbench and Electron's main process ask of each other. */
import type { NotificationOptions } from '../api';
import { type Guards, isString, listOf, optional } from './guards';

/** The native side, in the main process. */
export interface Desktop {
  reveal(path: string): Promise<void>;
  chooseFile(title: string, extensions?: readonly string[]): Promise<string | undefined>;
  saveText(suggestedName: string, text: string): Promise<string | undefined>;
}

export const desktopGuards: Guards<Desktop> = {
  reveal: [isString],
  chooseFile: [isString, optional(listOf(isString))],
  saveText: [isString, isString],
};

/** The workbench, in the window. */
export interface Shell {
  notify(bundle: string, message: string, options?: NotificationOptions): void;
  showView(id: string): void;
  showPerspective(id: string): void;
}
