/** The Language Server Protocol's framing: a header that gives the length in bytes, an empty line, and then JSON. */

const HEADER_END = '\r\n\r\n';
/** A program that writes more than this without ending a header is no language server. */
const LONGEST_HEADER = 10_000;

export function frame(message: string): string {
  return `Content-Length: ${Buffer.byteLength(message)}${HEADER_END}${message}`;
}

/** Cuts a stream of bytes into messages. */
export class Unframer {
  private chunks: Buffer[] = [];
  private size = 0;
  /** The length of the message whose header has been read. */
  private expected?: number;

  /** Gives the messages that this chunk completes. Throws if the stream is not in the protocol. */
  push(chunk: Buffer): string[] {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < (this.expected ?? 0)) return [];
    const messages: string[] = [];
    let rest = Buffer.concat(this.chunks);
    for (;;) {
      if (this.expected === undefined) {
        const end = rest.indexOf(HEADER_END);
        if (end < 0 && rest.length <= LONGEST_HEADER) break;
        const header = rest.toString('latin1', 0, end < 0 ? LONGEST_HEADER : end);
        const length = end < 0 ? undefined : /Content-Length:\s*(\d+)/i.exec(header)?.[1];
        if (!length) throw new Error(`It wrote something that is not a message: ${header.slice(0, 200)}`);
        this.expected = Number(length);
        rest = rest.subarray(end + HEADER_END.length);
      }
      if (rest.length < this.expected) break;
      messages.push(rest.toString('utf8', 0, this.expected));
      rest = rest.subarray(this.expected);
      this.expected = undefined;
    }
    this.chunks = [rest];
    this.size = rest.length;
    return messages;
  }
}
