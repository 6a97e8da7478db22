import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

const POLICY =
  "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'; form-action 'none'";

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
  workbox: {
    globPatterns: ['**/*.{html,js,css,svg,webp,woff2}'],
    ignoreURLParametersMatching: [/./],
    navigateFallback: null,
    // A new release waits until the old one's tabs are closed, so that they can still load their own workers.
    clientsClaim: true,
  },
});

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
        plugins: [react(), securityPolicy, offline],
        worker: { format: 'es' },
        build: { outDir: 'dist/app', chunkSizeWarningLimit: 1600, assetsInlineLimit: 0 },
        test: { include: ['test/{unit,verification}/**/*.test.ts'], testTimeout: 120_000, isolate: false },
      },
);
