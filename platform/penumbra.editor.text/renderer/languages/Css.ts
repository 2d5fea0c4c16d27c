import { css } from '@codemirror/lang-css';
import type { Extension } from '@codemirror/state';

export class Css {
  getExtensions(): Extension {
    return css();
  }
}
