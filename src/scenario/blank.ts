// Plain rock to start from, with a fall in head from west to east so that water flows at once.
import { parseScenario } from './parse';
import type { Scenario } from './schema';
import { ROCKS } from './materials';

export type BlankKind = 'map' | 'section' | 'block';

/** The sizes are along x, y and z; a 2D model's third is its thickness. */
export function blankScenario(kind: BlankKind, [x, y, z]: number[]): Scenario {
  const fall = Number(Math.min(x / 50, kind === 'section' ? y / 20 : Infinity).toPrecision(1));
  // In a section the head stays just under the ground, so that little of the rock is under suction.
  const lowest = { map: 0, section: y - fall, block: z }[kind];
  return parseScenario({
    version: 1,
    domain:
      kind === 'block'
        ? { shape: 'box', min: [0, 0, 0], max: [x, y, z] }
        : { shape: 'box', min: [0, 0], max: [x, y], plane: kind, thickness: z },
    matrix: ROCKS.find(({ name }) => name === 'Sandstone')!.values,
    boundaries: [
      { id: 'west', on: 'xmin', head: lowest + fall },
      { id: 'east', on: 'xmax', head: lowest },
    ],
    ...(kind === 'block' && { view: { slices: { y: 1, z: 0 } } }),
  });
}
