import { SourceEditor } from 'penumbra.editor.text';
import { Icon, type IconName } from 'penumbra.widgets';
import type { OpenDocument, TextPosition } from 'penumbra-rcp';
import { isKey, useEditor, useViewState } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { ReadOnly } from './editing';
import './form.css';

/** A form, or a document's source. */
export type Page = { readonly name: string } & ({ readonly form: ReactNode } | { readonly source: OpenDocument });

export interface Turning {
  readonly current: string;
  /** Where on that page the cursor was asked to go. */
  readonly position?: TextPosition;
  turnTo(page: string, position?: TextPosition): void;
}

/** Which page is in front. A place that `openEditor` asks for is shown on the page `source`. */
export function useTurning(first: string, source: string): Turning {
  const [current, setCurrent] = useViewState('page', first);
  const [position, setPosition] = useState<TextPosition>();
  const turnTo = (page: string, place?: TextPosition): void => {
    setCurrent(page);
    setPosition(place && { ...place });
  };
  useEditor({ reveal: (place) => turnTo(source, place) });
  return { current, position, turnTo };
}

export interface PagesProps {
  readonly icon: IconName;
  /** What is being edited. */
  readonly subject: string;
  readonly readOnly: boolean;
  readonly pages: readonly Page[];
  readonly turning: Turning;
}

/** An editor with its pages' tabs along the bottom. */
export function Pages({ icon, subject, readOnly, pages, turning }: PagesProps): ReactNode {
  const id = useId();
  const front = pages.find(({ name }) => name === turning.current) ?? pages[0]!;

  const onKeyDown = (event: KeyboardEvent): void => {
    const index = pages.indexOf(front);
    const targets = { Left: index - 1, Right: (index + 1) % pages.length, Home: 0, End: -1 };
    const [, target] = Object.entries(targets).find(([key]) => isKey(event, key)) ?? [];
    if (target === undefined) return;
    event.preventDefault();
    turning.turnTo(pages.at(target)!.name);
    [...event.currentTarget.querySelectorAll('button')].at(target)!.focus();
  };

  return (
    <ReadOnly value={readOnly}>
      <div className="pn-fill pde-editor">
        <div className="pde-page" role="tabpanel" id={id} aria-label={front.name}>
          {'form' in front && (
            <div key={front.name} className="pn-fill">
              <div className="pde-heading">
                <Icon name={icon} className="pde-kind" />
                <h2>{front.name}</h2>
                <span className="pn-muted pn-truncate">{subject}</span>
                {readOnly && <span className="pn-badge">read-only</span>}
              </div>
              {front.form}
            </div>
          )}
          {'source' in front && <SourceEditor key={front.name} document={front.source} position={turning.position} />}
        </div>
        <div className="pde-tabs" role="tablist" aria-label="Pages" onKeyDown={onKeyDown}>
          {pages.map((page) => (
            <button
              key={page.name}
              type="button"
              role="tab"
              aria-selected={page === front}
              aria-controls={id}
              tabIndex={page === front ? 0 : -1}
              onClick={() => turning.turnTo(page.name)}
            >
              {page.name}
            </button>
          ))}
        </div>
      </div>
    </ReadOnly>
  );
}
