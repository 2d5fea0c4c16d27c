/** Each part of the model has a context of its own, so that a component asks for just the parts that it draws. */
import { type Context, createContext, type ReactNode, useContext } from 'react';
import type { Model } from '../model';
import type { WorkbenchContext } from './context';
import type { Islands } from './islands';

/** The top-level window that a component is drawn in. No component uses the global `document` or `window`. */
export interface OwnWindow {
  readonly id: string;
  readonly document: Document;
}

export interface Provided extends Model {
  readonly ownWindow: OwnWindow;
  readonly stylesFor: WorkbenchContext['stylesFor'];
  readonly islands: Islands;
}

const contexts = new Map<keyof Provided, Context<unknown>>();

function hookFor<Name extends keyof Provided>(name: Name): () => Provided[Name] {
  const context = createContext<unknown>(undefined);
  contexts.set(name, context);
  return function useProvided() {
    const value = useContext(context);
    if (!value) throw new Error(`This component needs the workbench's ${name}`);
    return value as Provided[Name];
  };
}

export const useOwnWindow = hookFor('ownWindow');
export const useStylesFor = hookFor('stylesFor');
export const useBranding = hookFor('branding');
export const useCommands = hookFor('commands');
export const useDetaching = hookFor('detaching');
export const useDialogs = hookFor('dialogs');
export const useDock = hookFor('dock');
export const useDocuments = hookFor('documents');
export const useEditors = hookFor('editors');
export const useEditorTabs = hookFor('tabs');
export const useFeedback = hookFor('feedback');
export const useIslands = hookFor('islands');
export const useMenus = hookFor('menus');
export const useMounting = hookFor('mounting');
export const useNotifications = hookFor('notifications');
export const useParts = hookFor('parts');
export const useQuarantine = hookFor('quarantine');
export const useStrokes = hookFor('strokes');

export function Provide({ provided, children }: { provided: Provided; children: ReactNode }): ReactNode {
  return [...contexts].reduce(
    (inner, [name, Provider]) => <Provider value={provided[name]}>{inner}</Provider>,
    children,
  );
}
