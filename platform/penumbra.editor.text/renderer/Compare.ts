import { bundle, type CommandVariables, messages, workbench } from 'penumbra-rcp';
import { baseName } from 'penumbra.widgets.internal';
import type { Texts } from './Comparison';

/** Shows how a document differs from its file, and lets the user take changes from the file. */
export class Compare {
  /** `path` names the document to compare. By default, it is the active editor's own document. */
  async run({ document, path = document?.uri }: CommandVariables & { readonly path?: string }): Promise<void> {
    if (path === undefined) return;
    const name = baseName(path);
    const texts: Texts = {
      path,
      stored: await workbench.readDocument(path, { stored: true }),
      edited: await workbench.readDocument(path),
    };
    if (texts.stored === texts.edited) return workbench.notify(messages.get('compare.same', { name }));
    const merged = await workbench.showDialog<string>(
      messages.get('compare.title', { name }),
      `${bundle.id}.Comparison`,
      texts,
    );
    if (merged !== undefined && merged !== texts.edited)
      await workbench.editDocument(path, merged, { basedOn: texts.edited });
  }
}
