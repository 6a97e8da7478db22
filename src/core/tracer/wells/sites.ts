// A site is a part of a well that draws on one rock or one fracture. Each site has an analytic flow of its own.
import { clamp, distance, dot, lerp, normalize, subtract, type Vec3, vectorAt } from '../../../geometry/vector';
import { sortedBy, totalFlow } from '../../lists';
import type { ModelLine } from '../../model/model';
import { simplexOf } from '../../particles/particle';
import type { Tap } from '../../particles/plumbingRoutes';
import type { TransportMedium } from '../TransportMedium';
import type { Hole } from './Wells';

export interface Site {
  /** This is the well's path in the scenario. */
  path: string;
  /** A borehole has a node of the plumbing, and a point well has none. */
  node?: number;
  inFracture: boolean;
  centre: Vec3;
  /** Water converges on this line, or on the centre from all round if there is none. */
  axis: Vec3 | null;
  /** This is the length of the screen in 3D rock, and otherwise 0. */
  length: number;
  radius: number;
  skin: number;
  /** This is the net flow into the model. */
  rate: number;
  /** The mesh shares that flow among these taps. */
  taps: Tap[];
  /** `Wells` sets this. It stays null if the site is left to the mesh. */
  hole: Hole | null;
}

/** A site's rate is spread over one metre, unless it is a screen in 3D rock. */
export const depthOf = ({ length }: Site): number => length || 1;

/** Returns how far from a site the mesh spreads its water, by a given measure of distance. */
export function footprintRadius(medium: TransportMedium, site: Site, radiusAt: (point: Vec3) => number): number {
  return site.taps.reduce((most, { index }) => {
    const shape = simplexOf(medium.flow, site.inFracture, index);
    if (site.node !== undefined)
      return Math.max(most, radiusAt(shape.pointAt(Array<number>(shape.count).fill(1 / shape.count))));
    // A point well draws on one element, but disturbs those round it too.
    return Math.max(most, ...Array.from({ length: shape.count }, (_, k) => 2 * radiusAt(vectorAt(shape.corners, k))));
  }, 0);
}

/**
 * Says whether two sites in one rock or fracture draw water in the same planes, so that their flows can be superposed.
 */
export function areAlike(a: Site, b: Site): boolean {
  if (a.inFracture !== b.inFracture) return false;
  if (!a.axis || !b.axis) return a.axis === b.axis;
  const slack = 0.01 * (a.length || distance(a.centre, b.centre));
  const step = Math.abs(dot(subtract(a.centre, b.centre), a.axis));
  return Math.abs(dot(a.axis, b.axis)) > 1 - 1e-6 && Math.max(step, Math.abs(a.length - b.length)) <= slack;
}

function axisIn(medium: TransportMedium, inFracture: boolean, element: number): Vec3 | null {
  if (medium.model.dimension === 2) return [0, 0, 1];
  return inFracture ? medium.normalOf(element, 0) : null;
}

function pointSites(medium: TransportMedium): Site[] {
  const { model, transportMesh } = medium;
  return model.wells.flatMap(({ path, at: centre, to }): Site | [] => {
    // A well on a corner or an edge of the mesh draws on each element there.
    const pointSources = transportMesh.pointSources.filter(({ well }) => well === path && !to);
    if (pointSources.length === 0) return [];
    const [{ inFracture, element: first }] = pointSources;
    const on = inFracture ? 'facet' : 'cell';
    const tap = { on, node: -1, station: -1, point: centre } as const;
    const taps = pointSources.map(({ element, rate }) => ({ ...tap, index: element, flow: -rate }));
    const axis = axisIn(medium, inFracture, first);
    const rate = -totalFlow(taps);
    return { path, inFracture, centre, axis, length: 0, radius: model.tolerance, skin: 0, rate, taps, hole: null };
  });
}

/** Divides a borehole into sites. `stations` holds the taps of each of its stations. */
function boreholeSites(medium: TransportMedium, { path, points, radius, skin }: ModelLine, stations: Tap[][]): Site[] {
  const { transportMesh, model } = medium;
  const direction = normalize(subtract(points[1], points[0]));
  const along = ([{ point }]: Tap[]) => dot(point, direction);
  const lengthOf = ([{ station }]: Tap[]) => transportMesh.stations[station].length;
  const siteOf = (own: Tap[][]): Site => {
    const [first, last] = [own[0], own.at(-1)!];
    const taps = own.flat();
    const [{ on, index, node }] = taps;
    const inFracture = on === 'facet';
    const before = lengthOf(first) / 2;
    const between = along(last) - along(first);
    const length = before + between + lengthOf(last) / 2;
    const centre = lerp(first[0].point, last[0].point, clamp((length / 2 - before) / between || 0, 0, 1));
    const rate = -totalFlow(taps);
    // A screen that is no longer than it is wide draws water from all round.
    const isScreen = length > 2.01 * radius;
    const axis = isScreen ? direction : axisIn(medium, inFracture, index);
    return {
      path,
      node,
      inFracture,
      centre,
      axis,
      length: isScreen ? length : 0,
      radius,
      skin,
      rate,
      taps,
      hole: null,
    };
  };
  const runs: Tap[][][] = [];
  const rockOf = ([{ index }]: Tap[]) => (model.dimension === 2 ? 0 : medium.ownerOf(false, index));
  const continues = (last: Tap[], next: Tap[]): boolean =>
    last[0].on === 'cell' && next[0].on === 'cell' && rockOf(last) === rockOf(next);
  for (const station of sortedBy(stations, along)) {
    // Water does not converge radially on a screen that lies in a fracture, or on a junction in 2D.
    if (station[0].on === 'half' || (station[0].on === 'facet' && lengthOf(station) > 0)) continue;
    const run = runs.at(-1);
    if (run && continues(run.at(-1)!, station)) run.push(station);
    else runs.push([station]);
  }
  return runs.map(siteOf);
}

export function sitesOf(medium: TransportMedium): Site[] {
  const { model, flow, transportMesh } = medium;
  const byStation = transportMesh.stations.map((): Tap[] => []);
  for (const tap of flow.transport.plumbing.taps) byStation[tap.station].push(tap);
  const boreholes = model.lines.flatMap((line, index) => {
    const own = byStation.filter((taps, station) => taps.length > 0 && transportMesh.stations[station].line === index);
    return line.boundary < 0 ? [] : boreholeSites(medium, line, own);
  });
  return [...boreholes, ...pointSites(medium)];
}
