// Packs the whole app into one HTML file that asks no host for anything. docs/hosting.md describes the file.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build, type Plugin, type PluginOption, type Rolldown } from 'vite';
import { MOST_PAGE_BYTES, SCENARIO_SLOT, TEMPLATE_NAME } from '../src/io/pageTemplate.ts';

const SPAWN = /new Worker\(new URL\('[./\w]*\/(\w+)\.worker\.ts', import\.meta\.url\), \{ type: 'module' \}\)/g;

/** One script serves every kind of worker, so the engine is packed once. A worker's own address is that script's. */
const sharedWorker: Plugin = {
  name: 'shared-worker',
  enforce: 'pre',
  transform: (code) =>
    code.replace(SPAWN, "new Worker(globalThis.packedApp?.addresses['worker.js'] ?? location.href, { name: '$1' })"),
};

/** KaTeX offers each font in three formats, and every supported browser takes the first. */
const oneFontFormat: Plugin = {
  name: 'one-font-format',
  enforce: 'pre',
  transform: (code, id) =>
    id.endsWith('.css') ? code.replace(/,url\([^)]+\.(woff|ttf)\) format\([^)]+\)/g, '') : null,
};

/** A file or a sandboxed frame has no origin, and may start only workers that are not modules. */
async function bundle(input: string, plugins: PluginOption[], target: string[]) {
  const { output } = (await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [sharedWorker, oneFontFormat, plugins],
    build: {
      write: false,
      target,
      assetsInlineLimit: () => true,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: { input, output: { format: 'iife' } },
    },
  })) as Rolldown.RolldownOutput;
  const [script, ...others] = output;
  const unpacked = others.find(({ fileName }) => !fileName.endsWith('.css'));
  if (unpacked) throw new Error(`The single file would still need ${unpacked.fileName}.`);
  return { script: script.code, style: others.map((file) => (file as Rolldown.OutputAsset).source).join('') };
}

const dataAddress = (type: string, path: string) => `data:${type};base64,${readFileSync(path, 'base64')}`;

function pageOf(pack: object): string {
  const loader = readFileSync('scripts/unpack.js', 'utf8');
  const hash = createHash('sha256').update(loader.replaceAll('\r\n', '\n')).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}' blob: 'wasm-unsafe-eval'; worker-src blob:; img-src data: blob:; font-src data:; connect-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en" data-solve="running">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="${dataAddress('image/svg+xml', 'public/icon.svg')}">
<title>Fissure</title>
</head>
<body>
<div id="root" data-solve="running"><p style="margin:2em;font:16px/1.5 system-ui,sans-serif">Fissure is starting. If this message stays, save the file and open it in Chrome, Edge, Firefox or Safari: a preview cannot run it.</p></div>
${SCENARIO_SLOT.join('')}
<script id="pack" type="application/octet-stream">${gzipSync(JSON.stringify(pack), { level: 9 }).toString('base64')}</script>
<script>${loader}</script>
</body>
</html>
`;
}

/** It must follow the plugin that writes the notices, as the file carries them too. */
export const singleFile = (plugins: () => PluginOption[], target: string[]): Plugin => ({
  name: 'single-file',
  apply: 'build',
  async generateBundle(_, files) {
    const [app, worker] = await Promise.all([
      bundle('src/main.tsx', plugins(), target),
      bundle('src/workers/any.worker.ts', [], target),
    ]);
    const thumbnails = readdirSync('public/gallery').map((name) => `gallery/${name}`);
    const source = pageOf({
      style: app.style,
      texts: {
        'app.js': app.script,
        'worker.js': worker.script,
        'notices.txt': (files['notices.txt'] as Rolldown.OutputAsset).source,
      },
      pictures: Object.fromEntries([
        ['icon.svg', dataAddress('image/svg+xml', 'public/icon.svg')],
        ...thumbnails.map((path) => [path, dataAddress('image/webp', `public/${path}`)]),
      ]),
    });
    if (source.length > MOST_PAGE_BYTES) this.error(`${TEMPLATE_NAME} has ${source.length} bytes, over its limit.`);
    this.emitFile({ type: 'asset', fileName: TEMPLATE_NAME, source });
  },
});
