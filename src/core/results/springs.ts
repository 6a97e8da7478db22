// The places where drains let water out.
import { addScaled, mean, type Vec3, vectorAt } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import type { System } from '../fem/system';
import type { Solution, Spring } from './solution';

/** A water table settles only to about this share of the flow, so a smaller spring may not be real. */
const LEAST_SHARE = 1e-3;

/** A drain is a face, a mouth or the end of a pipe, on the boundary with the id `of`. `passage` is its place in the plumbing. */
export interface Drain {
  of: string;
  corners: Vec3[];
  passage: number;
}

/** Lists all that is a drain, or that a falling level could make one. Drains within a map are rivers, and are left to reaches.ts. */
export function drainsOf({ space, plumbing }: System): Drain[] {
  const { model, nodes } = space.discretisation;
  const { couplings, links } = plumbing;
  const faces = couplings.flatMap(({ behind, inner, boundary }, passage) =>
    behind === undefined || model.boundaries[boundary].kind === 'river'
      ? []
      : { of: model.boundaries[boundary].id, corners: inner.map((node) => vectorAt(nodes.points, node)), passage },
  );
  const pipeEnds = links.flatMap(({ isDrain, to }, link) => {
    const { line, point, fixedBy } = plumbing.node(to);
    return isDrain && line < 0
      ? { of: model.boundaries[fixedBy].id, corners: [point], passage: couplings.length + link }
      : [];
  });
  return [...faces, ...pipeEnds];
}

/** Joins the seeping drains that touch, and lists each group's places among the drains. */
function groupsOf(drains: Drain[], flows: ArrayLike<number>): number[][] {
  const seeping = [...drains.keys()].filter((k) => flows[k] > 0);
  const sets = new DisjointSets(drains.length);
  const firstAt = new Map<string, number>();
  for (const k of seeping) {
    for (const corner of drains[k].corners) {
      const place = `${drains[k].of} ${corner.join()}`;
      sets.join(k, firstAt.get(place) ?? k);
      firstAt.set(place, k);
    }
  }
  const groups: number[][] = [];
  for (const k of seeping) (groups[sets.find(k)] ??= []).push(k);
  return groups.filter(Boolean);
}

const flowOf = (group: number[], flows: ArrayLike<number>): number => group.reduce((sum, k) => sum + flows[k], 0);

/** Gives the drains' flows, with none in a spring that is lost beside all the flow that is `passing`. */
export function withoutTrickles(drains: Drain[], flows: ArrayLike<number>, passing: number): Float64Array {
  const kept = Float64Array.from(flows);
  for (const group of passing > 0 ? groupsOf(drains, flows) : [])
    if (flowOf(group, flows) < LEAST_SHARE * passing) for (const k of group) kept[k] = 0;
  return kept;
}

/** Sums the drains' flows, which are for a metre of thickness, into springs. */
export function springsOf(
  drains: Drain[],
  flows: ArrayLike<number>,
  { origin, thickness, dimension }: Pick<Solution, 'origin' | 'thickness'> & { dimension: number },
): Spring[] {
  const springs = groupsOf(drains, flows).map((group) => {
    const water = flowOf(group, flows);
    const centre = group.reduce((sum, k) => addScaled(sum, mean(drains[k].corners), flows[k] / water), origin);
    return { of: drains[group[0]].of, at: centre.slice(0, dimension), outflow: water * thickness };
  });
  return springs.sort((a, b) => b.outflow - a.outflow);
}
