import { baseName } from 'penumbra.widgets.internal';
import { useDocument, useView } from 'penumbra-rcp/react';
import { type ReactNode, useCallback, useMemo } from 'react';
import { writeDescriptor } from '../common/extensions';
import { entriesOf, readManifest } from '../common/text/manifest';
import { readProperties } from '../common/text/properties';
import { readXml } from '../common/text/xml';
import { Pages, useTurning } from './form/Pages';
import { Readable } from './form/parts';
import type { ManifestProps, Plugin, XmlProps } from './manifest/plugin';
import { Dependencies, Exports } from './manifest/entries';
import { Extensions } from './manifest/Extensions';
import { Overview } from './manifest/Overview';
import { Points } from './manifest/Points';
import { fileAt, type Project, useProject } from './project';

const MANIFEST = 'MANIFEST.MF';

/** One editor for a bundle's MANIFEST.MF and its plugin.xml, whichever of them was opened. */
export function ManifestEditor(): ReactNode {
  const { path } = useDocument();
  const project = useProject(path);
  if (!project) return null;
  // A descriptor in a subfolder of a bundle, such as a test's data, does not describe that bundle.
  const isOwn = project.files.some((one) => one.file === path && /^(meta-inf\/)?[^/]+$/i.test(one.path));
  return <Loaded path={path} project={isOwn ? project : { bundles: project.bundles, files: [] }} />;
}

function Loaded({ path, project }: { path: string; project: Project }): ReactNode {
  const startsWithManifest = /\.mf$/i.test(path);
  const root = path.replace(/(meta-inf[/\\])?[^/\\]*$/i, '');
  const pathOf = (inside: string): string =>
    fileAt(project, inside)?.file ?? root + (root.endsWith('\\') ? inside.replaceAll('/', '\\') : inside);

  const manifestDocument = useDocument(startsWithManifest ? undefined : pathOf(`META-INF/${MANIFEST}`));
  const { text } = manifestDocument;
  const manifest = useMemo(() => readManifest(text).model, [text]);
  const isFragment = startsWithManifest ? /^Fragment-Host\s*:/im.test(text) : /fragment\.xml$/i.test(path);
  const kind = isFragment ? 'fragment' : 'plugin';
  const xmlName = `${kind}.xml`;
  const xmlDocument = useDocument(startsWithManifest ? pathOf(xmlName) : undefined);
  const translationsFile = findTranslations(project, text);
  const translationsDocument = useDocument(translationsFile);
  const translationsText = translationsFile && translationsDocument.text;
  const table = useMemo(
    () => (translationsText === undefined ? undefined : readProperties(translationsText)),
    [translationsText],
  );

  const nameIn = (header: string): string | undefined => manifest && entriesOf(manifest, header)[0]?.name;
  const id = nameIn('Bundle-SymbolicName') ?? project.bundle?.id ?? baseName(root.slice(0, -1));
  const turning = useTurning(startsWithManifest ? 'Overview' : 'Extensions', startsWithManifest ? MANIFEST : xmlName);
  useView({ title: startsWithManifest ? id : `${id}/${xmlName}` });
  const plugin: Plugin = {
    ...project,
    id,
    namespace: nameIn('Fragment-Host') ?? id,
    manifest,
    manifestDocument,
    xmlDocument,
    translations: table && { table, document: translationsDocument },
    turnTo: turning.turnTo,
  };

  const readDescriptor = useCallback(
    (source: string) => readXml(source.trim() ? source : writeDescriptor(kind)),
    [kind],
  );
  const onManifest = (Form: (props: ManifestProps) => ReactNode): ReactNode => (
    <Readable
      document={manifestDocument}
      read={readManifest}
      onShowSource={(line) => turning.turnTo(MANIFEST, { line, column: 1 })}
    >
      {(model, write) => <Form plugin={plugin} manifest={model} write={write} />}
    </Readable>
  );
  const onXml = (Form: (props: XmlProps) => ReactNode): ReactNode => (
    <Readable
      document={xmlDocument}
      read={readDescriptor}
      onShowSource={(line) => turning.turnTo(xmlName, { line, column: 1 })}
    >
      {(model, write) => <Form plugin={plugin} root={model} write={write} />}
    </Readable>
  );

  return (
    <Pages
      icon="bundle"
      subject={id}
      readOnly={manifestDocument.readOnly || xmlDocument.readOnly}
      turning={turning}
      pages={[
        { name: 'Overview', form: onManifest(Overview) },
        { name: 'Dependencies', form: onManifest(Dependencies) },
        { name: 'Exports', form: onManifest(Exports) },
        { name: 'Extensions', form: onXml(Extensions) },
        { name: 'Extension Points', form: onXml(Points) },
        { name: MANIFEST, source: manifestDocument },
        { name: xmlName, source: xmlDocument },
      ]}
    />
  );
}

/** The file with the texts of the `%keys`. It stays the same one while the manifest does not parse. */
function findTranslations(project: Project, manifest: string): string | undefined {
  const given = /^Bundle-Localization\s*:(.*)/im.exec(manifest.replaceAll('\n ', ''))?.[1]?.trim();
  const bases = given ? [given] : ['OSGI-INF/l10n/bundle', 'plugin'];
  return bases.map((base) => fileAt(project, `${base}.properties`)?.file).find(Boolean);
}
