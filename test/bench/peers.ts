// Against Debian's python3-gmsh and python3-petsc4py, on the same cases in the same run.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { sumOfProducts } from '../../src/core/arrays';
import { assemble } from '../../src/core/fem/assemble';
import { discretise } from '../../src/core/fem/discretisation';
import { LinearSpace } from '../../src/core/fem/linearSpace';
import { ConjugateGradients } from '../../src/core/linear/conjugateGradients';
import { Multigrid } from '../../src/core/linear/multigrid';
import { boxGrid } from '../../src/core/mesh/grid';
import { buildModel } from '../../src/core/model/build';
import { solve } from '../../src/core/solve';
import { fastest, gridCases, randomCase } from './cases';
import { printTable } from './report';

function runPeer(script: string, input: object) {
  const path = fileURLToPath(new URL(`peers/${script}.py`, import.meta.url));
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
    const {
      seconds,
      value: {
        result: { unknowns },
      },
    } = fastest(8, () => solve(scenario));
    const { size, dimension, fractures } = buildModel(scenario);
    const peer = runPeer('mesh_with_gmsh', {
      size,
      dimension,
      nodes: unknowns,
      pieces: fractures.flatMap(({ pieces }) => pieces.map(({ corners }) => corners)),
    });
    const [ours, theirs] = [(1e6 * seconds) / unknowns, (1e6 * peer.seconds) / peer.nodes];
    return [
      name,
      unknowns,
      ours.toFixed(1),
      peer.missing ?? `${theirs.toFixed(1)} (${peer.nodes} nodes)`,
      peer.missing ? '' : (theirs / ours).toFixed(1),
    ];
  });
  printTable(
    "Our whole solve against Gmsh's meshing alone",
    ['Case', 'Unknowns', 'Ours, µs each', 'Gmsh, µs a node', 'Times as fast'],
    rows,
  );
}

export function linearSystem(scenario) {
  const model = buildModel(scenario);
  const { circuit } = assemble(new LinearSpace(discretise(model, boxGrid(model.size, scenario.mesh.cells))));
  const { matrix, nodes } = freeMatrix(circuit);
  const residual = reactions(circuit, circuit.load, { head: circuit.fixedHead, fine: new Float64Array(circuit.size) });
  return { matrix, load: Float64Array.from(nodes, (node) => -residual[node]) };
}

/** With set-up, until the residual's 2-norm has fallen by 1e-8, as the peer does. Returns the iterations. */
export function solveLikePeer({ matrix, load }) {
  const length = Math.sqrt(load.reduce((sum, x) => sum + x * x, 0));
  const krylov = new ConjugateGradients(matrix.size);
  krylov.r.set(load);
  return krylov.solve(
    operatorOf(matrix),
    new Multigrid(matrix),
    () => Math.sqrt(sumOfProducts(krylov.r, krylov.r)) <= 1e-8 * length,
  ).iterations;
}

function asCsr({ size, rowStart, columns, weights, diagonal }) {
  const rows = Array.from({ length: size }, (_, row) =>
    [
      [row, diagonal[row]],
      ...Array.from(columns.subarray(rowStart[row], rowStart[row + 1]), (column, k) => [
        column,
        -weights[rowStart[row] + k],
      ]),
    ].sort((a, b) => a[0] - b[0]),
  );
  return {
    rowStart: Array.from(rowStart, (start: number, row) => start + row),
    columns: rows.flat().map(([column]) => column),
    values: rows.flat().map(([, value]) => value),
  };
}

export function againstHypre() {
  const barriers = { name: '30 random barriers, 3D', scenario: randomCase(3, 30, 0.5, 1e-8, { cells: [24, 24, 24] }) };
  const rows = [...gridCases(), barriers].map(({ name, scenario }) => {
    const system = linearSystem(scenario);
    const { seconds, value: iterations } = fastest(6, () => solveLikePeer(system));
    const peer = runPeer('solve_with_hypre', { ...asCsr(system.matrix), load: [...system.load] });
    const theirs =
      peer.missing ?? `${(1000 * peer.seconds).toFixed(0)} ms, ${peer.iterations} iterations at ${peer.threshold}`;
    return [
      name,
      system.matrix.size,
      `${(1000 * seconds).toFixed(0)} ms, ${iterations} iterations`,
      theirs,
      peer.missing ? '' : (seconds / peer.seconds).toFixed(2),
    ];
  });
  printTable(
    'The linear solve with set-up, to 1e-8, against CG with BoomerAMG',
    ['Case', 'Rows', 'Ours', 'BoomerAMG', 'Share of its time'],
    rows,
  );
}
