import { LSPPlugin, Workspace, type WorkspaceFile } from '@codemirror/lsp-client';
import { ChangeSet, type Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { pathOf } from './uris';

export interface OpenFile extends WorkspaceFile {
  /** All of them show the same document. */
  readonly views: EditorView[];
}

/** The files that one server has been told are open. Unlike the library's own list, a file may be in several editors. */
export class OpenFiles extends Workspace {
  files: OpenFile[] = [];
  private versions = 0;

  override getFile(uri: string): OpenFile | null {
    return this.files.find((file) => pathOf(file.uri) === pathOf(uri)) ?? null;
  }

  openFile(uri: string, languageId: string, view: EditorView): void {
    const known = this.getFile(uri);
    if (known) return void known.views.push(view);
    const views = [view];
    const file = { uri, languageId, version: ++this.versions, doc: view.state.doc, views, getView: () => views[0]! };
    this.files.push(file);
    this.client.didOpen(file);
  }

  closeFile(uri: string, view: EditorView): void {
    const file = this.getFile(uri);
    file?.views.splice(file.views.indexOf(view), 1);
    if (!file || file.views.length > 0) return;
    this.files = this.files.filter((other) => other !== file);
    this.client.didClose(file.uri);
  }

  syncFiles(): { file: OpenFile; changes: ChangeSet; prevDoc: Text }[] {
    return this.files.flatMap((file) => {
      const plugins = file.views.flatMap((view) => LSPPlugin.get(view) ?? []);
      const [first] = plugins;
      const { doc: prevDoc } = file;
      if (!first || first.view.state.doc === prevDoc) return [];
      const { doc } = first.view.state;
      // If this editor has replaced a closed one, its changes are relative to another text. The whole text is sent
      // then.
      const changes =
        first.syncedDoc === prevDoc
          ? first.unsyncedChanges
          : ChangeSet.of({ from: 0, to: prevDoc.length, insert: doc }, prevDoc.length);
      Object.assign(file, { doc, version: ++this.versions });
      for (const plugin of plugins) plugin.clear();
      return [{ file, changes, prevDoc }];
    });
  }
}
