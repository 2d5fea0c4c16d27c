import { count, dateAndTime, Facts } from 'penumbra.widgets';
import { type BundleInfo, problems, registry, type RequirementInfo } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import type { ReactNode } from 'react';
import { Allowed } from './Allowed';
import { BundleActions } from './BundleActions';
import { Files } from './Files';
import { BundleLink, PointLink, StateIcon } from './links';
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
  const reason =
    bundle.reason ?? (state === 'resolved' ? 'It is ready. None of its code has been needed yet.' : undefined);
  const faults = (useLive(problems) ?? []).filter((problem) => problem.bundle === id && problem.message !== reason);
  const dependents = bundles.filter((other) => other.requires.some(({ provider }) => provider === location));
  return (
    <>
      <h2 className="plugins-title">
        {name || id} {builtIn && <span className="pn-badge">built in</span>}
      </h2>
      <BundleActions bundle={bundle} />
      {reason && (
        <p className="plugins-reason" data-broken={isBroken(state)}>
          {reason}
        </p>
      )}
      <Facts
        facts={{
          Id: id,
          Version: version,
          State: (
            <span className="plugins-state">
              <StateIcon state={state} /> {state}
            </span>
          ),
          Started: started && `${dateAndTime(started.at)}, in ${Math.round(started.tookMs)} ms`,
          Location: location,
        }}
      />
      <Section title="Problems" items={faults} atFirst={3}>
        {({ severity, message, remedy }) => (
          <>
            <span className={`pn-${severity}`}>{severity}:</span> {message} <span className="pn-muted">{remedy}</span>
          </>
        )}
      </Section>
      <Files bundle={bundle} />
      <Section title="Requires" items={requires} none="Nothing.">
        {(requirement) => drawRequirement(requirement, bundles)}
      </Section>
      <Section title="Required by" items={dependents}>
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
      <span className="plugins-kind">{kind}</span>{' '}
      {kind === 'package' ? (
        <>
          {name} {link && <>from {link}</>}
        </>
      ) : (
        (link ?? name)
      )}{' '}
      <span className="pn-muted">
        {[range !== '0.0.0' && range, optional && 'optional'].filter(Boolean).join(', ')}
      </span>{' '}
      {fault && (
        <span className={optional ? 'pn-muted' : 'pn-error'}>
          ({fault === `needs ${range}` ? `found ${provider?.version}` : fault})
        </span>
      )}
    </>
  );
}

function Provided({ bundle: { id, state, exports } }: Pick<Props, 'bundle'>): ReactNode {
  useRegistry();
  // Another version with this id may be the one in the registry.
  const registered = isResolved(state);
  const points = registry.getExtensionPoints().filter(({ contributor }) => registered && contributor === id);
  const extensions = registered ? registry.getExtensionsOf(id) : [];
  const provided: [kind: string, what: ReactNode][] = [
    ...exports.map((name): [string, ReactNode] => ['package', name]),
    ...points.map((point): [string, ReactNode] => ['point', <PointLink key={point.id} id={point.id} />]),
    ...extensions.map(({ point, elements }): [string, ReactNode] => [
      'extension',
      registry.getExtensionPoint(point) ? (
        <>
          <PointLink id={point} /> <span className="pn-muted">{count(elements.length, 'element')}</span>
        </>
      ) : (
        <>
          {point} <span className="pn-warning">(waits for this point)</span>
        </>
      ),
    ]),
  ];
  return (
    <Section title="Provides" items={provided} none={registered ? 'Nothing.' : 'Nothing until it is resolved.'}>
      {([kind, what]) => (
        <>
          <span className="plugins-kind">{kind}</span> {what}
        </>
      )}
    </Section>
  );
}
