/** The text editor as a component, for other bundles' editors and views. */
export { CodeField, type CodeFieldProps } from './CodeField';
export { SourceEditor, type SourceEditorProps } from './SourceEditor';
