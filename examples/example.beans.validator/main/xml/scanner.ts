import type { Position } from '../../common/index';

export class MalformedXml extends Error {
  constructor(
    message: string,
    readonly at: Position,
  ) {
    super(message);
  }
}

/** Moves through a text, and knows the line and column that it has come to. */
export class Scanner {
  at: Position = { line: 1, column: 1 };
  private rest: string;

  constructor(text: string) {
    this.rest = text.replace(/\r\n?/g, '\n');
  }

  get ended(): boolean {
    return this.rest === '';
  }

  /** Moves past what comes next, if it matches. The pattern must begin with `^`. */
  take(pattern: RegExp): string | undefined {
    const match = pattern.exec(this.rest);
    return match ? this.advance(match[0].length) : undefined;
  }

  /** If `start` comes next, moves past `end` and gives what lies between the two. */
  takeBetween(start: string, end: string): string | undefined {
    if (!this.rest.startsWith(start)) return undefined;
    const index = this.rest.indexOf(end, start.length);
    if (index < 0) this.fail(`${start} is never closed by ${end}.`);
    return this.advance(index + end.length).slice(start.length, index);
  }

  fail(message: string, at: Position = this.at): never {
    throw new MalformedXml(message, at);
  }

  private advance(length: number): string {
    const taken = this.rest.slice(0, length);
    const lines = taken.split('\n');
    const column = (lines.length > 1 ? 1 : this.at.column) + lines.at(-1)!.length;
    this.at = { line: this.at.line + lines.length - 1, column };
    this.rest = this.rest.slice(length);
    return taken;
  }
}
