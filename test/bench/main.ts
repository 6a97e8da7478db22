// npm run bench [PART...]. Each part runs in a process of its own, so that none inherits another's memory or compiled code.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { bounds, publishedBenchmarks } from './accuracy';
import { forecasts } from './forecasts';
import { fit } from './fit';
import { geology } from './geology';
import { inTime } from './inTime';
import { againstGmsh, againstHypre } from './peers';
import { chen, gallery, iterations, networks, refusals, scaling, sinceLastRelease } from './speed';
import { tracer } from './tracer';

const inBrowser = (part: 'opening' | 'million' | 'sweep' | 'leaks' | 'script') => async () =>
  (await import('./browser'))[part]();

const PARTS: Record<string, () => unknown> = {
  published: publishedBenchmarks,
  bounds,
  gallery,
  release: sinceLastRelease,
  gmsh: againstGmsh,
  hypre: againstHypre,
  iterations,
  scaling,
  chen,
  networks,
  refusals,
  forecasts,
  time: inTime,
  tracer,
  geology,
  fit,
  scripts: async () => (await import('./scripts')).scripts(),
  opening: inBrowser('opening'),
  dragging: async () => (await import('./dragging')).dragging(),
  marking: async () => (await import('./marking')).marking(),
  table: async () => (await import('./waterTable')).waterTable(),
  million: inBrowser('million'),
  sweep: inBrowser('sweep'),
  leaks: inBrowser('leaks'),
  script: inBrowser('script'),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.some((name) => !(name in PARTS))) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
if (wanted.length === 1) {
  await PARTS[wanted[0]]();
} else {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  for (const name of wanted) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}
