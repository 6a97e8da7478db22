// Each borehole's inflow log, as a flowmeter would give it, and the total from each fracture, rock and pipe that feeds the hole.
import { add, dot, normalize, shareAlong, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import type { Discretisation } from '../fem/discretisation';
import type { Coupling, Plumbing } from '../fem/plumbing/plumbing';
import type { System } from '../fem/system';
import { facetOf } from '../mesh/slots';
import { pointAlong } from '../model/lines';
import type { Model, ModelLine } from '../model/model';
import { inflowAt } from './lines';
import type { Borehole, Feeder, Result } from './solution';

type Inflow = Borehole['inflows'][number];
type Part = Pick<Feeder, 'id' | 'kind'> & { water: number };

/** Makes the entries sum to a total. Each takes a share of the shortfall, in proportion to its size. */
function summingTo<Entry extends { water: number }>(entries: Entry[], total: number): Entry[] {
  const lacking = entries.reduce((rest, { water }) => rest - water, total);
  const size = entries.reduce((sum, { water }) => sum + Math.abs(water), 0);
  return entries.map((entry) => ({
    ...entry,
    water: entry.water + lacking * (size > 0 ? Math.abs(entry.water) / size : 1 / entries.length),
  }));
}

/** Fractures that lie on one facet share its water by their transmissivities. */
function onFacet({ fractures: { materials } }: Discretisation, facet: number, water: number): Part[] {
  const { fractures, properties, transmissivity } = materials[facet];
  return properties.map(({ along, aperture }, k) => ({
    id: fractures[k].id,
    kind: 'fracture',
    water: water * (transmissivity > 0 ? (along * aperture) / transmissivity : 1 / fractures.length),
  }));
}

/** In 2D one coupling serves all the fractures that meet in the hole, so their own flows toward it tell them apart. */
function atVertex(discretisation: Discretisation, half: number, water: number, facetFlows: ArrayLike<number>): Part[] {
  const { ridges, junctions } = discretisation.fractures;
  const { points, walls } = discretisation.nodes;
  const branches = ridges
    .halvesAt(ridges.ofHalf[half])
    .filter((other) => junctions.ofHalf[other] === junctions.ofHalf[half])
    .map((other) => {
      const [near, far] = [ridges.cornerOf(other, 0), other].map((corner) => vectorAt(points, walls[0][corner]));
      const facet = facetOf(other);
      return { facet, water: dot(vectorAt(facetFlows, facet), normalize(subtract(near, far))) };
    });
  return summingTo(branches, water).flatMap((branch) => onFacet(discretisation, branch.facet, branch.water));
}

/** Divides a coupling's water among the fractures, or gives it to the rock, that it comes from. */
function partsOf(discretisation: Discretisation, coupling: Coupling, water: number, facetFlows: ArrayLike<number>) {
  const { on, index } = coupling;
  if (on === 'half') return atVertex(discretisation, index, water, facetFlows);
  if (on === 'facet') return onFacet(discretisation, index, water);
  const rock = discretisation.fitted.cellRock[index];
  const zone = rock > 0 && discretisation.model.zones[rock - 1];
  return [zone ? { id: zone.id, kind: 'zone', water } : { id: 'matrix', kind: 'matrix', water }] satisfies Part[];
}

/** Gives a borehole's inflows from the pipes that it meets, and from a boundary that one of them opens onto there. */
function linkedInflows(model: Model, plumbing: Plumbing, line: ModelLine, flows: Float64Array): Inflow[] {
  const node = plumbing.nodeOf.get(line.boundary)!;
  const alongHole = (point: Vec3) => line.distances[1] * shareAlong(line.points[0], line.points[1], point);
  const sourceOf = (link: number, other: number): (Pick<Feeder, 'id' | 'kind'> & { along: number }) | undefined => {
    for (const [index, run] of plumbing.runs) {
      const stretch = run.find((own) => own.link === link);
      if (!stretch) continue;
      const pipe = model.lines[index];
      const joint = stretch.along + (stretch.ends[0] === node ? 0 : plumbing.links[link].pipe!.length);
      return { id: pipe.id, kind: 'pipe', along: alongHole(pointAlong(pipe, joint)) };
    }
    const { fixedBy, point } = plumbing.node(other);
    const boundary = model.boundaries.find((_, index) => index === fixedBy || plumbing.nodeOf.get(index) === other);
    // A valve that leaves a well dry belongs to the well itself, and feeds nothing.
    if (fixedBy === line.boundary) return undefined;
    return boundary && { id: boundary.id, kind: 'boundary', along: alongHole(point) };
  };
  return plumbing.links.flatMap(({ from, to }, link) => {
    const source = (from === node || to === node) && sourceOf(link, from === node ? to : from);
    const water = flows[plumbing.couplings.length + link] * (to === node ? 1 : -1);
    return source ? { ...source, length: 0, inFracture: true, water } : [];
  });
}

/** Gives the distance along the hole by which half of a feeder's water has entered. It lies within one of the feeder's stretches. */
function middleOf(inflows: Inflow[]): number {
  let rest = inflows.reduce((sum, { water }) => sum + Math.abs(water), 0) / 2;
  for (const { along, length, water } of inflows) {
    if (rest > 0 && rest <= Math.abs(water)) return along + length * (rest / Math.abs(water) - 0.5);
    rest -= Math.abs(water);
  }
  return inflows[inflows.length >> 1].along;
}

function feedersOf({ origin, dimension }: Model, line: ModelLine, inflows: Inflow[]): Feeder[] {
  const groups = new Map<string, Inflow[]>();
  for (const inflow of inflows) {
    const key = `${inflow.kind} ${inflow.id}`;
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(inflow);
  }
  return [...groups.values()]
    .map((own) => ({
      id: own[0].id,
      kind: own[0].kind,
      at: add(origin, dimension === 2 ? line.points[0] : pointAlong(line, middleOf(own))).slice(0, dimension),
      inflow: own.reduce((sum, { water }) => sum + water, 0),
    }))
    .sort((a, b) => Math.abs(b.inflow) - Math.abs(a.inflow));
}

/** The flows are for one metre of a 2D model. Given the holes' `rates`, as a steady model has them, each log sums to its own. */
export function inflowLogs(
  { space: { discretisation }, plumbing }: System,
  flows: Float64Array,
  facetFlows: ArrayLike<number>,
  rates?: Result['boreholes'],
): Borehole[] {
  const { model } = discretisation;
  return model.lines.flatMap((line, index) => {
    if (line.boundary < 0) return [];
    const stations = plumbing.stations.filter((own) => own.line === index && own.couplings[1] > own.couplings[0]);
    const found = [
      ...stations.flatMap((station) => {
        const { along, length, inFracture, couplings } = station;
        const parts = partsOf(discretisation, plumbing.couplings[couplings[0]], inflowAt(station, flows), facetFlows);
        return parts.map((part): Inflow => ({ ...part, along, length, inFracture }));
      }),
      ...linkedInflows(model, plumbing, line, flows),
    ];
    const inflows = (rates ? summingTo(found, -rates[line.id].rate) : found)
      .map((inflow) => ({ ...inflow, water: model.thickness * inflow.water }))
      .sort((a, b) => a.along - b.along);
    return {
      id: line.id,
      ends: line.points,
      node: plumbing.nodeOf.get(line.boundary)! - plumbing.firstNode,
      inflows,
      feeders: feedersOf(model, line, inflows),
    };
  });
}
