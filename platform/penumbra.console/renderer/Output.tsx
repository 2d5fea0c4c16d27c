import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { type ConsoleLine, messages } from 'penumbra-rcp';
import { isKey, useCommand } from 'penumbra-rcp/react';
import { type CSSProperties, type KeyboardEvent, type ReactNode, type RefObject } from 'react';
import { useCallback, useEffect, useEffectEvent, useLayoutEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { Line } from './Line';
import type { Found } from './search';
import { readSelection, textBetween } from './selection';
import { indexFrom } from './tail';
import { type Following, useFollowing } from './useFollowing';

const LINE_HEIGHT = 18;

export interface OutputProps {
  readonly ref: RefObject<HTMLDivElement | null>;
  readonly lines: readonly ConsoleLine[];
  readonly following: Following;
  readonly wrap: boolean;
  readonly timestamps: boolean;
  readonly bundles: boolean;
  readonly matches?: Found['matches'];
}

/** The lines in sight, and the two that hold the ends of the selection. */
export function Output({ ref, lines, following, wrap, timestamps, bundles, matches }: OutputProps): ReactNode {
  const [selected, setSelected] = useState<readonly number[]>([]);
  const follows = following.atTail && !following.locked;
  // oxlint-disable-next-line react/incompatible-library -- bundles do not go through the React compiler
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => ref.current,
    getItemKey: useCallback((index: number) => lines[index]!.sequence, [lines]),
    estimateSize: () => LINE_HEIGHT,
    rangeExtractor: useCallback(
      (range: Parameters<typeof defaultRangeExtractor>[0]) => {
        const ends = selected.map((sequence) => indexFrom(lines, sequence)).filter((index) => index < lines.length);
        return [...new Set([...defaultRangeExtractor(range), ...ends])].sort((a, b) => a - b);
      },
      [lines, selected],
    ),
    // Anchored, the line that the user is reading stays put when older ones are dropped.
    anchorTo: follows ? 'start' : 'end',
    overscan: 8,
    paddingStart: 4,
    paddingEnd: 4,
  });
  useFollowing(ref, following);

  const remeasure = useEffectEvent(() => {
    const top = list.range?.startIndex ?? 0;
    list.measure({ keepMeasured: wrap });
    if (!follows) list.scrollToIndex(top, { align: 'start' });
  });
  useLayoutEffect(() => void remeasure(), [wrap]);

  const first = lines[0]?.sequence ?? Infinity;
  useEffect(() => {
    for (const sequence of list.itemSizeCache.keys()) if (Number(sequence) < first) list.itemSizeCache.delete(sequence);
  }, [list, first]);

  useEffect(() => {
    const track = (): void => {
      const ends = readSelection(ref.current!)?.map(({ sequence }) => sequence) ?? [];
      setSelected((before) => (before.join() === ends.join() ? before : ends));
    };
    const copy = (event: ClipboardEvent): void => {
      const stretch = readSelection(ref.current!);
      if (!stretch || getSelection()?.isCollapsed) return;
      event.clipboardData?.setData('text/plain', textBetween(lines, stretch));
      event.preventDefault();
    };
    const output = ref.current!;
    document.addEventListener('selectionchange', track);
    output.addEventListener('copy', copy);
    return () => {
      document.removeEventListener('selectionchange', track);
      output.removeEventListener('copy', copy);
    };
  }, [ref, lines]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (isKey(event, 'End', 'Mod+End')) following.setAtTail(true);
    if (isKey(event, 'Home', 'Mod+Home')) {
      // The browser would glide, and stop short as the lines on the way are measured.
      event.preventDefault();
      list.scrollToOffset(0);
    }
  };
  useCommand('penumbra.workbench.selectAll', () => {
    ref.current!.focus({ preventScroll: true });
    flushSync(() => setSelected([first, lines.at(-1)?.sequence ?? first]));
    const rows = ref.current!.firstElementChild!;
    if (rows.hasChildNodes())
      getSelection()?.setBaseAndExtent(rows.firstChild!, 0, rows.lastChild!, rows.lastChild!.childNodes.length);
  });

  const widest = useMemo(() => lines.reduce((width, { bundle }) => Math.max(width, bundle.length), 0), [lines]);
  const rows = list.getVirtualItems();
  return (
    <div
      ref={ref}
      role="log"
      aria-label={messages.get('output')}
      aria-live={follows ? 'polite' : 'off'}
      tabIndex={0}
      className="pn-scroll pn-mono console-output"
      data-autofocus
      data-wrap={wrap}
      data-timestamps={timestamps}
      data-bundles={bundles}
      onKeyDown={onKeyDown}
    >
      <div
        className="console-lines"
        style={{ height: list.getTotalSize(), '--bundle-width': `${widest}ch` } as CSSProperties}
      >
        {rows.map(({ index, key, start }, position) => (
          <div
            key={key}
            ref={wrap ? list.measureElement : undefined}
            className="console-line"
            data-index={index}
            data-sequence={key}
            data-stream={lines[index]!.stream}
            style={{ marginTop: start - (rows[position - 1]?.end ?? 0) }}
          >
            <Line line={lines[index]!} matches={matches?.get(lines[index]!)} />
          </div>
        ))}
      </div>
    </div>
  );
}
