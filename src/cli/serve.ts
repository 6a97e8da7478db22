import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DEFAULT_PORT } from '../io/localApp';
import { refuseWith } from '../scenario/errors';
import { type Command, EXIT, textOption } from './command';

const HEADERS = { 'x-content-type-options': 'nosniff', 'cache-control': 'no-cache' };

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
};

export function appFolder(): string {
  const root = fileURLToPath(new URL('../app', import.meta.url));
  return existsSync(root) ? root : refuseWith('', 'The app is not built. Run "npm run build" first.');
}

/** Requests are looked up here and never touch the file system, so no path can lead out of the build. */
function loadApp(): Map<string, { type: string; body: Buffer }> {
  const root = appFolder();
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(
    files.map((entry) => {
      const path = join(entry.parentPath, entry.name);
      const file = { type: TYPES[extname(path)] ?? 'application/octet-stream', body: readFileSync(path) };
      return [`/${relative(root, path).replaceAll(sep, '/')}`, file];
    }),
  );
}

export const serve: Command = {
  summary: 'Serve the playground on this machine and print its address.',
  options: {
    port: {
      value: 'N',
      help: `The port; 0 takes any free one. Default: ${DEFAULT_PORT}, or a free one if that is taken.`,
    },
  },
  run(_, options) {
    const asked = textOption(options, 'port');
    if (asked !== undefined && !(/^\d+$/.test(asked) && Number(asked) <= 65535))
      refuseWith('--port', 'must be a whole number from 0 to 65535');
    const files = loadApp();
    const server = createServer(({ method, url = '/' }, response) => {
      const [path] = url.split('?');
      const file = files.get(path === '/' ? '/index.html' : path);
      if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
      else if (!file) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
      else response.writeHead(200, { 'content-type': file.type, ...HEADERS }).end(file.body);
    });
    return new Promise((resolve) => {
      server.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'EADDRINUSE' && asked === undefined) return void server.listen(0, '127.0.0.1');
        const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
        console.error(`--port: cannot listen on ${asked}: ${reason}`);
        resolve(EXIT.badInput);
      });
      server.on('listening', () => {
        console.log(`Fissure is running at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
        resolve(EXIT.success);
      });
      server.listen(Number(asked ?? DEFAULT_PORT), '127.0.0.1');
    });
  },
};
