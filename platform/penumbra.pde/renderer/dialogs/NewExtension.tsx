import { Browser, filterByWords, Icon } from 'penumbra.widgets';
import { compareText, useAnswer } from 'penumbra.widgets.internal';
import { type DialogProps, type ExtensionPoint, platform, registry } from 'penumbra-rcp';
import { isKey, useLive } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useCallback, useState } from 'react';
import { cycleThrough } from '../../common/cycles';
import { CheckField } from '../form/fields';
import { DialogForm } from './DialogForm';

export interface NewExtensionInput {
  /** The id of the bundle that gets the extension. */
  readonly id: string;
  /** The bundles that the manifest need not require any more. Absent if the manifest cannot be changed. */
  readonly required?: readonly string[];
}

export interface ChosenPoint {
  readonly point: string;
  /** The bundle to require. */
  readonly require?: string;
}

export function NewExtension({
  input: { id: own, required },
  close,
}: DialogProps<NewExtensionInput, ChosenPoint>): ReactNode {
  const [query, setQuery] = useState('');
  const [selected, setSelected] = useState<string>();
  const [chosen, setRequires] = useState<boolean>();
  const bundles = useLive(platform) ?? [];
  const all = registry.getExtensionPoints().toSorted((a, b) => compareText(a.id, b.id));
  const points = filterByWords(all, query, ({ id, label }) => [id, label]);
  const point = points.find(({ id }) => id === selected) ?? points[0];
  const needed = point && required && !required.includes(point.contributor) ? point.contributor : undefined;
  const makesCycle = needed !== undefined && cycleThrough(bundles, own, needed) !== undefined;
  const requires = chosen ?? !makesCycle;
  const finish = point && ((): ChosenPoint => ({ point: point.id, require: requires ? needed : undefined }));
  const step = (event: KeyboardEvent): void => {
    if (!isKey(event, 'Up', 'Down')) return;
    event.preventDefault();
    setSelected((points[points.indexOf(point!) + (isKey(event, 'Up') ? -1 : 1)] ?? point)?.id);
  };
  return (
    <DialogForm ok="Add" close={close} finish={finish}>
      <div
        className="pde-chooser pw-view"
        onDoubleClick={({ target }) => (target as Element).closest('.pw-row') && close(finish?.())}
      >
        <div className="pn-toolbar">
          <input
            type="search"
            className="pw-filter"
            placeholder="Filter"
            aria-label="Filter extension points"
            data-autofocus
            value={query}
            onChange={({ target }) => setQuery(target.value)}
            onKeyDown={step}
          />
        </div>
        <Browser
          label="Points"
          items={points}
          keyOf={({ id }) => id}
          selected={point?.id}
          onSelect={setSelected}
          row={({ id }) => (
            <>
              <Icon name="socket" className="pde-kind" />
              <span className="pw-main pn-truncate">{id}</span>
            </>
          )}
          details={(one) => <About point={one} />}
          empty="No point matches the filter."
        />
      </div>
      {needed ? (
        <CheckField
          label={`Require ${needed}, which declares the point${makesCycle ? '. This would make a cycle' : ''}`}
          checked={requires}
          onChange={setRequires}
        />
      ) : (
        <div className="pde-aside pn-muted">{point && required && 'It needs no new dependency.'}&nbsp;</div>
      )}
    </DialogForm>
  );
}

function About({ point: { id, label, contributor } }: { point: ExtensionPoint }): ReactNode {
  const schema = useAnswer(useCallback(() => platform.getSchema(id), [id]));
  return (
    <>
      <strong>{label}</strong>
      <p className="pn-muted">Declared by {contributor}</p>
      {schema?.description.split('\n\n').map((paragraph, index) => (
        <p key={index}>{paragraph}</p>
      ))}
    </>
  );
}
