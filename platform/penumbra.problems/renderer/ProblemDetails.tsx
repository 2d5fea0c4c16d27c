import { Facts } from 'penumbra.widgets';
import { attempt, clip, CopyButton, IconButton, SourceLink, splitAtColumn, useAnswer } from 'penumbra.widgets.internal';
import { messages, type Problem, problems, workbench } from 'penumbra-rcp';
import { type ReactNode, useCallback } from 'react';
import { describe } from './rows';

export function ProblemDetails({ problem }: { problem: Problem }): ReactNode {
  const { message, remedy, file, line, column, bundle, code } = problem;
  const source = useAnswer(useCallback(() => problems.readSourceLine(problem), [problem]));
  const [before, word, after] = splitAtColumn(source ?? '', column);
  const place = <SourceLink place={problem}>{`${file}:${line}:${column}`}</SourceLink>;
  return (
    <>
      <div className="pw-lead">
        <p>{clip(message, 10_000)}</p>
        <CopyButton text={() => describe(problem)} />
        <IconButton
          icon="folder"
          label={messages.get('reveal')}
          onClick={() => attempt(messages.get('failed.reveal'), workbench.reveal(file))}
        />
      </div>
      {source?.trim() && (
        <pre className="problems-source" data-line={line}>
          <code>
            {before}
            <mark>{word}</mark>
            {after}
          </code>
        </pre>
      )}
      <Facts
        facts={{
          [messages.get('fact.remedy')]: remedy,
          [messages.get('fact.file')]: place,
          [messages.get('fact.bundle')]: bundle,
          [messages.get('fact.code')]: code,
        }}
      />
    </>
  );
}
