// Finds the places where water leaves a 2D model. Openings that lie side by side make one outlet.
import { mean, type Vec3, vectorAt } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, faceCorner, facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import { facetPoints } from '../results/solution';
import { junctionCode, OUTSIDE } from '../results/transportField';
import type { WayOut } from './advection';
import { outerFacesOf, takenFromBank } from './inlets';
import type { Flow } from './particle';

/** Openings are side by side if they are in neighbouring squares of a grid with this many along each axis. */
const SQUARES = 200;

/** This much water leaves by one face, element, junction or node of the plumbing. */
interface Opening {
  way: WayOut;
  index: number;
  points: Vec3[];
  flow: number;
}

export const faceEndsOf = ({ rock }: Flow, face: number): Vec3[] =>
  [0, 1].map((k) => vectorAt(rock.points, rock.cells[faceCorner(face, k)]));

/** Gives the flow out through an outer face, or through the fracture that lies along it. */
export const outflowAt = ({ transport: { facetOnFace, faceFlow, facetSink } }: Flow, face: number): number =>
  facetOnFace[face] < 0 ? faceFlow[face] : facetSink[facetOnFace[face]];

function openingsOf(flow: Flow): Opening[] {
  const { rock, fractures, transport } = flow;
  const { faceFlow, facetOnFace, cellSink, facetSink, ridgeTarget, routeStart, routeTarget, routeFlow } = transport;
  const openings: Opening[] = [];
  const include = (way: WayOut, index: number, water: number, points: () => Vec3[]): void => {
    if (water > 0) openings.push({ way, index, flow: water, points: points() });
  };
  for (const face of outerFacesOf(rock))
    if (facetOnFace[face] < 0) include('face', face, faceFlow[face], () => faceEndsOf(flow, face));
  for (const bank of transport.banks) include('face', bank, takenFromBank(flow, bank), () => faceEndsOf(flow, bank));
  for (const [cell, water] of cellSink.entries())
    include('cell', cell, water, () => [
      centroidOf(rock.points, rock.cells, cellCorner(cell), 3),
      ...[0, 1, 2].map((k) => vectorAt(rock.points, rock.cells[cellCorner(cell, k)])),
    ]);
  for (const [facet, water] of facetSink.entries()) include('facet', facet, water, () => facetPoints(flow, facet));
  for (const [half, target] of ridgeTarget.entries()) {
    const junction = junctionCode(target);
    const end = () => [vectorAt(rock.points, fractures.corners[facetCorner(facetOf(half), 1 - slotInFacet(half))])];
    for (let route = routeStart[junction]; route < routeStart[junction + 1]; route++)
      if (routeTarget[route] === OUTSIDE) include('junction', junction, routeFlow[route], end);
  }
  for (const [node, { point, supply }] of transport.plumbing.nodes.entries())
    include('node', node, -supply, () => [point]);
  return openings;
}

/** The outlets are numbered from west to east. */
export class Outlets {
  private readonly numbers = new Map<string, number>();

  constructor(flow: Flow, size: Vec3) {
    const all = openingsOf(flow);
    const total = all.reduce((sum, opening) => sum + opening.flow, 0);
    // Rounding leaves a trickle through every closed side, which would join all the outlets into one.
    const openings = all.filter((opening) => opening.flow > 1e-9 * total);
    const groups = new DisjointSets(openings.length);
    const inSquare = new Map<number, number>();
    for (const [index, { points }] of openings.entries())
      for (const [x, y] of points) {
        const square = Math.round((SQUARES * x) / size[0]) * 2 * SQUARES + Math.round((SQUARES * y) / size[1]);
        for (const across of [-2 * SQUARES, 0, 2 * SQUARES])
          for (const up of [-1, 0, 1]) groups.join(index, inSquare.get(square + across + up) ?? index);
        inSquare.set(square, index);
      }
    const eastings = openings.map(({ points }) => mean(points)[0]);
    const fromWest = [...openings.keys()].sort((a, b) => eastings[a] - eastings[b]);
    const order = new Map([...new Set(fromWest.map((index) => groups.find(index)))].map((group, k) => [group, k]));
    for (const [k, { way, index }] of openings.entries())
      this.numbers.set(`${way} ${index}`, order.get(groups.find(k))!);
  }

  /** Gives the outlet that a way out belongs to, or undefined if no water to speak of leaves there. */
  at(way: WayOut, index: number): number | undefined {
    return this.numbers.get(`${way} ${index}`);
  }
}
