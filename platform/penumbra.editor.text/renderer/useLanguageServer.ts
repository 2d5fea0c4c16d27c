import { Compartment, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { bundle, type ConfigurationElement } from 'penumbra-rcp';
import { useCommand } from 'penumbra-rcp/react';
import { useEffect, useState } from 'react';
import { serverOf } from '../common/declarations';
import { showMarks } from './marks';
import type { Client } from './server/Session';
import { uriOf } from './server/uris';

const compartment = new Compartment();

/** An editor that uses the hook needs this among its extensions. */
export const serverSlot: Extension = compartment.of([]);

/** Connects an editor to its language's server, if that names one. The client's code is loaded only then. */
export function useLanguageServer(
  view: EditorView | undefined,
  language: ConfigurationElement | undefined,
  path: string,
): void {
  const [client, setClient] = useState<Client>();
  useEffect(() => {
    if (!view || !language || !serverOf(language)) return undefined;
    const attach = (next: Client | undefined): void => {
      view.dispatch({ effects: compartment.reconfigure([]) });
      showMarks(view, 'server', []);
      if (next) view.dispatch({ effects: compartment.reconfigure(next.plugin(uriOf(path), language.attributes.id)) });
      setClient(next);
    };
    const leaving = new AbortController();
    void import('./server/sessions').then(({ join }) => join(language, path, attach, leaving.signal));
    return () => {
      attach(undefined);
      leaving.abort();
    };
  }, [view, language, path]);

  const { definitionProvider, renameProvider } = client?.serverCapabilities ?? {};
  const symbols = (): Promise<typeof import('./server/symbols')> => import('./server/symbols');
  useCommand(`${bundle.id}.definition`, async () => view && (await symbols()).goToDefinition(view), {
    enabled: Boolean(definitionProvider),
  });
  useCommand(`${bundle.id}.rename`, async () => view && (await symbols()).rename(view, path), {
    enabled: Boolean(renameProvider),
  });
}
