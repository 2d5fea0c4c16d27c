import { javascript } from '@codemirror/lang-javascript';
import type { Extension } from '@codemirror/state';
import type { ConfigurationElement } from 'penumbra-rcp';

/** JavaScript, TypeScript and TSX, which differ only in their dialect. */
export class Script {
  private id?: string;

  setInitializationData({ attributes }: ConfigurationElement): void {
    this.id = attributes.id;
  }

  getExtensions(): Extension {
    return javascript({ typescript: this.id !== 'javascript', jsx: this.id !== 'typescript' });
  }
}
