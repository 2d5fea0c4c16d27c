import { type Language, StreamLanguage } from '@codemirror/language';

/** CodeMirror has no package for this format. */
const manifest: Language = StreamLanguage.define<{ afterComma: boolean }>({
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

export class Manifest {
  getExtensions(): Language {
    return manifest;
  }
}
