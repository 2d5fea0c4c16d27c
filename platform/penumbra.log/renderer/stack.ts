export interface StackLine {
  /** With a frame's path shortened. */
  readonly text: string;
  readonly whole: string;
  /** `plug-in` for a frame in a plug-ins folder, which is where the reader will want to look. */
  readonly kind: 'message' | 'plug-in' | 'other';
}

const FRAME = /^\s+at (?:(.*?) \((.*)\)|(.*))$/;

/** Frames in a plug-ins folder start at their bundle. Others keep only their file's name. */
export function readStack(stack: string, folders: readonly string[]): StackLine[] {
  return stack.split('\n').map((whole) => {
    const frame = FRAME.exec(whole);
    if (!frame) return { text: whole, whole, kind: 'message' };
    const [, name, path = frame[3] ?? ''] = frame;
    const folder = folders.find((one) => path.startsWith(`${one}/`) || path.startsWith(`${one}\\`));
    const place = folder ? path.slice(folder.length + 1) : path.replace(/^.*[\\/]/, '');
    return { text: name ? `at ${name} (${place})` : `at ${place}`, whole, kind: folder ? 'plug-in' : 'other' };
  });
}
