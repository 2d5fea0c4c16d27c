/** The names that the API exports. */
import type { Api, Hooks } from '../../host/api-types';

const API: Record<keyof Api, true> = {
  actions: true,
  Broadcaster: true,
  bundle: true,
  consoles: true,
  Job: true,
  jobs: true,
  log: true,
  messages: true,
  platform: true,
  preferences: true,
  problems: true,
  registry: true,
  secrets: true,
  sites: true,
  workbench: true,
};

const HOOKS: Record<keyof Hooks, true> = {
  isKey: true,
  useBroadcast: true,
  useCommand: true,
  useConfigurationElements: true,
  useDocument: true,
  useEditor: true,
  useLive: true,
  usePreference: true,
  usePublishSelection: true,
  useSelection: true,
  useView: true,
  useViewState: true,
};

export const API_EXPORTS: ReadonlyMap<string, readonly string[]> = new Map([
  ['penumbra-rcp', Object.keys(API)],
  ['penumbra-rcp/react', Object.keys(HOOKS)],
]);
