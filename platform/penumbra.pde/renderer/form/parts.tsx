/** What the pages are put together from. */
import { Icon, type IconName } from 'penumbra.widgets';
import { attempt, baseName, SeverityIcon } from 'penumbra.widgets.internal';
import { Field } from 'penumbra.widgets.form';
import { type OpenDocument, type Problem, workbench } from 'penumbra-rcp';
import { type ReactNode, useContext, useMemo } from 'react';
import type { Parsed } from '../../common/text/splice';
import { ReadOnly, type Write, writerOf } from './editing';

const MOST_PROBLEMS = 5;

export function Section({ title, about, children }: { title: string; about?: string; children: ReactNode }): ReactNode {
  return (
    <section className="pde-section" aria-label={title}>
      <h3>{title}</h3>
      {about && <p className="pde-about">{about}</p>}
      {children}
    </section>
  );
}

export interface ChangeButtonProps {
  readonly label: string;
  readonly icon?: IconName;
  /** Shows the icon alone. */
  readonly quiet?: boolean;
  /** Without it, the button is disabled. */
  onClick?(): unknown;
}

/** A button that changes a document. If that fails, the user is told. */
export function ChangeButton({ label, icon, quiet, onClick }: ChangeButtonProps): ReactNode {
  const readOnly = useContext(ReadOnly);
  return (
    <button
      type="button"
      className={quiet ? 'pn-quiet' : undefined}
      title={quiet ? label : undefined}
      aria-label={quiet ? label : undefined}
      disabled={readOnly || !onClick}
      onClick={() => attempt('Could not make the change', (async () => onClick?.())())}
    >
      {icon && <Icon name={icon} />}
      {!quiet && label}
    </button>
  );
}

/** The buttons that add a child to what is selected. */
export function AddInside({
  choices,
}: {
  choices: readonly (readonly [label: string, add: () => unknown])[];
}): ReactNode {
  if (choices.length === 0) return null;
  return (
    <Field label="Add inside" control={() => null}>
      {choices.map(([label, add]) => (
        <ChangeButton key={label} label={label} icon="plus" onClick={add} />
      ))}
    </Field>
  );
}

export function showSource(file: string, line: number, column = 1): void {
  attempt(`Could not open ${baseName(file)}`, workbench.openEditor(file, { line, column }));
}

export function ProblemList({
  problems,
  onShow,
}: {
  problems: readonly Problem[];
  onShow?(problem: Problem): void;
}): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="pde-problems" aria-label="Problems" tabIndex={onShow ? undefined : 0}>
      {problems.slice(0, MOST_PROBLEMS).map((problem, index) => (
        <li key={index}>
          <SeverityIcon severity={problem.severity} />
          <span>
            <span className="pde-clamped" title={`${problem.message} ${problem.remedy ?? ''}`}>
              {problem.message} <span className="pn-muted">{problem.remedy}</span>
            </span>
            {onShow && (
              <button type="button" className="pn-link" onClick={() => onShow(problem)}>
                {baseName(problem.file)}:{problem.line}
              </button>
            )}
          </span>
        </li>
      ))}
      {problems.length > MOST_PROBLEMS && (
        <li className="pn-muted">
          The Problems view has {(problems.length - MOST_PROBLEMS).toLocaleString('en')} more.
        </li>
      )}
    </ul>
  );
}

export interface ReadableProps<Model> {
  readonly document: OpenDocument;
  read(text: string): Parsed<Model>;
  onShowSource(line: number): void;
  children(model: Model, write: Write): ReactNode;
}

/** Shows a form only while its document parses. */
export function Readable<Model>({ document, read, onShowSource, children }: ReadableProps<Model>): ReactNode {
  const { text, path } = document;
  const { model, fault } = useMemo(() => read(text), [read, text]);
  if (!fault) return children(model, writerOf(document));
  return (
    <div className="pn-empty" role="alert">
      <Icon name="error" className="pn-error" />
      <p>
        <strong>{baseName(path)} does not parse,</strong> so the forms cannot show or change it.
      </p>
      <p>
        Line {fault.line}: {fault.message}.
      </p>
      <button type="button" className="pn-primary" data-autofocus onClick={() => onShowSource(fault.line)}>
        Show the source
      </button>
    </div>
  );
}
