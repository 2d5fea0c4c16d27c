import { existsSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

const entries = { index: 'src/main/index.ts', cli: 'src/cli/index.ts', testing: 'src/testing/index.ts' };

// CommonJS and these targets suit every supported Electron. An ES-module entry would start too late to register a
// protocol under the fallback runtime.
export default defineConfig({
  main: {
    build: {
      target: 'node20',
      rollupOptions: {
        input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  ...(existsSync('src/preload/index.ts') && {
    preload: { build: { target: 'node20', rollupOptions: { output: { format: 'cjs' } } } },
  }),
  ...(existsSync('src/renderer/index.html') && {
    renderer: { plugins: [react()], build: { target: 'chrome130', minify: true } },
  }),
});
