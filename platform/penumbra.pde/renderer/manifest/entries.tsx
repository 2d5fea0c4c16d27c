/** The pages for the manifest's lists: what a bundle needs, and what it offers. */
import { type IconName } from 'penumbra.widgets';
import { attempt } from 'penumbra.widgets.internal';
import { packageNamesOf } from 'penumbra.editor.text.bundles';
import { type BundleInfo, workbench } from 'penumbra-rcp';
import type { ReactNode } from 'react';
import { cycleThrough, warningOfCycle } from '../../common/cycles';
import * as mf from '../../common/text/manifest';
import { useProblemsIn } from '../form/editing';
import { CheckField } from '../form/fields';
import { pickName } from '../form/names';
import { type Item, Outline, useSelected } from '../form/Outline';
import { ChangeButton, Section } from '../form/parts';
import { fileNamed, openManifest } from '../project';
import { NameField } from './NameField';
import type { ManifestProps } from './plugin';
import { OpenButton } from './references';
import { ParameterField } from './versions';

interface ListKind {
  readonly header: string;
  readonly icon: IconName;
  readonly button: string;
  readonly question: string;
  /** The parameter that holds its version or range. */
  readonly version: string;
  readonly choices: readonly { label: string; detail?: string }[];
  /** Why the user should think again before adding this name. */
  warningFor?(name: string): string | undefined;
  details(entry: mf.Entry): ReactNode;
}

function EntryLists({
  title,
  empty,
  kinds,
  plugin,
  manifest,
  write,
}: ManifestProps & { title: string; empty: string; kinds: readonly ListKind[] }): ReactNode {
  const [selected, select] = useSelected(title);
  const problemsIn = useProblemsIn(plugin.manifestDocument);
  const change = (text: string, header: string, index: number): void => {
    write(text);
    select(`${header} ${index}`);
  };
  const items = kinds.flatMap(({ header, icon, version, details }) =>
    mf.entriesOf(manifest, header).map((entry, index, all): Item => {
      const move = (to: number): (() => void) | undefined =>
        all[to] && (() => change(mf.swapEntries(entry, all[to]!), header, to));
      return {
        key: `${header} ${index}`,
        icon,
        label: entry.name,
        aside: [mf.parameterOf(entry, version), mf.parameterOf(entry, 'resolution:')].filter(Boolean).join(', '),
        problems: problemsIn(entry.clause),
        children: [],
        details: () => details(entry),
        remove: () => write(mf.removeEntry(entry)),
        raise: move(index - 1),
        lower: move(index + 1),
      };
    }),
  );
  const add = async ({ header, question, choices, warningFor }: ListKind): Promise<void> => {
    const present = mf.entriesOf(manifest, header).map(({ name }) => name);
    const name = await pickName(
      question,
      choices.filter(({ label }) => !present.includes(label)),
    );
    if (name && present.includes(name)) select(`${header} ${present.indexOf(name)}`);
    else if (name && (await isWanted(name, warningFor?.(name))))
      change(mf.addEntry(manifest, header, name), header, present.length);
  };
  const buttons = kinds.map((kind) => (
    <ChangeButton key={kind.header} label={kind.button} icon="plus" onClick={() => add(kind)} />
  ));
  return <Outline title={title} items={items} selected={selected} onSelect={select} buttons={buttons} empty={empty} />;
}

async function isWanted(name: string, detail: string | undefined): Promise<boolean> {
  return !detail || workbench.confirm(`Add ${name} anyway?`, { detail, ok: 'Add', destructive: true });
}

export function Dependencies(props: ManifestProps): ReactNode {
  const { plugin, write } = props;
  const others = plugin.bundles
    .filter(
      ({ id, state, requires }) =>
        id !== plugin.id && state !== 'invalid' && !requires.some(({ kind }) => kind === 'host'),
    )
    .toSorted((a, b) => Number(a.builtIn) - Number(b.builtIn));
  const directive = (entry: mf.Entry, label: string, key: string, value: string): ReactNode => (
    <CheckField
      label={label}
      checked={mf.parameterOf(entry, key) === value}
      onChange={(on) => write(mf.setParameter(entry, key, on ? value : undefined))}
    />
  );
  const common = (entry: mf.Entry, version: string, provider: BundleInfo | undefined): ReactNode => (
    <>
      <NameField
        label="Name"
        entry={entry}
        write={write}
        hint={provider ? `Installed: ${provider.id} ${provider.version}` : 'No installed plug-in provides it.'}
      >
        <button
          type="button"
          disabled={!provider}
          onClick={() => attempt('Could not open its manifest', openManifest(provider!.location))}
        >
          Open
        </button>
      </NameField>
      <ParameterField
        label="Versions"
        entry={entry}
        name={version}
        isRange
        hint="1.2 means that version or later, and [1.2,2) up to but not 2."
        write={write}
      />
      {directive(entry, 'Optional: this plug-in also runs without it', 'resolution:', 'optional')}
    </>
  );
  const kinds: ListKind[] = [
    {
      header: 'Require-Bundle',
      icon: 'bundle',
      button: 'Plug-in…',
      question: 'Require a plug-in',
      version: 'bundle-version',
      choices: others.map(({ id, name, version }) => ({
        label: id,
        detail: cycleThrough(plugin.bundles, plugin.id, id) ? 'Would make a cycle' : `${name} ${version}`,
      })),
      warningFor: (id) => warningOfCycle(plugin.bundles, plugin.id, id),
      details: (entry) => (
        <Section title="Required Plug-in" about="This plug-in may import every package that it exports.">
          {common(
            entry,
            'bundle-version',
            others.find(({ id }) => id === entry.name),
          )}
          {directive(entry, 'Re-export: whoever requires this plug-in gets it too', 'visibility:', 'reexport')}
        </Section>
      ),
    },
    {
      header: 'Import-Package',
      icon: 'grid',
      button: 'Package…',
      question: 'Import a package',
      version: 'version',
      choices: others.flatMap(({ id, exports }) => exports.map((label) => ({ label, detail: `from ${id}` }))),
      details: (entry) => (
        <Section title="Imported Package" about="It may come from any plug-in that exports it.">
          {common(
            entry,
            'version',
            others.find(({ exports }) => exports.includes(entry.name)),
          )}
        </Section>
      ),
    },
  ];
  return (
    <EntryLists
      {...props}
      title="Dependencies"
      kinds={kinds}
      empty="This plug-in needs no other. To import another's code, require the plug-in or import its package."
    />
  );
}

export function Exports(props: ManifestProps): ReactNode {
  const { plugin, write } = props;
  const details = (entry: mf.Entry): ReactNode => {
    const file = fileNamed(plugin, entry.name);
    return (
      <Section title="Exported Package" about={`Other plug-ins write: import { … } from '${entry.name}'`}>
        <NameField label="Name" entry={entry} write={write} hint={file?.path}>
          {file && <OpenButton file={file.file} />}
        </NameField>
        <ParameterField label="Version" entry={entry} name="version" write={write} />
      </Section>
    );
  };
  const choices = packageNamesOf(plugin.files).map((label) => ({ label, detail: fileNamed(plugin, label)?.path }));
  const kind: ListKind = {
    header: 'Export-Package',
    icon: 'grid',
    button: 'Package…',
    question: 'Export a package',
    version: 'version',
    choices,
    details,
  };
  return (
    <EntryLists
      {...props}
      title="Exported packages"
      kinds={[kind]}
      empty="This plug-in exports nothing. A package is one of its files, such as common/api.ts, that others may import."
    />
  );
}
