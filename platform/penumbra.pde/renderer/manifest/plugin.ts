/** What every page of the manifest editor is given. */
import type { OpenDocument, TextPosition } from 'penumbra-rcp';
import {
  addEntry,
  entriesOf,
  type Manifest,
  parameterOf,
  readManifest,
  setParameter,
} from '../../common/text/manifest';
import type { Properties } from '../../common/text/properties';
import type { Element } from '../../common/text/xml';
import type { Write } from '../form/editing';
import type { Project } from '../project';

export interface Plugin extends Project {
  /** As the manifest has it now, saved or not. */
  readonly id: string;
  /** What undotted ids get in front: its own id, or a fragment's host's. */
  readonly namespace: string;
  /** Absent while it does not parse. */
  readonly manifest?: Manifest;
  readonly manifestDocument: OpenDocument;
  readonly xmlDocument: OpenDocument;
  readonly translations?: { readonly table: Properties; readonly document: OpenDocument };
  turnTo(page: string, position?: TextPosition): void;
}

export interface ManifestProps {
  readonly plugin: Plugin;
  readonly manifest: Manifest;
  readonly write: Write;
}

export interface XmlProps {
  readonly plugin: Plugin;
  readonly root: Element;
  readonly write: Write;
}

/** Brings the manifest into line with a new extension or point: a contributor is a singleton, and may need a bundle. */
export function declareContribution({ manifestDocument }: Plugin, required?: string): void {
  const manifest = readManifest(manifestDocument.text).model;
  const [identity] = manifest ? entriesOf(manifest, 'Bundle-SymbolicName') : [];
  if (!identity) return;
  const single =
    parameterOf(identity, 'singleton') === 'true'
      ? manifestDocument.text
      : setParameter(identity, 'singleton:', 'true');
  const text = required ? addEntry(readManifest(single).model!, 'Require-Bundle', required) : single;
  if (text !== manifestDocument.text) manifestDocument.setText(text);
}
