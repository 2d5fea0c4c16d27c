import { Facts } from 'penumbra.widgets';
import { clip, useAnswer } from 'penumbra.widgets.internal';
import { type ExtensionPoint, messages, platform, registry, type SchemaInfo } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { type ReactNode, useCallback } from 'react';
import { ContributorLink } from './links';
import { Section } from './Section';
import { useRegistry } from './useRegistry';
import { toXml } from './xml';

type ElementInfo = SchemaInfo['elements'][number];

export function PointDetails({ point: { id, label, contributor } }: { point: ExtensionPoint }): ReactNode {
  const bundles = useLive(platform) ?? [];
  const revision = useRegistry();
  // oxlint-disable-next-line react/exhaustive-deps -- an edited schema shows as a change of the registry
  const answer = useAnswer(useCallback(async () => ({ schema: await platform.getSchema(id) }), [id, revision]));
  if (!answer) return null;

  const { schema } = answer;
  return (
    <>
      <h2 className="plugins-title">{label || id}</h2>
      <p className={schema ? 'plugins-prose' : 'pn-muted'}>{schema?.description ?? messages.get('point.noSchema')}</p>
      <Facts
        facts={{
          [messages.get('fact.id')]: id,
          [messages.get('fact.declaredBy')]: <ContributorLink id={contributor} bundles={bundles} />,
        }}
      />
      <Section
        title={messages.get('point.elements')}
        items={schema?.elements.filter(({ name }) => name !== 'extension') ?? []}
      >
        {drawElement}
      </Section>
      <Section
        title={messages.get('point.contributors')}
        items={registry.getExtensions(id)}
        none={messages.get('point.unused')}
      >
        {(extension) => (
          <>
            <ContributorLink id={extension.contributor} bundles={bundles} />{' '}
            <span className="pn-muted">{extension.label || extension.id}</span>
            {extension.elements.length > 0 && (
              <pre>{clip(extension.elements.map((element) => toXml(element)).join('\n'), 20_000)}</pre>
            )}
          </>
        )}
      </Section>
    </>
  );
}

function drawElement({ name, description, children, attributes }: ElementInfo): ReactNode {
  return (
    <div className="plugins-element">
      <p className="plugins-prose">
        <code>&lt;{name}&gt;</code> {description}{' '}
        {children.length > 0 && (
          <span className="pn-muted">
            {messages.get('point.contains', { children: children.map((child) => `<${child}>`).join(', ') })}
          </span>
        )}
      </p>
      {attributes.length > 0 && <dl className="plugins-attributes">{attributes.map(drawAttribute)}</dl>}
    </div>
  );
}

function drawAttribute(attribute: ElementInfo['attributes'][number]): ReactNode {
  const { name, type, values, required, deprecated, description } = attribute;
  const traits = [
    values?.join(' | ') ?? type,
    required && messages.get('point.required'),
    attribute.default !== undefined && messages.get('point.default', { value: attribute.default }),
  ];
  return (
    <div key={name}>
      <dt>
        <code>{name}</code> <span className="pn-muted">{traits.filter(Boolean).join(', ')}</span>{' '}
        {deprecated && <span className="pn-warning">{messages.get('point.deprecated')}</span>}
      </dt>
      <dd className="plugins-prose">{description}</dd>
    </div>
  );
}
