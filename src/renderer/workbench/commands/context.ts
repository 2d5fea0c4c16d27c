import { Cell } from '../cell';

/** The tab that has the keyboard, or had it last. */
export interface ActivePart {
  /** The id of its panel in the dock. */
  readonly tab: string;
  /** The id that the view or the editor is contributed under. */
  readonly view?: string;
  readonly editor?: string;
  /** A handler gets it as a variable, and conditions can ask for each property. */
  readonly document?: { readonly uri: string; readonly name: string; readonly dirty: boolean; readonly path?: string };
}

/** What conditions ask about. */
export class CommandContext {
  readonly part = new Cell<ActivePart | undefined>(undefined);

  setPart(part: ActivePart | undefined): void {
    if (JSON.stringify(part) !== JSON.stringify(this.part.get())) this.part.set(part);
  }
}
