import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import react from '@vitejs/plugin-react';
import { type Plugin, runnerImport } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import { collectNotices, writeNotices } from './scripts/notices.ts';
import { singleFile } from './scripts/singleFile.ts';
import { TEMPLATE_NAME } from './src/io/pageTemplate.ts';

const TYPES = 'dist/cli/types';

/** The first with popovers, which the menu is, and with WebAssembly's SIMD. The README states the same. */
const BROWSERS = ['chrome114', 'edge114', 'firefox125', 'safari17', 'ios17'];

/** Compiled in, or reaching the page by its style sheet or its service worker. */
const NOT_IMPORTED = {
  both: ['assemblyscript', 'epsg-index'],
  page: [
    '@fontsource-variable/inter',
    'inter-ui',
    'workbox-core',
    'workbox-precaching',
    'workbox-routing',
    'workbox-strategies',
  ],
};

const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'; form-action 'none'";

/** In the page itself, as a static host sends no headers of ours. The dev server's inline scripts would break under it. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: () => [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } }],
};

const offline = VitePWA({
  injectRegister: 'script-defer',
  manifest: {
    name: 'Fissure',
    short_name: 'Fissure',
    theme_color: '#174a7c',
    icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
  },
  strategies: 'injectManifest',
  srcDir: 'src',
  filename: 'sw.ts',
  injectManifest: {
    globPatterns: ['**/*.{html,js,css,svg,webp,woff2,txt}'],
    // It would double what every visitor stores, and few of them save it.
    globIgnores: [TEMPLATE_NAME],
    rollupFormat: 'iife',
  },
});

const jsonSchema: Plugin = {
  name: 'json-schema',
  async generateBundle() {
    const { module } = await runnerImport<{ scenarioJsonSchema(): object }>('./src/scenario/jsonSchema.ts');
    const schema = module.scenarioJsonSchema();
    this.emitFile({ type: 'asset', fileName: 'scenario.schema.json', source: `${JSON.stringify(schema, null, 2)}\n` });
  },
};

/** The source leaves extensions off its imports, which Node's resolution of types does not accept. */
const declarations: Plugin = {
  name: 'declarations',
  closeBundle() {
    execSync('npx --no tsc -- --project tsconfig.types.json', { stdio: 'inherit' });
    for (const file of readdirSync(TYPES, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.d.ts'),
    )) {
      const path = join(TYPES, file);
      const complete = (target: string) =>
        existsSync(join(dirname(path), `${target}.d.ts`)) ? `${target}.js` : `${target}/index.js`;
      writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=(?:from |import\()['"])\.[^'"]*/g, complete));
    }
  },
};

export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        // The command line and the library, bundled whole. Only the types need zod beside them.
        publicDir: false,
        plugins: [declarations, writeNotices(NOT_IMPORTED.both)],
        ssr: { noExternal: true },
        build: {
          outDir: 'dist/cli',
          target: 'node20',
          rolldownOptions: {
            input: { fissure: 'src/cli/main.ts', worker: 'src/cli/batch/worker.ts', index: 'src/index.ts' },
          },
        },
      }
    : {
        base: './',
        plugins: [
          react(),
          securityPolicy,
          jsonSchema,
          writeNotices(Object.values(NOT_IMPORTED).flat()),
          singleFile(() => [react()], BROWSERS),
          offline,
        ],
        worker: { format: 'es', plugins: () => [collectNotices()] },
        build: { outDir: 'dist/app', target: BROWSERS, chunkSizeWarningLimit: 1600, assetsInlineLimit: 0 },
        test: {
          include: ['test/{unit,verification}/**/*.test.ts'],
          tags: [{ name: 'long', description: 'Left out of `npm test`, and run by `npm run test:long`.' }],
          testTimeout: 120_000,
          isolate: false,
          maxWorkers: '100%',
        },
      },
);
