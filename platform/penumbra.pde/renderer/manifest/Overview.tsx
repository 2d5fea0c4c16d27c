import { Icon, type IconName } from 'penumbra.widgets';
import { baseName } from 'penumbra.widgets.internal';
import { type BundleState, type Problem, problems } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useMemo } from 'react';
import * as mf from '../../common/text/manifest';
import { childrenOf, readXml } from '../../common/text/xml';
import { CheckField, TextField, type TextFieldProps } from '../form/fields';
import { checkName } from '../form/names';
import { ProblemList, Section, showSource } from '../form/parts';
import { NameField } from './NameField';
import type { ManifestProps, Plugin } from './plugin';
import { ClassField, TranslatedField } from './references';
import { checkVersion, ParameterField } from './versions';

const STANDINGS: Readonly<Partial<Record<BundleState, string>>> = {
  active: 'It is running.',
  resolved: 'It is ready, and none of its code has been needed yet.',
};

export function Overview({ plugin, manifest, write }: ManifestProps): ReactNode {
  const [identity] = mf.entriesOf(manifest, 'Bundle-SymbolicName');
  const [host] = mf.entriesOf(manifest, 'Fragment-Host');
  const header = (name: string): Pick<TextFieldProps, 'value' | 'keeps' | 'onChange' | 'onClear'> => ({
    value: mf.headerOf(manifest, name),
    keeps: mf.oneLine,
    onChange: (text) => write(mf.setHeader(manifest, name, text)),
    onClear: () => write(mf.setHeader(manifest, name, undefined)),
  });
  const singletonKey = mf.parameterOf(identity, 'singleton') === undefined ? 'singleton:' : 'singleton';

  return (
    <div className="pde-columns">
      <Section title="General Information">
        <TextField
          label="ID"
          required
          autofocus
          value={identity?.name}
          check={checkName}
          keeps={mf.oneLine}
          onChange={(id) =>
            write(identity ? mf.renameEntry(identity, id) : mf.addEntry(manifest, 'Bundle-SymbolicName', id))
          }
        />
        <TextField label="Version" placeholder="0.0.0" check={checkVersion} {...header('Bundle-Version')} />
        <TranslatedField plugin={plugin} label="Name" {...header('Bundle-Name')} />
        <TranslatedField plugin={plugin} label="Vendor" {...header('Bundle-Vendor')} />
        {host ? (
          <>
            <NameField label="Host" entry={host} write={write} />
            <ParameterField label="Host versions" entry={host} name="bundle-version" isRange write={write} />
          </>
        ) : (
          <>
            <ClassField
              plugin={plugin}
              label="Activator"
              hint="A class whose start() and stop() run with the plug-in."
              wanted={{ kind: 'activator', name: `${plugin.id}.Activator` }}
              {...header('Bundle-Activator')}
            />
            <CheckField
              label="Start only when its code is first needed"
              checked={/^lazy\b/.test(mf.headerOf(manifest, 'Bundle-ActivationPolicy') ?? '')}
              onChange={(lazy) => write(mf.setHeader(manifest, 'Bundle-ActivationPolicy', lazy ? 'lazy' : undefined))}
            />
            <CheckField
              label="Run main-side code in its own process"
              checked={/^own$/i.test(mf.headerOf(manifest, 'Penumbra-Process') ?? '')}
              onChange={(own) => write(mf.setHeader(manifest, 'Penumbra-Process', own ? 'own' : undefined))}
            />
          </>
        )}
        {identity && (
          <CheckField
            label="Singleton: only one version runs"
            checked={mf.parameterOf(identity, singletonKey) === 'true'}
            onChange={(single) => write(mf.setParameter(identity, singletonKey, single ? 'true' : undefined))}
          />
        )}
      </Section>
      <div>
        <Standing plugin={plugin} />
        <Contents plugin={plugin} manifest={manifest} />
      </div>
    </div>
  );
}

function Standing({ plugin: { bundle, files, manifestDocument, xmlDocument, turnTo } }: { plugin: Plugin }): ReactNode {
  const own = new Set(files.map(({ file }) => file));
  const found = (useLive(problems) ?? []).filter(({ file }) => own.has(file));
  const show = ({ file, line, column }: Problem): void => {
    if (file === manifestDocument.path) turnTo('MANIFEST.MF', { line, column });
    else if (file === xmlDocument.path)
      turnTo(/fragment\.xml$/i.test(file) ? 'fragment.xml' : 'plugin.xml', { line, column });
    else showSource(file, line, column);
  };
  const isDirty = manifestDocument.dirty || xmlDocument.dirty;
  const reason = found.some(({ message }) => message === bundle?.reason) ? undefined : bundle?.reason;
  return (
    <Section title="In This Application">
      <p>
        {bundle
          ? `${STANDINGS[bundle.state] ?? `It is ${bundle.state}.`} ${reason ?? ''}`
          : 'It lies in no plug-ins folder, so it does not run.'}{' '}
        {bundle && isDirty && <span className="pn-muted">Save to put your changes in force.</span>}
      </p>
      <ProblemList problems={found} onShow={show} />
    </Section>
  );
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function Contents({ plugin, manifest }: Omit<ManifestProps, 'write'>): ReactNode {
  const { text: xml, path } = plugin.xmlDocument;
  const root = useMemo(() => readXml(xml).model, [xml]);
  const elements = (verb: string, name: string, noun: string): string =>
    !root && xml.trim() ? `${baseName(path)} does not parse` : `${verb} ${count(childrenOf(root, name).length, noun)}`;
  const entries = (header: string, noun: string): string => count(mf.entriesOf(manifest, header).length, noun);
  const links: [page: string, icon: IconName, text: string][] = [
    [
      'Dependencies',
      'bundle',
      `requires ${entries('Require-Bundle', 'plug-in')}, imports ${entries('Import-Package', 'package')}`,
    ],
    ['Exports', 'grid', `offers ${entries('Export-Package', 'package')} to others`],
    ['Extensions', 'plug', elements('makes', 'extension', 'contribution')],
    ['Extension Points', 'socket', elements('declares', 'extension-point', 'point')],
  ];
  return (
    <Section title="Content">
      <ul className="pde-links">
        {links.map(([page, icon, text]) => (
          <li key={page}>
            <Icon name={icon} className="pde-kind" />
            <span>
              <button type="button" className="pn-link" onClick={() => plugin.turnTo(page)}>
                {page}
              </button>
              : {text}
            </span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
