/** Makes the stack of every error in this process point at sources, as Node's --enable-source-maps does for its own. */
import { SourceMap, type SourceMapping } from 'node:module';
import type { Translation } from './translate';

/** A position at the end of a frame. */
const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:\/|\w:\\|\\\\).*):(\d+):(\d+)(\)?)$/gm;

/** By file, the version that ran last, for as long as its bundle's code is around. */
const translations = new Map<string, WeakRef<Translation>>();
const collected = new FinalizationRegistry<string>(
  (file) => translations.get(file)?.deref() ?? translations.delete(file),
);
const maps = new WeakMap<Translation, SourceMap>();
let isInstalled = false;

export function mapStacksOf(file: string, translation: Translation): void {
  if (!translation.map) return void translations.delete(file);
  translations.set(file, new WeakRef(translation));
  collected.register(translation, file);
  if (isInstalled) return;
  isInstalled = true;
  const format = (Error.prepareStackTrace as typeof Error.prepareStackTrace | undefined) ?? formatPlainly;
  Error.prepareStackTrace = (error, frames): unknown => {
    const stack: unknown = format(error, frames);
    return typeof stack === 'string' ? toSource(stack, frames) : stack;
  };
}

/** The files that a stack's frames name, from the innermost on. */
export function filesIn(stack: string): string[] {
  return Array.from(stack.matchAll(FRAME), ([, , file = '']) => file);
}

/** Where a position in compiled code comes from. Lines and columns count from 1. */
export function originOf(map: SourceMap, line: number, column: number): { file: string; at: string } | undefined {
  const found = map.findEntry(line - 1, column - 1) as Partial<SourceMapping>;
  const { originalSource: file, originalLine = 0, originalColumn = 0, generatedLine } = found;
  return file && generatedLine === line - 1 ? { file, at: `${originalLine + 1}:${originalColumn + 1}` } : undefined;
}

function formatPlainly(error: Error, frames: NodeJS.CallSite[]): string {
  return [Error.prototype.toString.call(error), ...frames].join('\n    at ');
}

/** The message may quote another stack, which is left alone. */
function toSource(stack: string, frames: readonly NodeJS.CallSite[]): string {
  const lines = stack.split('\n');
  const mapped = lines.splice(Math.max(1, lines.length - frames.length)).map((text) =>
    text.replace(FRAME, (frame, before: string, file: string, line: string, column: string, after: string) => {
      const translation = translations.get(file)?.deref();
      if (!translation?.map) return frame;
      if (!maps.has(translation)) maps.set(translation, new SourceMap(JSON.parse(translation.map)));
      const origin = originOf(maps.get(translation)!, Number(line), Number(column));
      return origin ? `${before}${file}:${origin.at}${after}` : frame;
    }),
  );
  return [...lines, ...mapped].join('\n');
}
