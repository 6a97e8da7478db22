// Plain rock to start from, in which water flows at once: from west to east, or in a section from a hill to a stream.
import { parseScenario } from './parse';
import { tidy } from './pose';
import type { Scenario, ScenarioInput } from './schema';
import { ROCKS } from './materials';
import { MM_A_YEAR } from './unitSizes';

export type BlankKind = 'map' | 'section' | 'block';

const SANDSTONE = ROCKS.find(({ name }) => name === 'Sandstone')!.values;

/** The ground's points run from east to west, as shares of the length and the height. */
const GROUND = [
  [1, 0.72],
  [0.92, 0.62],
  [0.8, 0.42],
  [0.68, 0.62],
  [0.5, 0.8],
  [0.25, 1],
  [0, 0.95],
];
/** The stream and its banks lie between these shares of the length, so that it has room to rise. It has its level at this share of the height. */
const STREAM = { from: 0.7, to: 0.9, level: 0.53 };
/** The rain is meant to lift the water table under the hill to this share of the height. */
const CREST = 0.76;

function hillside(
  length: number,
  height: number,
  thickness: number,
): Pick<ScenarioInput, 'domain' | 'unconfined' | 'boundaries'> {
  const at = ([x, y]: number[]) => [tidy(x * length, length), tidy(y * height, height)];
  const [rise, depth, run] = [(CREST - STREAM.level) * height, ((CREST + STREAM.level) / 2) * height, 0.8 * length];
  // The first term is Dupuit's, and the second the extra loss where the flow converges on the stream.
  const rain = (SANDSTONE.conductivity * rise) / (run * (run / (2 * depth) + 0.9));
  const millimetres = Math.min(rain, SANDSTONE.conductivity / 10) / MM_A_YEAR;
  return {
    domain: { shape: 'polygon', points: [[0, 0], [1, 0], ...GROUND].map(at), plane: 'section', thickness },
    unconfined: true,
    boundaries: [
      { id: 'rain', on: 'top', inflow: Number(millimetres.toPrecision(2)) * MM_A_YEAR },
      {
        id: 'stream',
        on: 'top',
        within: { min: at([STREAM.from, 0]), max: at([STREAM.to, 1]) },
        head: at([0, STREAM.level])[1],
      },
    ],
  };
}

/** The sizes are along x, y and z; a 2D model's third is its thickness. */
export function blankScenario(kind: BlankKind, [x, y, z]: number[]): Scenario {
  if (kind === 'section') return parseScenario({ version: 1, matrix: SANDSTONE, ...hillside(x, y, z) });
  const fall = Number((x / 50).toPrecision(1));
  const lowest = kind === 'map' ? 0 : z;
  return parseScenario({
    version: 1,
    domain:
      kind === 'block'
        ? { shape: 'box', min: [0, 0, 0], max: [x, y, z] }
        : { shape: 'box', min: [0, 0], max: [x, y], plane: kind, thickness: z },
    matrix: SANDSTONE,
    boundaries: [
      { id: 'west', on: 'xmin', head: lowest + fall },
      { id: 'east', on: 'xmax', head: lowest },
    ],
    ...(kind === 'block' && { view: { slices: { y: 1, z: 0 } } }),
  });
}
