// Against Debian's python3-gmsh and python3-petsc4py, on the same cases in the same run.
import { execFileSync, spawnSync } from 'node:child_process';
import { serialize } from 'node:v8';
import { assemble } from '../../src/core/fem/assemble';
import { discretise } from '../../src/core/fem/discretisation';
import { LinearSpace } from '../../src/core/fem/linearSpace';
import { FREE } from '../../src/core/linear/circuit';
import { boxGrid } from '../../src/core/mesh/grid';
import { buildModel } from '../../src/core/model/build';
import { besideThis, firstSolve, gridCases, median, randomCase, solveAfresh, TRIALS } from './cases';
import { printTable } from './report';

function runPeer(script: string, input: object) {
  const path = besideThis(`peers/${script}.py`);
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const { status, stdout, stderr } = spawnSync(process.env.PEER_PYTHON ?? '/usr/bin/python3', [path], {
    input: JSON.stringify(input),
    encoding: 'utf8',
    env,
    timeout: 240_000,
  });
  return status === 0
    ? JSON.parse(stdout)
    : {
        missing:
          status === null || stderr.includes('ModuleNotFoundError')
            ? 'absent'
            : `failed: ${stderr.trim().split('\n').at(-1)}`,
      };
}

export function againstGmsh() {
  const rows = gridCases().map(({ name, scenario }) => {
    const [first, warm] = [firstSolve(scenario), solveAfresh(scenario, 3).runs[2]];
    const { unknowns } = first;
    const { size, dimension, fractures } = buildModel(scenario);
    const peer = runPeer('mesh_with_gmsh', {
      size,
      dimension,
      nodes: unknowns,
      pieces: fractures.flatMap(({ pieces }) => pieces.map(({ corners }) => corners)),
    });
    const ours = [first, warm].map(({ seconds, stages }) => (1e6 * (seconds - stages.bounds)) / unknowns);
    const theirs = (1e6 * peer.seconds) / peer.nodes;
    return [
      name,
      unknowns,
      peer.missing ?? theirs.toFixed(0),
      ...ours.map((each) => (peer.missing ? `${each.toFixed(1)} µs` : (theirs / each).toFixed(1))),
    ];
  });
  printTable(
    "Our whole solve, less the bounds, against Gmsh's meshing alone, per unknown",
    ['Case', 'Unknowns', 'Gmsh, µs a node', 'Times as fast, first solve', 'Warm'],
    rows,
  );
}

/** The circuit's equations on its free nodes, by compressed rows. */
function rowsOf({ fixedBy, fixedHead, load: given, pairs, conductance }) {
  const free = [...fixedBy.keys()].filter((node) => fixedBy[node] === FREE);
  const rowOf = new Map(free.map((node, row) => [node, row]));
  const rows = free.map((_, row) => [[row, 0]]);
  const load = free.map((node) => given[node]);
  const couple = (node: number, other: number, weight: number) => {
    const [row, column] = [rowOf.get(node), rowOf.get(other)];
    if (row === undefined) return;
    rows[row][0][1] += weight;
    if (column === undefined) load[row] += weight * fixedHead[other];
    else rows[row].push([column, -weight]);
  };
  for (let pair = 0; pair < pairs.count; pair++) {
    couple(pairs.low[pair], pairs.high[pair], conductance[pair]);
    couple(pairs.high[pair], pairs.low[pair], conductance[pair]);
  }
  const rowStart = [0];
  for (const row of rows) rowStart.push(rowStart.at(-1)! + row.length);
  const entries = rows.flatMap((row) => row.sort((a, b) => a[0] - b[0]));
  return { rowStart, columns: entries.map(([column]) => column), values: entries.map(([, value]) => value), load };
}

export function againstHypre() {
  const barriers = { name: '30 random barriers, 3D', scenario: randomCase(3, 30, 0.5, 1e-8, { cells: [24, 24, 24] }) };
  const rows = [...gridCases(), barriers].map(({ name, scenario }) => {
    const model = buildModel(scenario);
    const { circuit } = assemble(new LinearSpace(discretise(model, boxGrid(model.size, scenario.mesh!.cells!))));
    const system = rowsOf(circuit);
    const input = serialize({ circuit, load: system.load });
    const trials = Array.from({ length: TRIALS }, () =>
      JSON.parse(
        String(execFileSync(process.execPath, [...process.execArgv, besideThis('linearAfresh.ts')], { input })),
      ),
    );
    const peer = runPeer('solve_with_hypre', system);
    const ours = [0, 2].map((run) => median(trials.map((runs) => runs[run].seconds)));
    return [
      name,
      system.load.length,
      `${trials[0][0].iterations}; ${peer.missing ?? peer.iterations}`,
      ...ours.map((seconds) => (peer.missing ? `${seconds.toFixed(3)} s` : (seconds / peer.seconds).toFixed(2))),
    ];
  });
  printTable(
    'The linear solve with set-up, to 1e-8, against CG with BoomerAMG',
    ['Case', 'Rows', 'Iterations: ours; its', 'Share of its time, first solve', 'Warm'],
    rows,
  );
}
