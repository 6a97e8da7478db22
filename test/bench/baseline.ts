import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The first release. */
const COMMIT = 'b8d7e35';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of a build of that commit. It lies within this checkout's node_modules, and so uses them. */
export function baseline() {
  const folder = join(CHECKOUT, 'node_modules/.cache', `baseline-${COMMIT}`);
  if (existsSync(join(folder, 'dist/cli/index.js'))) return folder;
  mkdirSync(folder, { recursive: true });
  execSync('tar -x', { cwd: folder, input: execSync(`git archive ${COMMIT}`, { cwd: CHECKOUT, maxBuffer: 1e9 }) });
  execSync('npm run build', { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}
