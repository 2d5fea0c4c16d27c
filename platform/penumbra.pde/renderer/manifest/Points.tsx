import { workbench } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { writeSchema } from '../../common/schema';
import { translate } from '../../common/text/properties';
import { childrenOf, type Element, valueOf } from '../../common/text/xml';
import { insertChild, removeElement } from '../../common/text/xml-structure';
import { setAttribute } from '../../common/text/xml-values';
import type { NewPointInput, PointDraft } from '../dialogs/NewPoint';
import { useProblemsIn, type Write } from '../form/editing';
import { TextField } from '../form/fields';
import { movesOf, placerOf } from '../form/moves';
import { checkName } from '../form/names';
import { type Item, Outline, useSelected } from '../form/Outline';
import { ChangeButton, Section } from '../form/parts';
import { createFile, fileAt, openFile } from '../project';
import { declareContribution, type Plugin, type XmlProps } from './plugin';
import { BrowseButton, OpenButton, TranslatedField } from './references';

export function Points({ plugin, root, write }: XmlProps): ReactNode {
  const [selected, select] = useSelected('points');
  const place = placerOf(write, select);
  const problemsIn = useProblemsIn(plugin.xmlDocument);
  const points = childrenOf(root, 'extension-point');
  const items = points.map((point, index): Item => ({
    key: point.key,
    icon: 'socket',
    label: valueOf(point, 'id') || point.name,
    aside: translate(plugin.translations?.table, valueOf(point, 'name') ?? ''),
    problems: problemsIn(point),
    children: [],
    details: () => <PointForm plugin={plugin} point={point} write={write} />,
    remove: () => write(removeElement(point)),
    ...movesOf(points, index, place),
  }));

  const add = async (): Promise<void> => {
    const taken = points.map((point) => valueOf(point, 'id'));
    const input: NewPointInput = {
      namespace: plugin.namespace,
      taken,
      location: plugin.bundle?.location,
      paths: plugin.files.map(({ path }) => path),
    };
    const made = await workbench.showDialog<PointDraft>('New Extension Point', 'penumbra.pde.dialogs.NewPoint', input);
    if (!made) return;
    const index = root.children.findLastIndex(({ name }) => name === 'extension-point') + 1;
    const placed = insertChild(root, { name: 'extension-point', attributes: made.attributes }, index);
    place(placed);
    if (plugin.xmlDocument.text === placed.text) declareContribution(plugin);
    if (made.file) openFile(made.file);
  };

  return (
    <Outline
      title="Extension points"
      items={items}
      selected={selected}
      onSelect={select}
      buttons={<ChangeButton label="Extension Point…" icon="plus" onClick={add} />}
      empty="This plug-in declares no point. A point lets plug-ins that you have never heard of add to yours."
    />
  );
}

function PointForm({ plugin, point, write }: { plugin: Plugin; point: Element; write: Write }): ReactNode {
  const [id = '', name = '', schema = ''] = ['id', 'name', 'schema'].map((key) => valueOf(point, key));
  const setter =
    (key: string) =>
    (value: string | undefined): void =>
      write(setAttribute(point, key, value));
  const file = fileAt(plugin, schema)?.file;
  const location = plugin.bundle?.location;
  const create = async (): Promise<void> => {
    const path = schema.trim() || `schema/${id}.exsd`;
    const text = writeSchema(plugin.namespace, id, translate(plugin.translations?.table, name));
    const made = await createFile(location!, path, text);
    setter('schema')(path);
    openFile(made);
  };
  const schemas = plugin.files.map(({ path }) => path).filter((path) => /\.exsd$/i.test(path));
  return (
    <Section title="Extension Point">
      <TextField
        label="ID"
        required
        value={id}
        check={checkName}
        onChange={setter('id')}
        hint={`Others contribute to ${id.includes('.') ? id : `${plugin.namespace}.${id}`}.`}
      />
      <TranslatedField plugin={plugin} label="Name" required value={name} onChange={setter('name')} />
      <TextField
        label="Schema"
        value={schema}
        onChange={setter('schema')}
        onClear={() => setter('schema')(undefined)}
        hint="It says what an extension may hold. A point without one accepts anything."
      >
        {file ? <OpenButton file={file} /> : <ChangeButton label="Create" onClick={location ? create : undefined} />}
        <BrowseButton title="Choose a schema" items={schemas} onPick={setter('schema')} />
      </TextField>
    </Section>
  );
}
