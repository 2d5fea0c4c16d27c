import type { Extension } from '@codemirror/state';
import { baseName } from 'penumbra.widgets.internal';
import { manifestSlots } from './manifest';
import { offer } from './offer';
import { pluginXmlSlots } from './plugin-xml';

/** Completion and hover, if the file is one of a bundle's descriptors. */
export function assistanceFor(path: string): Extension {
  const name = baseName(path).toLowerCase();
  if (name === 'manifest.mf') return offer(manifestSlots(path));
  return name === 'plugin.xml' || name === 'fragment.xml' ? offer(pluginXmlSlots(path)) : [];
}
