import { type Language, StreamLanguage } from '@codemirror/language';

/** CodeMirror has no package for this format. */
const properties: Language = StreamLanguage.define<{ inValue: boolean }>({
  startState: () => ({ inValue: false }),
  token: (stream, state) => {
    if (state.inValue) {
      if (stream.match(/^\\(u[\da-f]{4}|.)/i)) {
        state.inValue = !stream.eol();
        return 'escape';
      }
      // What is left is plain text, or the backslash that continues the value in the next line.
      if (stream.match(/^[^\\]+/)) state.inValue = !stream.eol();
      else stream.next();
      return 'string';
    }
    if (stream.match(/^\s*[#!].*/)) return 'comment';
    if (stream.eatSpace()) return null;
    stream.match(/^(\\.|[^\s=:\\])*\s*[=:]?/);
    state.inValue = !stream.eol();
    return 'keyword';
  },
  blankLine: (state) => void (state.inValue = false),
  languageData: { commentTokens: { line: '#' } },
});

export class Properties {
  getExtensions(): Language {
    return properties;
  }
}
