import { json } from '@codemirror/lang-json';
import type { Extension } from '@codemirror/state';

export class Json {
  getExtensions(): Extension {
    return json();
  }
}
