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
    plugins: [react(), requireWhileServing],
    build: { target: 'chrome130', minify: true, license, chunkSizeWarningLimit: Infinity },
  },
});
