import { useAnswer } from 'penumbra.widgets.internal';
import { platform, type SchemaInfo, workbench } from 'penumbra-rcp';
import { type ReactNode, useCallback } from 'react';
import { draftOf, labelOf, pointOf } from '../../common/extensions';
import { entriesOf } from '../../common/text/manifest';
import { childrenOf, type Element, valueOf } from '../../common/text/xml';
import { insertChild, removeElement } from '../../common/text/xml-structure';
import type { ChosenPoint, NewExtensionInput } from '../dialogs/NewExtension';
import { useProblemsIn } from '../form/editing';
import { movesOf, placerOf } from '../form/moves';
import { type Item, Outline, useSelected } from '../form/Outline';
import { ChangeButton } from '../form/parts';
import { ElementForm } from './ElementForm';
import { declareContribution, type XmlProps } from './plugin';

export function Extensions({ plugin, root, write }: XmlProps): ReactNode {
  const [selected, select] = useSelected('extensions');
  const place = placerOf(write, select);
  const problemsIn = useProblemsIn(plugin.xmlDocument);
  const extensions = childrenOf(root, 'extension');
  const schemas = useSchemas(
    extensions.map((one) => pointOf(one, plugin.namespace)),
    plugin.bundles,
  );

  const itemOf = (element: Element, index: number, peers: readonly Element[]): Item => {
    const point = pointOf(element, plugin.namespace);
    const label = element.parent === root ? valueOf(element, 'point') : labelOf(element, plugin.translations?.table);
    return {
      key: element.key,
      icon: element.parent === root ? 'plug' : 'element',
      label: label || element.name,
      aside: element.parent === root ? valueOf(element, 'id') : label && element.name,
      problems: problemsIn(element),
      children: element.children.map(itemOf),
      details: () =>
        // An extension's own form does not wait for its point's schema, so it stays on screen while the point is being
        // typed.
        (element.parent === root ? schemas : schemas?.has(point)) && (
          <ElementForm
            plugin={plugin}
            element={element}
            point={point}
            schema={schemas?.get(point)}
            write={write}
            place={place}
          />
        ),
      remove: () => write(removeElement(element)),
      ...movesOf(peers, index, place),
    };
  };

  const add = async (): Promise<void> => {
    const { manifest, id, namespace } = plugin;
    const required = manifest && [id, namespace, ...entriesOf(manifest, 'Require-Bundle').map(({ name }) => name)];
    const input: NewExtensionInput = { id, required };
    const chosen = await workbench.showDialog<ChosenPoint>('New Extension', 'penumbra.pde.dialogs.NewExtension', input);
    if (!chosen) return;
    const draft = draftOf(await platform.getSchema(chosen.point), 'extension', { bundleId: id, source: root.source });
    const { text, key } = insertChild(root, { ...draft, attributes: { ...draft.attributes, point: chosen.point } });
    place({ text, key: draft.children?.length ? `${key}/0` : key });
    if (plugin.xmlDocument.text === text) declareContribution(plugin, chosen.require);
  };

  return (
    <Outline
      title="Extensions"
      items={extensions.map(itemOf)}
      selected={selected}
      onSelect={select}
      buttons={<ChangeButton label="Extension…" icon="plus" onClick={add} />}
      empty="This plug-in contributes nothing yet. An extension adds a view, a command, a listener or whatever else a point accepts."
    />
  );
}

/** They are read again when `bundles` is another list, since a schema changes with its bundle. */
function useSchemas(
  points: readonly string[],
  bundles: unknown,
): ReadonlyMap<string, SchemaInfo | undefined> | undefined {
  const list = JSON.stringify([...new Set(points)].sort());
  const read = useCallback(async () => {
    const wanted = bundles ? (JSON.parse(list) as string[]) : [];
    return new Map(await Promise.all(wanted.map(async (point) => [point, await platform.getSchema(point)] as const)));
  }, [list, bundles]);
  return useAnswer(read);
}
