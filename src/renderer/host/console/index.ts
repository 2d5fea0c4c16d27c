/** A `console` for the window that prints what Node's prints. */
import type { InspectOptions } from 'node-inspect-extracted';
import { inspector } from './inspector';
import { drawTable } from './table';

type Stream = 'out' | 'err';

const INDENT = '  ';

export function createConsole(print: (stream: Stream, text: string) => void): Console {
  let indent = '';
  const counts = new Map<string, number>();
  const timers = new Map<string, number>();
  const write = (stream: Stream, text: string): void => print(stream, indent + text.replaceAll('\n', `\n${indent}`));
  const log = (...values: unknown[]): void => write('out', format(values));
  const warn = (...values: unknown[]): void => write('err', format(values));
  const group = (...label: unknown[]): void => {
    if (label.length > 0) log(...label);
    indent += INDENT;
  };
  const timeLog = (label: unknown = 'default', ...values: unknown[]): void => {
    const began = timers.get(String(label));
    if (began === undefined) warn(`Warning: No timer has the label '${String(label)}'`);
    else log('%s: %s', String(label), durationOf(performance.now() - began), ...values);
  };
  const trace = (...values: unknown[]): void => {
    // The first two lines are the error's name and this function.
    const frames = (new Error().stack ?? '').split('\n').slice(2);
    warn([values.length > 0 ? `Trace: ${format(values)}` : 'Trace', ...frames].join('\n'));
  };
  return {
    ...console,
    log,
    info: log,
    debug: log,
    dirxml: log,
    warn,
    error: warn,
    trace,
    group,
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(INDENT.length)),
    dir: (value, options?: InspectOptions) => write('out', inspector().inspect(value, options)),
    table: (data, columns) => log(typeof data === 'object' && data ? drawTable(data, columns) : data),
    assert: (holds, ...values) => {
      if (holds) return;
      if (typeof values[0] === 'string') warn(`Assertion failed: ${values[0]}`, ...values.slice(1));
      else warn('Assertion failed', ...values);
    },
    count: (label = 'default') => {
      const count = (counts.get(String(label)) ?? 0) + 1;
      counts.set(String(label), count);
      log(`${label}: ${count}`);
    },
    countReset: (label = 'default') => void counts.delete(String(label)),
    time: (label = 'default') => {
      if (timers.has(String(label))) warn(`Warning: A timer has the label '${label}' already`);
      else timers.set(String(label), performance.now());
    },
    timeLog,
    timeEnd: (label = 'default') => {
      timeLog(label);
      timers.delete(String(label));
    },
  };
}

function format(values: readonly unknown[]): string {
  const [first] = values;
  const hasPlaceholders = values.length > 1 && typeof first === 'string' && first.includes('%');
  const isPlain = !hasPlaceholders && values.every((value) => typeof value === 'string');
  return isPlain ? values.join(' ') : inspector().format(...values);
}

function durationOf(ms: number): string {
  return ms < 1000 ? `${Number(ms.toFixed(3))}ms` : `${(ms / 1000).toFixed(3)}s`;
}
