// The conductivity of ever larger blocks of one rock.
import { solve } from '../core/solve';
import { regionBounds } from '../scenario/defaults';
import { unlessRefused } from '../scenario/errors';
import { takes } from '../scenario/methods';
import { domainFrame } from '../scenario/pose';
import type { Scenario } from '../scenario/schema';
import { measureWithin } from '../scenario/sets/draw';
import { populationOf, standingAlone } from '../scenario/sets/generate';
import { blockSidesOf } from './representativeVolume';
import { permeameterEnds, withOnlyRock } from './upscale';

/** A block gets this many unknowns, and this many more for each fracture in it, by dimension. */
const BUDGET = { least: { 2: 1200, 3: 2500 }, perFracture: { 2: 20, 3: 150 } };

/** Gives a square or a cube from the middle of a scenario's ground, with the very fractures that the whole has there. */
export function blockOf(scenario: Scenario, side: number): Scenario {
  const { min, max } = regionBounds(scenario.domain);
  const [low, high] = [-1, 1].map((way) => min.map((own, axis) => (own + max[axis] + way * side) / 2));
  const { fractures: all, setOf } = populationOf(scenario);
  const fractures = all.flatMap((fracture, index) => {
    const isWithin = !fracture.hidden && measureWithin(fracture, { min: low, max: high }) > 0;
    return !isWithin ? [] : setOf[index] < 0 ? fracture : standingAlone(fracture, scenario.sets[setOf[index]]);
  });
  const dimension = min.length as 2 | 3;
  return {
    ...scenario,
    domain: { shape: 'box', min: low, max: high, plane: scenario.domain.plane },
    fractures,
    sets: [],
    mesh: { unknowns: BUDGET.least[dimension] + BUDGET.perFracture[dimension] * fractures.length },
  };
}

/** Gives each block's conductivity along an axis, in a permeameter. It is null where the block cannot be solved. */
export function blockConductivities(scenario: Scenario, seed: number, axis: number): (number | null)[] {
  const whole = { ...withOnlyRock(scenario), seed };
  const { dimension } = domainFrame(scenario.domain);
  return blockSidesOf(scenario).map((side) =>
    unlessRefused(() => {
      const block = blockOf(whole, side);
      if (!takes(block, 'rock') && block.fractures.length === 0) return 0;
      const { flow, converged } = solve({ ...block, boundaries: permeameterEnds(axis) }).result;
      return converged ? flow / side ** (dimension - 2) : null;
    }),
  );
}
