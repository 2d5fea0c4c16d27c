import { Facts } from 'penumbra.widgets';
import { dateAndTime } from 'penumbra.widgets.internal';
import { type BundleInfo, messages, problems, registry, type RequirementInfo } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';
import { Allowed } from './Allowed';
import { BundleActions } from './BundleActions';
import { Files } from './Files';
import { BundleLink, describeFault, PointLink, StateIcon } from './links';
import { Owned } from './Owned';
import { Section } from './Section';
import { faultOf, isBroken, isResolved } from './states';
import { useRegistry } from './useRegistry';

interface Props {
  readonly bundle: BundleInfo;
  readonly bundles: readonly BundleInfo[];
}

export function BundleDetails({ bundle, bundles }: Props): ReactNode {
  const { id, name, version, state, started, location, builtIn, requires } = bundle;
  const reason = bundle.reason ?? (state === 'resolved' ? messages.get('details.ready') : undefined);
  const faults = (useLive(problems) ?? []).filter((problem) => problem.bundle === id && problem.message !== reason);
  const dependents = bundles.filter((other) => other.requires.some(({ provider }) => provider === location));
  return (
    <>
      <h2 className="plugins-title">
        {name || id} {builtIn && <span className="pn-badge">{messages.get('details.builtIn')}</span>}
      </h2>
      <BundleActions bundle={bundle} />
      {reason && (
        <p className="plugins-reason" data-broken={isBroken(state)}>
          {reason}
        </p>
      )}
      <Facts
        facts={{
          [messages.get('fact.id')]: id,
          [messages.get('fact.version')]: version,
          [messages.get('fact.state')]: (
            <span className="plugins-state">
              <StateIcon state={state} /> {messages.get(`state.${state}`)}
            </span>
          ),
          [messages.get('fact.started')]:
            started &&
            messages.get('startedAt', { at: dateAndTime(started.at), ms: String(Math.round(started.tookMs)) }),
          [messages.get('fact.location')]: location,
        }}
      />
      <Section title={messages.get('details.problems')} items={faults} atFirst={3}>
        {({ severity, message, remedy }) => (
          <>
            <span className={`pn-${severity}`}>{messages.get(`severity.${severity}`)}:</span> {message}{' '}
            <span className="pn-muted">{remedy}</span>
          </>
        )}
      </Section>
      <Files bundle={bundle} />
      <Section title={messages.get('details.requires')} items={requires} none={messages.get('details.nothing')}>
        {(requirement) => drawRequirement(requirement, bundles)}
      </Section>
      <Section title={messages.get('details.requiredBy')} items={dependents}>
        {(dependent) => <BundleLink bundle={dependent} />}
      </Section>
      {isResolved(state) && <Allowed id={id} />}
      <Provided bundle={bundle} />
      <Owned bundle={bundle} />
    </>
  );
}

function drawRequirement(requirement: RequirementInfo, bundles: readonly BundleInfo[]): ReactNode {
  const { kind, name, range, optional } = requirement;
  const provider = bundles.find(({ location }) => location === requirement.provider);
  const fault = faultOf(requirement, provider);
  const link = provider && <BundleLink bundle={provider} />;
  return (
    <>
      <span className="plugins-kind">{messages.get(`kind.${kind}`)}</span>{' '}
      {kind === 'package' ? (
        <>
          {name}{' '}
          {link && (
            <>
              {messages.get('from')} {link}
            </>
          )}
        </>
      ) : (
        (link ?? name)
      )}{' '}
      <span className="pn-muted">
        {[range !== '0.0.0' && range, optional && messages.get('edge.optional')].filter(Boolean).join(', ')}
      </span>{' '}
      {fault && (
        <span className={optional ? 'pn-muted' : 'pn-error'}>
          (
          {fault === 'version'
            ? messages.get('fault.found', { version: provider!.version })
            : describeFault(fault, range)}
          )
        </span>
      )}
    </>
  );
}

type Provision = [kind: 'package' | 'point' | 'extension', what: ReactNode];

function Provided({ bundle: { id, state, exports } }: Pick<Props, 'bundle'>): ReactNode {
  useRegistry();
  // Another version with this id may be the one in the registry.
  const registered = isResolved(state);
  const points = registry.getExtensionPoints().filter(({ contributor }) => registered && contributor === id);
  const extensions = registered ? registry.getExtensionsOf(id) : [];
  const provided: Provision[] = [
    ...exports.map((name): Provision => ['package', name]),
    ...points.map((point): Provision => ['point', <PointLink key={point.id} id={point.id} />]),
    ...extensions.map(({ point, elements }): Provision => [
      'extension',
      registry.getExtensionPoint(point) ? (
        <>
          <PointLink id={point} />{' '}
          <span className="pn-muted">{messages.get('count.elements', { count: elements.length })}</span>
        </>
      ) : (
        <>
          {point} <span className="pn-warning">{messages.get('details.waits')}</span>
        </>
      ),
    ]),
  ];
  return (
    <Section
      title={messages.get('details.provides')}
      items={provided}
      none={registered ? messages.get('details.nothing') : messages.get('details.unresolved')}
    >
      {([kind, what]) => (
        <>
          <span className="plugins-kind">{messages.get(`kind.${kind}`)}</span> {what}
        </>
      )}
    </Section>
  );
}
