/** What the platform's other editors use for their Source pages. It is not part of the public API. */
export { SourceEditor, type SourceEditorProps } from './SourceEditor';
