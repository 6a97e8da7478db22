import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/cli/fissure.js', import.meta.url));

/** Runs the built command. */
export const fissure = (...args: string[]) =>
  spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', maxBuffer: 1e8 });

export function scratchFile(name: string, content: string | Uint8Array = '') {
  const path = join(mkdtempSync(join(tmpdir(), 'fissure-')), name);
  writeFileSync(path, content);
  return path;
}

/** Serves the built app on a free port. */
export async function startServer(bin = BIN) {
  const server = spawn(process.execPath, [bin, '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  return { address: /http:\/\/127\.0\.0\.1:\d+\//.exec(String(printed))![0], stop: () => server.kill() };
}
