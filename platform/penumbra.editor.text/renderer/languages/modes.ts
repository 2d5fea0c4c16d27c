/** The two formats of a bundle that CodeMirror has no package for. */
import { type Language, StreamLanguage } from '@codemirror/language';

export const manifest: Language = StreamLanguage.define<{ afterComma: boolean }>({
  startState: () => ({ afterComma: false }),
  token: (stream, state) => {
    if (stream.sol()) state.afterComma = stream.string.trimEnd().endsWith(',');
    if (stream.sol() && stream.match(/^[^\s:]+/)) return 'keyword';
    if (stream.match(/^"[^"]*"?/)) return 'string';
    if (stream.match(/^[\w.-]+(?=:?=)/)) return 'attributeName';
    if (!stream.match(/^[\w.-]+/)) stream.next();
    return null;
  },
  blankLine: (state) => void (state.afterComma = false),
  // A list goes on in a line that starts with one space.
  indent: ({ afterComma }) => Number(afterComma),
});

export const properties: Language = StreamLanguage.define<{ inValue: boolean }>({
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
