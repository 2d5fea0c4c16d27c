/** The hooks through which a view or an editor reaches its tab, its state and its documents. */
import { use, useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import type { OpenDocument } from '../../api';
import type { Hooks } from '../../host/api-types';
import type { Scope } from '../../host/scope';
import { isString } from '../../util/guards';
import type { DocumentModel } from '../model/documents/model';
import type { PartDocuments } from '../model/parts/part';
import { usePart } from './part';

const BYTES_PER_CALL = 8192;

export function createPartHooks(scope: Scope): Pick<Hooks, 'useDocument' | 'useEditor' | 'useView' | 'useViewState'> {
  return {
    useDocument: (path) => {
      const [model, document] = useOpen(scope, usePart('useDocument').documents, path);
      const subscribe = useCallback(
        (changed: () => void) => {
          const stops = [model.edited.on(changed), model.restated.on(changed)];
          return () => stops.forEach((stop) => stop());
        },
        [model],
      );
      useSyncExternalStore(subscribe, () => model.version);
      return document;
    },

    useEditor: (behaviour) => {
      const { documents } = usePart('useEditor');
      const reveal = useRef(behaviour?.reveal);
      useLayoutEffect(() => void (reveal.current = behaviour?.reveal));
      const reveals = behaviour?.reveal !== undefined;
      // Before the editor is drawn, or a key that is pressed at once would land in the wrong place.
      useLayoutEffect(() => {
        if (!reveals) return undefined;
        return documents.onReveal((position) => scope.contain('Revealing a place', () => reveal.current?.(position)));
      }, [documents, reveals]);
      return useOpen(scope, documents)[1];
    },

    useView: ({ title } = {}) => {
      const { setTitle, instance } = usePart('useView');
      useEffect(() => {
        if (!title) return undefined;
        setTitle(String(title));
        return () => setTitle(undefined);
      }, [setTitle, title]);
      return { instance };
    },

    useViewState: <Value>(key: string, initial: Value | (() => Value)) => {
      const { state } = usePart('useViewState');
      const [fallback] = useState(initial);
      const json = useSyncExternalStore(state.subscribe, () => state.read(key));
      const stored = useMemo(() => parse<Value>(json), [json]);
      const set = useCallback(
        (next: Value | ((current: Value) => Value)) => {
          const current = (): Value => (parse<Value>(state.read(key)) ?? { value: fallback }).value;
          const value = typeof next === 'function' ? (next as (current: Value) => Value)(current()) : next;
          state.write(key, JSON.stringify(value, refuseLosses));
        },
        [state, key, fallback],
      );
      return [stored ? stored.value : fallback, set];
    },
  };
}

function parse<Value>(json: string | undefined): { value: Value } | undefined {
  return json === undefined ? undefined : { value: JSON.parse(json) as Value };
}

/** Refuses the values that JSON would silently turn into something else. */
function refuseLosses(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  const kind = Object.prototype.toString.call(given).slice('[object '.length, -1);
  if (/^(Object|Array|String|Number|Boolean|Null|Undefined)$/.test(kind)) return value;
  throw new TypeError(`A view's state is stored as JSON, which cannot hold a ${kind}`);
}

function useOpen(scope: Scope, documents: PartDocuments, path?: string): [DocumentModel, OpenDocument] {
  const found = documents.find(path);
  const model = found instanceof Promise ? use(found) : found;
  useLayoutEffect(() => {
    return documents.hold(model);
  }, [documents, model]);
  return [model, useMemo(() => present(scope, documents, model), [scope, documents, model])];
}

/** What a bundle sees of a document. */
function present(scope: Scope, documents: PartDocuments, model: DocumentModel): OpenDocument {
  let bytes: { readonly of: number; readonly value: Uint8Array } | undefined;
  return {
    get path() {
      return model.path;
    },
    get text() {
      return model.text;
    },
    get bytes() {
      if (bytes?.of !== model.version) bytes = { of: model.version, value: toBytes(model) };
      return bytes.value;
    },
    get dirty() {
      return model.dirty;
    },
    get readOnly() {
      return model.readOnly;
    },
    setText: (text) => {
      if (!isString(text)) throw new TypeError('setText() needs a string');
      documents.edit(model, text);
    },
    setBytes: (content) => {
      if (!(content instanceof Uint8Array)) throw new TypeError('setBytes() needs a Uint8Array');
      documents.edit(model, fromBytes(model, content));
    },
    edit: (edits, origin) => documents.edit(model, edits, origin),
    onChange: (listener) => {
      const release = model.edited.on((change) => scope.contain('A document listener', () => listener(change)));
      const disown = scope.own({ kind: 'listener', name: model.name, release });
      return { dispose: () => [disown, release].forEach((stop) => stop()) };
    },
  };
}

function toBytes({ content, text }: DocumentModel): Uint8Array {
  if (content === 'text') return new TextEncoder().encode(text);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

function fromBytes({ content }: DocumentModel, bytes: Uint8Array): string {
  if (content === 'text') return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_CALL) }, (_, index) =>
    String.fromCharCode(...bytes.subarray(index * BYTES_PER_CALL, (index + 1) * BYTES_PER_CALL)),
  ).join('');
}
