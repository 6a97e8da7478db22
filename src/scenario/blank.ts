// Plain rock to start from, with a fall in head from west to east so that water flows at once.
import { parseScenario } from './parse';
import type { Scenario } from './schema';
import { ROCKS } from './materials';

export type BlankKind = 'map' | 'section' | 'block';

/** The sizes are along x, y and z; a 2D model's third is its thickness. */
export function blankScenario(kind: BlankKind, [x, y, z]: number[]): Scenario {
  const top = { map: 0, section: y, block: z }[kind];
  const fall = Number((x / 50).toPrecision(1));
  return parseScenario({
    version: 1,
    domain:
      kind === 'block'
        ? { shape: 'box', min: [0, 0, 0], max: [x, y, z] }
        : { shape: 'box', min: [0, 0], max: [x, y], plane: kind, thickness: z },
    matrix: ROCKS.find(({ name }) => name === 'Sandstone')!.values,
    boundaries: [
      { id: 'west', on: 'xmin', head: top + fall },
      { id: 'east', on: 'xmax', head: top },
    ],
    ...(kind === 'block' && { view: { slices: { y: 1, z: 0 } } }),
  });
}
