/** Which editor opens which file. */
import type { ConfigurationElement } from '../../../api';
import type { Content } from '../../../protocol/documents';
import type { Elements } from '../contributions';

const ANY = '*';

/** The editors that offer to open a file of this name, the best first. */
export function editorsFor(editors: Elements, fileName: string): ConfigurationElement[] {
  const ranked = Array.from(editors.values(), (editor) => ({ editor, rank: rankOf(editor, fileName.toLowerCase()) }));
  return ranked
    .filter(({ rank }) => rank > 0)
    .toSorted((a, b) => b.rank - a.rank)
    .map(({ editor }) => editor);
}

/** The extensions that an editor lists, without their dots. The wildcard `*` is left out. */
export function extensionsOf(editor: ConfigurationElement): string[] {
  return listed(editor.attributes.extensions).flatMap((each) => (each === ANY ? [] : each.replace(/^\*?\./, '')));
}

export function contentOf(editor: ConfigurationElement): Content {
  return editor.attributes.content === 'bytes' ? 'bytes' : 'text';
}

/**
 * A whole name ranks highest, then a long extension, then a short extension, then `*`. Among equals, `default` decides.
 */
function rankOf(editor: ConfigurationElement, name: string): number {
  const { filenames, extensions, default: isDefault } = editor.attributes;
  const fitting = extensionsOf(editor).filter((extension) => name.endsWith(`.${extension}`));
  const fit = Math.max(
    listed(filenames).includes(name) ? name.length + 2 : 0,
    listed(extensions).includes(ANY) ? 1 : 0,
    ...fitting.map((extension) => extension.length + 1),
  );
  return fit > 0 && isDefault?.toLowerCase() === 'true' ? fit + 0.5 : fit;
}

function listed(text = ''): string[] {
  return text.split(',').flatMap((each) => each.trim().toLowerCase() || []);
}
