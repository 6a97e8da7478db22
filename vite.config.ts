import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        // The command line, bundled whole so that the package needs nothing installed beside it.
        publicDir: false,
        ssr: { noExternal: true },
        build: { outDir: 'dist/cli', target: 'node20', rolldownOptions: { input: { fissure: 'src/cli/main.ts' } } },
      }
    : {
        base: './',
        plugins: [react()],
        worker: { format: 'es' },
        build: { outDir: 'dist/app', chunkSizeWarningLimit: 1600 },
        test: { include: ['test/{unit,verification}/**/*.test.ts'], testTimeout: 120_000, isolate: false },
      },
);
