import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];

const CLEAR_LINE = '\r\x1b[K';

/** Whether `stream` is a terminal with colours. This honours NO_COLOR. */
export function hasColours(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && stream.hasColors();
}

/** Styles text only if `stream` has colours. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return hasColours(stream) ? styleText(style, text, { validateStream: false }) : text;
}

/** Tells the user something on standard error, so that standard output holds results alone. */
export function notice(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Announces long work on standard error. A terminal also sees the seconds pass. */
export async function withProgress<Result>(label: string, work: () => Result | Promise<Result>): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY) {
    notice(`${label}...`);
    return work();
  }
  const draw = secondsCounter(label);
  draw();
  const timer = setInterval(draw, 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    draw();
    stderr.write('\n');
  }
}

/**
 * For work that is usually quick. Progress is shown only on a terminal and only after a second, and is erased
 * afterwards.
 */
export async function withProgressIfSlow<Result>(label: string, work: () => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work();
  const draw = secondsCounter(label);
  let wasDrawn = false;
  const timer = setInterval(() => {
    wasDrawn = true;
    draw();
  }, 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    if (wasDrawn) process.stderr.write(CLEAR_LINE);
  }
}

function secondsCounter(label: string): () => void {
  const start = Date.now();
  return () => {
    const line = `${label}... ${Math.round((Date.now() - start) / 1000)} s`;
    // A line that wraps could not be drawn over.
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  };
}
