import { dateAndTime, findPlaces, SourceLink, timeOfDay } from 'penumbra.widgets.internal';
import { type ConsoleLine, messages } from 'penumbra-rcp';
import { type CSSProperties, memo, type ReactNode } from 'react';
import { cut, excerptOf, type Piece } from './excerpt';
import type { Matches } from './pattern';

export function timestampOf({ at }: ConsoleLine): string {
  return `${timeOfDay(at)}.${String(new Date(at).getMilliseconds()).padStart(3, '0')}`;
}

/**
 * Only the line's own text is in the DOM as text. The style sheet draws the rest, so that selecting and copying leave
 * it out.
 */
export const Line = memo(function Line({ line, matches }: { line: ConsoleLine; matches?: Matches }): ReactNode {
  const { pieces, before, after } = excerptOf(line.text, matches);
  return (
    <>
      <span
        className="console-timestamp"
        data-label={timestampOf(line)}
        // The tooltip is written on demand, because the first use of `Intl` would slow down the launch.
        onPointerEnter={({ currentTarget }) => (currentTarget.title = dateAndTime(line.at))}
      />
      <span
        className="console-bundle"
        data-label={line.bundle}
        title={messages.get(`line.${line.stream}`, { bundle: line.bundle, console: line.console })}
      />
      <span
        className="console-text"
        data-start={before}
        data-before={before > 0 ? messages.get('line.before', { count: before }) : undefined}
        data-after={after > 0 ? messages.get('line.after', { count: after }) : undefined}
      >
        {pieces.length > 0 ? drawLinked(pieces, line.bundle) : <br />}
      </span>
    </>
  );
});

/** Each `file:line` becomes a link, in whatever colours it has. */
function drawLinked(pieces: readonly Piece[], bundle: string): ReactNode[] {
  const places = findPlaces(pieces.map(({ text }) => text).join(''));
  const stretches = cut(
    pieces,
    places.flatMap(({ from, to }) => [from, to]),
  );
  return stretches.map((stretch, index) => {
    const place = index % 2 === 1 && places[index >> 1];
    if (!place) return stretch.map(drawPiece);
    return (
      <SourceLink key={index} place={place} bundle={bundle}>
        {stretch.map(drawPiece)}
      </SourceLink>
    );
  });
}

function drawPiece({ text, marked, foreground, background, decorations = [] }: Piece, key: number): ReactNode {
  if (marked) return <mark key={key}>{text}</mark>;
  const styles = [...decorations, ...(foreground ? ['foreground'] : []), ...(background ? ['background'] : [])];
  if (styles.length === 0) return text;
  const colours = { '--foreground': foreground, '--background': background } as CSSProperties;
  return (
    <span key={key} data-ansi={styles.join(' ')} style={colours}>
      {text}
    </span>
  );
}
