import { xml, xmlLanguage } from '@codemirror/lang-xml';
import type { Extension } from '@codemirror/state';

const quotesInTags = xmlLanguage.data.of({ closeBrackets: { brackets: ['"'], before: '/>?' } });

export class Xml {
  getExtensions(): Extension {
    return [quotesInTags, xml()];
  }
}
