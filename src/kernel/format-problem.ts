import type { Problem, Severity } from '../api';

const BOLD = 1;
const DIM = 2;
const COLOURS: Readonly<Record<Severity, number>> = { error: 31, warning: 33, info: 36 };

/** A problem as a compiler prints it: place, severity and code, then the message and the remedy, indented. */
export function formatProblem(problem: Problem, colour: boolean = false): string {
  const paint = (style: number, text: string): string => (colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const { file, line, column, severity, code, message, remedy } = problem;
  const place = file ? [file, line, line && column].filter(Boolean).join(':') : problem.bundle;
  const heading = `${paint(COLOURS[severity], severity)} ${paint(DIM, printable(code))}`;
  const details = (remedy ? `${message}\n${remedy}` : message).split(/\r?\n/).map((text) => `  ${printable(text)}`);
  return [place ? `${paint(BOLD, printable(place))} ${heading}` : heading, ...details].join('\n');
}

/** Spells out control characters, so that text from a bundle cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
