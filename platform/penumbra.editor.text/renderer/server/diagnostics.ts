/** What a server finds wrong in the open files. Some servers send it by themselves, and others wait to be asked. */
import { type LSPClient, type LSPClientExtension, LSPPlugin } from '@codemirror/lsp-client';
import { ViewPlugin } from '@codemirror/view';
import { MOST_MARKS, showMarks } from '../marks';
import type { OpenFiles } from './OpenFiles';
import { type Range, rangeIn } from './protocol';

interface Finding {
  readonly range: Range;
  readonly severity?: 1 | 2 | 3 | 4;
  readonly message: string;
  readonly source?: string;
}

/** The server hears of typing once that has paused for so long. */
const PAUSE_MS = 300;
const SEVERITIES = { 1: 'error', 2: 'warning', 3: 'info' } as const;

export const diagnostics: LSPClientExtension = {
  clientCapabilities: {
    textDocument: { publishDiagnostics: { versionSupport: true } },
    workspace: { diagnostics: { refreshSupport: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
  },
  notificationHandlers: {
    'textDocument/publishDiagnostics': (client, params: { uri: string; version?: number; diagnostics: Finding[] }) => {
      show(client, params.uri, params.version, params.diagnostics);
      return true;
    },
  },
  editorExtension: ViewPlugin.define((view) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const checkAfter = (ms: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => void checkFiles(LSPPlugin.get(view)?.client), ms);
    };
    checkAfter(0);
    return { update: ({ docChanged }) => docChanged && checkAfter(PAUSE_MS), destroy: () => clearTimeout(timer) };
  }),
};

/** A change in one file may mend or break the others, so all are checked. */
export async function checkFiles(client: LSPClient | undefined): Promise<void> {
  client?.sync();
  if (!client?.serverCapabilities?.diagnosticProvider) return;
  for (const { uri, version } of client.workspace.files.slice()) {
    const report = await client.request<object, { items?: Finding[] } | null>('textDocument/diagnostic', {
      textDocument: { uri },
    });
    if (report?.items) show(client, uri, version, report.items);
  }
}

function show(client: LSPClient, uri: string, version: number | undefined, findings: readonly Finding[]): void {
  const file = (client.workspace as OpenFiles).getFile(uri);
  if (!file || (version ?? file.version) !== file.version) return;
  for (const view of file.views) {
    const plugin = LSPPlugin.get(view);
    if (!plugin) continue;
    const { syncedDoc, unsyncedChanges } = plugin;
    // A hint, such as an unused name, is no problem.
    const marks = findings.slice(0, MOST_MARKS).flatMap(({ range, severity = 1, message, source }) => {
      const { from, to } = rangeIn(syncedDoc, range);
      const place = { from: unsyncedChanges.mapPos(from), to: unsyncedChanges.mapPos(to) };
      return severity === 4 ? [] : { ...place, severity: SEVERITIES[severity], message, source };
    });
    showMarks(view, 'server', marks);
  }
}
