import { readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';

/** The libraries that are compiled into out/ take their licences along. */
const license = { fileName: 'THIRD-PARTY-LICENSES.md' };

/** The build turns a `require` into a module that is evaluated on first use. The development server needs an import. */
const requireWhileServing: Plugin = {
  name: 'require-while-serving',
  apply: 'serve',
  transform: (code, id) =>
    id.endsWith('/messages/icu.ts')
      ? `import * as icu from 'intl-messageformat'; const require = () => icu; ${code}`
      : null,
};

/** tuf-js is always given a fetcher of ours. Its own would bring npm's whole HTTP client along. */
const withoutUnusedFetcher: Plugin = {
  name: 'without-unused-fetcher',
  enforce: 'pre',
  resolveId: (id) => (id === 'make-fetch-happen' ? '\0unused-fetcher' : null),
  load: (id) => (id === '\0unused-fetcher' ? 'export default undefined;' : null),
};

const processLister: Plugin = {
  name: 'process-lister',
  generateBundle() {
    const fileName = 'list-processes.vbs';
    this.emitFile({ type: 'asset', fileName, source: readFileSync(`src/kernel/processes/windows/${fileName}`) });
  },
};

/**
 * The page's code is one classic script. For such a script Chromium notes which functions a launch calls, and keeps them
 * compiled for the next launch. For a module it keeps only the top level.
 */
const classicScript: Plugin = {
  name: 'classic-script',
  apply: 'build',
  config: () => ({
    build: {
      cssCodeSplit: false,
      modulePreload: false,
      rollupOptions: { output: { format: 'iife', strict: true }, transform: { define: { 'import.meta': '{}' } } },
    },
  }),
  transformIndexHtml: { order: 'post', handler: (html) => html.replace('type="module"', 'defer') },
};

/** Most of dockview's style sheet is its themes, and the workbench has a theme of its own. */
const withoutDockviewThemes: Plugin = {
  name: 'without-dockview-themes',
  enforce: 'pre',
  transform: (css, id) =>
    id.endsWith('/dockview.css') ? css.replace(/^\.dockview-(theme|spaced)[^]*?^}/gm, '') : null,
};

// CommonJS and these targets suit every supported Electron. An ES-module entry would start too late to register a
// protocol under the fallback runtime.
export default defineConfig({
  main: {
    plugins: [withoutUnusedFetcher, processLister],
    build: {
      target: 'node20',
      license,
      rollupOptions: {
        input: {
          index: 'src/main/index.ts',
          app: 'src/main/app.ts',
          process: 'src/node-host/process.ts',
          guardian: 'src/kernel/processes/windows/guardian.ts',
          cli: 'src/cli/index.ts',
          testing: 'src/testing/index.ts',
          thread: 'src/node-host/modules/thread.ts',
        },
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: { build: { target: 'node20', rollupOptions: { output: { format: 'cjs' } } } },
  // The page is read from disk, so the warning about download size does not apply.
  renderer: {
    plugins: [react(), requireWhileServing, classicScript, withoutDockviewThemes],
    build: { target: 'chrome130', minify: true, license, chunkSizeWarningLimit: Infinity },
  },
});
