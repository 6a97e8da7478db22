import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const RELEASES = { first: 'b8d7e35', last: 'ba87e6d' };

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of a build of a release. It uses this checkout's node_modules. */
export function baseline(commit = RELEASES.first) {
  const folder = join(CHECKOUT, 'node_modules/.cache', `baseline-${commit}`);
  if (existsSync(join(folder, 'dist/cli/index.js'))) return folder;
  mkdirSync(folder, { recursive: true });
  execSync('tar -x', { cwd: folder, input: execSync(`git archive ${commit}`, { cwd: CHECKOUT, maxBuffer: 1e9 }) });
  // A build reads its fonts by a path from its own folder.
  if (!existsSync(join(folder, 'node_modules')))
    symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execSync('npm run build', { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}

/** Marks a long browser test that may build a release, so that no two build the same one at once. */
export const buildsRelease = (commit: string) => ({ tag: '@long', lock: `build of ${commit}` });
