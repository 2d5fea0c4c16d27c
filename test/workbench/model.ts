import { join } from 'node:path';
import { isWorkspace, stacksOf, type Workspace } from '../../src/protocol/layout';
import { createModel } from '../../src/renderer/model';
import { Cell } from '../../src/renderer/model/cell';
import { Selections } from '../../src/renderer/model/commands/selections';
import { Documents } from '../../src/renderer/model/documents/documents';
import { startServices } from '../documents/support';
import { tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';

const declared = (name: string, attributes: object) => ({
  name,
  contributor: 'parts',
  attributes,
  getChildren: () => [],
});

/** A kernel without a window leaves views and editors out of its registry. */
const PARTS = {
  'penumbra.workbench.views': [
    ...['a', 'b', 'c'].map((id) => declared('view', { id, name: id.toUpperCase() })),
    declared('view', { id: 'fixed', name: 'Fixed', detachable: 'false' }),
  ],
  'penumbra.workbench.editors': [declared('editor', { id: 'memo', name: 'Memo', extensions: 'memo' })],
};

const PERSPECTIVES = `<extension point="penumbra.workbench.perspectives">
    <perspective id="one" name="One">
      <place view="penumbra.workbench.editorArea"/>
      <place view="a" relative="penumbra.workbench.editorArea" relationship="left" ratio="0.25"/>
      <place view="b" relative="a"/>
    </perspective>
    <perspective id="two" name="Two"><place view="c"/></perspective>
  </extension>`;

/** The whole model on a real kernel and real files, with no window to draw it. */
export async function startModel(
  workspace: Workspace = { perspective: 'one', layouts: {}, introduced: false },
  moreViews: object[] = [],
) {
  const allViews = [...PARTS['penumbra.workbench.views'], ...moreViews.map((view) => declared('view', view))];
  const parts = { ...PARTS, 'penumbra.workbench.views': allViews };
  const api = await runBundles({ parts: { pluginXml: PERSPECTIVES } });
  const getConfigurationElementsFor = (point: string) =>
    parts[point] ?? api.registry.getConfigurationElementsFor(point);
  const folder = writeFiles(tempFolder(), { 'x.memo': 'x', 'y.memo': 'y', 'z.memo': 'z' });
  const services = startServices();
  const saved: Workspace[] = [];
  const ignored = async () => {};
  const model = createModel({
    api: { ...api, registry: { getConfigurationElementsFor, onChange: (...given) => api.registry.onChange(...given) } },
    branding: {
      hidden: new Cell(new Set()),
      word: (_bundle, text) => text,
      isTextOf: () => false,
      originalsIn: () => () => [],
    },
    desktop: {
      ...services,
      saveWorkspace: async (value) => void saved.push(value),
      saveKeys: ignored,
      setMenu: ignored,
      setTheme: ignored,
      dropViewState: ignored,
    },
    session: { product: { name: 'Test' }, workspace, keys: {}, viewStates: {}, hangSuspects: { held: [], closed: [] } },
    documents: new Documents(services),
    selections: new Selections(),
    focus: { subscribe: () => () => {}, isInDialog: () => false, isAboutText: () => false },
    blame: (_bundle, _message, error) => Promise.reject(error),
  });
  const { dock, commands, editors } = model;
  const spell = ({ views, front }) => views.map((tab) => dock.names.get()[tab] + (tab === front ? '*' : '')).join(' ');
  return {
    ...model,
    saved,
    folder,
    run: (name: string) => commands.execute(`penumbra.workbench.${name}`, {}),
    open: (name: string) => editors.openEditor(join(folder, name)),
    /** Each window as its stacks, with a star on each front tab. */
    picture: () => dock.windows.get().map(({ root }) => stacksOf(root).map(spell).join(' | ')),
    stored: async () => {
      await Promise.resolve();
      const value = JSON.parse(JSON.stringify(saved.at(-1)));
      if (!isWorkspace(value)) throw new Error(`The main process would refuse ${JSON.stringify(value)}`);
      return value as Workspace;
    },
  };
}
