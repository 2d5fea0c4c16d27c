import * as react from 'react';
import * as reactDom from 'react-dom';
import * as reactDomClient from 'react-dom/client';
import * as jsxRuntime from 'react/jsx-runtime';
import type { Hooks } from '../../host/api-types';
import type { Engine } from '../../host/environment';
import type { Scope } from '../../host/scope';
import { CODE_ORIGIN, type ConsoleWrite } from '../../protocol';
import { moduleNotFound } from '../../util/specifiers';
import { attributeScript } from './callers';
import { createGlobals } from './globals';
import { loadScript } from './scripts';

/** Every bundle shares the workbench's one React. */
const SHARED: Readonly<Record<string, object>> = {
  react,
  'react/jsx-runtime': jsxRuntime,
  'react-dom': reactDom,
  'react-dom/client': reactDomClient,
};

/** How the window runs a bundle's code. */
export function createEngine(
  print: (line: ConsoleWrite) => void,
  hooksFor: (scope: Scope) => Hooks,
  scopeOf: (run: number) => Scope,
): Engine {
  const hooks = new WeakMap<Scope, Hooks>();
  return {
    define: ({ run, script }) => {
      attributeScript(`${CODE_ORIGIN}/${script}`, scopeOf(run));
      return loadScript(script);
    },
    globalsFor: (scope) => createGlobals(scope, print),
    provide: (scope, specifier) => {
      if (Object.hasOwn(SHARED, specifier)) return SHARED[specifier];
      if (specifier !== 'penumbra-rcp/react') throw moduleNotFound(`${specifier} does not exist in the window`);
      if (!hooks.has(scope)) hooks.set(scope, hooksFor(scope));
      return hooks.get(scope);
    },
  };
}
