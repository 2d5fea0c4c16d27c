import { hoverTooltips, LSPClient, serverCompletion, signatureHelp } from '@codemirror/lsp-client';
import { bundle, log } from 'penumbra-rcp';
import type { LanguageKey, Project, ServerRunner } from '../../common/servers';
import { checkFiles, diagnostics } from './diagnostics';
import { keepFormatting } from './documentation';
import { OpenFiles } from './OpenFiles';

export const runner = bundle.connect<ServerRunner>(`${bundle.id}.Servers`);

/** A server may have to read a whole project before its first answer. */
const ANSWER_LIMIT_MS = 30_000;
/** Requests of a server's that need no more than an empty answer. The library would refuse them. */
const GRANTED = /^(client\/(un)?registerCapability|window\/workDoneProgress\/create|workspace\/diagnostic\/refresh)$/;

export class Client extends LSPClient {
  /** For help that the user did not ask for. A failure gives `null`, as if the server had nothing to say. */
  override request<Params, Result>(method: string, params: Params): Promise<Result> {
    return this.demand<Result>(method, params).catch(() => null as Result);
  }

  /** A server that never got as far as saying what it can do is told nothing. The library would leave a rejection for each. */
  override notification<Params>(method: string, params: Params): void {
    if (this.serverCapabilities) super.notification(method, params);
  }

  /** For a command, whose failure the user is told of. */
  demand<Result>(method: string, params: unknown): Promise<Result> {
    return super.request<unknown, Result>(method, params).catch((error: { message: string }) => {
      throw new Error(error.message);
    });
  }
}

export interface Session {
  readonly client: Client;
  /** Resolves when the server has ended, for whatever reason. */
  readonly ended: Promise<void>;
  stop(): void;
}

/** Starts a server, and resolves once it has said what it can do. */
export async function startSession(language: LanguageKey, { root, rootUri }: Project): Promise<Session> {
  const server = await runner.start(language, root);
  const client = new Client({
    rootUri,
    timeout: ANSWER_LIMIT_MS,
    workspace: (owner) => new OpenFiles(owner),
    sanitizeHTML: keepFormatting,
    // A server's log is for its own developers.
    notificationHandlers: { 'window/logMessage': () => true },
    extensions: [serverCompletion(), hoverTooltips(), signatureHelp(), diagnostics],
  });
  // Calls of the runner fail only while the bundle stops, which ends the server anyway.
  const send = (message: string): void => void runner.send(server, message).catch(() => {});
  const stop = (): void => void runner.stop(server).catch(() => {});
  let deliver: (message: string) => void;
  client.connect({ send, subscribe: (handler) => void (deliver = handler), unsubscribe: () => {} });

  const giveUp = (error: unknown): void => {
    log.warn(`The language server of "${language.id}" was stopped, because it did not answer properly`, error);
    stop();
  };
  const listen = async (): Promise<void> => {
    for (let batch; (batch = await runner.receive(server).catch(() => undefined));) {
      for (const message of batch) {
        const { id, method = '' } = JSON.parse(message) as { id?: unknown; method?: string };
        if (!GRANTED.test(method)) deliver(message);
        else send(JSON.stringify({ jsonrpc: '2.0', id, result: null }));
        if (method === 'workspace/diagnostic/refresh') void checkFiles(client);
      }
    }
  };
  window.addEventListener('pagehide', stop);
  const ended = listen()
    .catch(giveUp)
    .finally(() => {
      window.removeEventListener('pagehide', stop);
      stop();
    });
  const refusal = await Promise.race([
    client.initializing.then(
      () => undefined,
      (error: unknown) => error,
    ),
    ended,
  ]);
  if (refusal) giveUp(refusal);
  return { client, ended, stop };
}
