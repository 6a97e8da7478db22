// Draws each student's own numbers from their name. Codes that are handed in depend on this, so it must never change.
import { clamp } from '../../geometry/vector';
import { refuse, unlessRefused } from '../errors';
import type { Step } from '../exercise';
import type { Parameter } from '../parameters';
import { parseEdit } from '../parse';
import type { Scenario } from '../schema';
import { keyOf, power, randomStream } from '../sets/portable';
import { modelOf, scenarioAt } from '../steps';
import { parameterFor } from '../vary';
import type { Draw } from './schema';

/** Numbers that are each allowed may not be so together, and are then drawn again. */
const ATTEMPTS = 20;

/** A name is the same whatever its capitals and spaces, and however a keyboard composes its accents. */
export const studentKey = (name: string): string => name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

/** Values are rounded to a few digits, so that a student who works by hand has exactly what the model has. */
function valueAt({ min, max }: Draw, { scale }: Parameter, share: number): number {
  if (scale === 'whole') return Math.ceil(min) + Math.floor(share * (Math.floor(max) - Math.ceil(min) + 1));
  if (scale === 'logarithmic' && min > 0 && max > 2 * min)
    return clamp(Number((min * power(max / min, share)).toPrecision(3)), min, max);
  const exponent = Number((max - min).toExponential().split('e')[1]) - 2;
  const count = Math.round((min + share * (max - min)) / Number(`1e${exponent}`));
  return clamp(Number(`${count}e${exponent}`), min, max);
}

/** Sets each drawn number at a share of its range. It throws an InputError if the model is then not valid. */
export const drawnAt = (start: Scenario, draws: Draw[], shareOf: (draw: Draw) => number): Scenario =>
  draws.reduce((scenario, draw) => {
    const parameter = parameterFor(scenario, draw);
    return parameter?.applies ? parseEdit(scenario, parameter.set(valueAt(draw, parameter, shareOf(draw)))) : scenario;
  }, start);

/** Gives the step with this student's numbers. Steps that draw one number over one range give it one value. */
export function stepFor(step: Step, name: string): Step {
  const { draws = [] } = step;
  if (draws.length === 0) return step;
  const start = scenarioAt(step, {}, {});
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const shareOf = ({ parameter, of = '' }: Draw) =>
      randomStream(keyOf(`${studentKey(name)}\n${parameter}\n${of}`, attempt))();
    const own = unlessRefused(() => drawnAt(start, draws, shareOf));
    if (own) return { ...step, model: modelOf(own) };
  }
  return refuse('draws', 'cannotDraw');
}
