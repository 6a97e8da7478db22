// The field work on a hidden site: boreholes that read the head, and tests that hold one borehole at a drawdown.
import { polygonContains } from 'd3-polygon';
import { solve } from '../core/solve';
import { segmentsOf } from '../geometry/shapes';
import { distance, lerp, toVec3 } from '../geometry/vector';
import type { Site } from '../scenario/homework/schema';
import { regionLoops } from '../scenario/outlines';
import { freshId, parseEdit } from '../scenario/parse';
import { newBoreholeRadius } from '../scenario/pose';
import type { Domain, Point, Scenario } from '../scenario/schema';
import { normal } from '../scenario/sets/distributions';
import { keyOf, randomStream } from '../scenario/sets/portable';
import { withoutTracer } from '../scenario/vary';

/** A flow meter's noise has this standard deviation, as a share of the rate. */
export const RATE_NOISE = 0.03;
const SAMPLES = 200;

export interface PumpingTest {
  /** The rate that is pumped, in m³/s. */
  rate: number;
  /** The drawdown in each borehole, in m. It is null where the hole has gone dry. */
  drawdowns: (number | null)[];
}

export function isWithin(domain: Domain, [x, y]: Point): boolean {
  const around = regionLoops(domain).filter((loop) =>
    polygonContains(
      loop.map((corner): [number, number] => [corner[0], corner[1]]),
      [x, y],
    ),
  );
  return around.length % 2 === 1;
}

/** Gives even points along the part of a polyline that lies within a 2D domain. */
export function pointsWithin(domain: Domain, polyline: Point[]): Point[] {
  const segments = segmentsOf(polyline.map(toVec3), false);
  const length = segments.reduce((sum, [from, to]) => sum + distance(from, to), 0);
  return segments
    .flatMap(([from, to]) => {
      const count = Math.ceil((SAMPLES * distance(from, to)) / length);
      return Array.from({ length: count }, (_, k) => lerp(from, to, (k + 0.5) / count).slice(0, 2));
    })
    .filter((point) => isWithin(domain, point));
}

/** Gives normal deviates. One student gets the same noise at one place on every device. */
function noiseFor(...words: unknown[]): () => number {
  const random = randomStream(keyOf(JSON.stringify(words), 0));
  return () => normal(random);
}

function solvedWith(scenario: Scenario, holes: Point[], wells = scenario.wells) {
  const probes = [{ id: 'holes', points: holes }];
  const { result } = solve(parseEdit(withoutTracer(scenario), { probes, wells, observations: undefined }));
  return result.converged ? result : null;
}

/** Gives the level at rest in a new borehole, or null if it is dry. */
export function drill(scenario: Scenario, { noise }: Site, at: Point, student: string): number | null {
  const head = solvedWith(scenario, [at])?.probes.holes[0] ?? null;
  return head === null ? null : head + noise * noiseFor(student, at)();
}

/** Holds one of the boreholes at the site's drawdown until the flow is steady. Null if it cannot be held there. */
export function pump(
  scenario: Scenario,
  site: Site,
  holes: Point[],
  pumped: number,
  student: string,
): PumpingTest | null {
  const atRest = solvedWith(scenario, holes)?.probes.holes;
  const level = atRest?.[pumped] ?? null;
  if (!atRest || level === null) return null;
  const id = freshId('test', new Set(scenario.wells.map((well) => well.id)));
  const well = { id, at: holes[pumped], radius: newBoreholeRadius(scenario.domain), head: level - site.drawdown };
  const result = solvedWith(scenario, holes, [...scenario.wells, well]);
  if (!result) return null;
  const deviate = noiseFor(student, holes[pumped], 'test');
  const rate = -result.boreholes[id].rate * (1 + RATE_NOISE * deviate());
  const drawdowns = result.probes.holes.map((head, index) => {
    if (index === pumped) return site.drawdown;
    return head === null || atRest[index] === null ? null : atRest[index] - head + site.noise * deviate();
  });
  return { rate, drawdowns };
}
