/** The shape that each call of the protocol must have. */
import {
  anyOf,
  type Guard,
  type Guards,
  isAnything,
  isBoolean,
  isNumber,
  isRecord,
  isString,
  listOf,
  oneOf,
  optional,
  shaped,
  tableOf,
} from '../util/guards';
import { type HostControl, type HostNews, type KernelServices, type LendingServices, PRIORITY_DELAYS } from '.';
import { isErrorData } from './rpc';
import { siteGuards } from './sites';

const isSeverity = oneOf('error', 'warning', 'info');
const position = { line: isNumber, column: isNumber };

export const isPreferenceValue: Guard = anyOf(isString, isNumber, isBoolean);

export const isProblem: Guard = shaped({
  severity: isSeverity,
  code: isString,
  message: isString,
  remedy: optional(isString),
  bundle: isString,
  file: isString,
  ...position,
});

const isTicket: Guard = shaped({
  id: isString,
  name: isString,
  bundle: isString,
  family: optional(isString),
  state: oneOf('sleeping', 'waiting', 'running', 'cancelling'),
  priority: oneOf(...Object.keys(PRIORITY_DELAYS)),
  rule: listOf(isString),
  awaited: optional(isBoolean),
  dueAt: optional(isNumber),
  task: optional(isString),
  subTask: optional(isString),
  progress: optional(isNumber),
});

const isElement: Guard = shaped({
  name: isString,
  attributes: tableOf(isString),
  value: anyOf(isString, oneOf(null)),
  children: listOf((child) => isElement(child)),
  ...position,
});

const isCreateRequest = shaped({
  element: shaped({ run: isNumber, contributor: isString, file: isString, data: isElement }),
  attribute: optional(isString),
  asIs: optional(isBoolean),
});

const isSubscription = shaped({
  id: isString,
  host: isString,
  run: isNumber,
  bundle: isString,
  point: isString,
  latest: isBoolean,
});

export const kernelGuards: Guards<KernelServices> = {
  ...siteGuards,
  plan: [isNumber, anyOf(shaped({ className: isString }), shaped({ packageName: isString })), optional(isBoolean)],
  readText: [isNumber, isString],
  getPath: [isNumber, isString],
  getFileUrl: [isNumber, isString],
  getDataFolder: [isNumber],
  runAction: [isString, isRecord],
  writeLog: [isSeverity, optional(isString), isString, optional(isErrorData)],
  readLog: [],
  clearLog: [],
  writeConsole: [listOf(shaped({ console: isString, stream: oneOf('out', 'err'), bundle: isString, text: isString }))],
  readConsole: [isNumber],
  clearConsole: [optional(isString)],
  setProblems: [isNumber, isString, listOf(isProblem)],
  readProblems: [],
  readSourceLine: [isString, isNumber],
  setPreference: [isString, optional(isPreferenceValue)],
  getSecret: [isNumber, isString],
  setSecret: [isNumber, isString, isString],
  deleteSecret: [isNumber, isString],
  watchQuit: [isNumber, isBoolean],
  postJob: [isTicket],
  awaitTurn: [isString],
  withdrawJob: [isString],
  readJobs: [],
  cancelJob: [isString],
  cancelFamily: [isString],
  joinFamily: [isString],
  readBundles: [],
  getOwned: [isString],
  getSchema: [isString],
  getFiles: [isString],
  getTemplates: [],
  createBundle: [isString, isString],
  setEnabled: [isString, isBoolean],
  setOwnProcess: [isString, isBoolean],
  getProcesses: [],
  endProcess: [isString],
  reload: [isString],
  remove: [isString],
  getDependents: [isString],
  getHistory: [],
  revert: [isString],
  reach: [isString],
  relay: [isNumber, isAnything],
  subscribe: [isSubscription],
  unsubscribe: [isString],
};

export const lendingGuards: Guards<LendingServices> = {
  create: [isCreateRequest],
  listen: [
    shaped({
      target: anyOf(isCreateRequest, isSubscription),
      point: isString,
      source: isAnything,
      timeoutMs: isNumber,
    }),
  ],
  release: [isString],
};

export const newsGuards: Guards<HostNews> = {
  greet: [isRecord],
  updateRegistry: [isRecord],
  announce: [isString],
  subscribe: [isSubscription],
  unsubscribe: [isString],
  receive: [isNumber, isAnything],
  lose: [isNumber, isString],
};

export const controlGuards: Guards<HostControl> = {
  updatePreferences: [isRecord],
  cancelJob: [isString],
  start: [isNumber, isRecord, isString],
  stop: [isNumber],
  dismiss: [listOf(isNumber), isBoolean],
  finish: [listOf(isNumber)],
  getCallers: [isNumber],
  retire: [isNumber],
  release: [isNumber],
  getOwned: [isNumber],
  askToQuit: [isNumber],
};
