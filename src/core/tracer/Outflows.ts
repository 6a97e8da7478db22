// The way out of a borehole. The mesh spreads a hole's water over a footprint many times its width, which would smear a
// pulse. So a particle crosses the footprint in the exact flow of a well in an even stream (Bear and Jacobs 1965).
import { Simplex } from '../../geometry/simplex';
import { conductivityToward } from '../../geometry/tensor';
import {
  add,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  tangentsOf,
  type Vec3,
} from '../../geometry/vector';
import { weightsWithin } from '../mesh/locator';
import { cellCorner, facetCorner } from '../mesh/slots';
import type { Tap } from '../particles/plumbingRoutes';
import type { Random } from './Random';
import { Spreading } from './Spreading';
import type { Terrain } from './Terrain';

/** Where a particle is handed to the mesh: this radius squared, over the footprint's mean. */
const RIM = 1.45;

interface Outflow {
  centre: Vec3;
  /** The stretch of hole, and unit vectors across it, the first along the stream. */
  stretch: Vec3;
  across: [Vec3, Vec3];
  radius: number;
  /** The stream's velocity, and the hole's times the distance from it. */
  stream: number;
  strength: number;
  parts: { element: number; shape: Simplex }[];
}

function partAt({ parts }: Outflow, point: Vec3) {
  return parts.find(({ shape }) => {
    for (let k = 0; k < shape.count; k++) if (shape.weightAt(k, point) < 0) return false;
    return true;
  });
}

function nearestPart({ parts }: Outflow, point: Vec3) {
  const gaps = parts.map(({ shape }) => norm(subtract(shape.pointAt(weightsWithin(shape, point)), point)));
  return parts[gaps.indexOf(Math.min(...gaps))];
}

const onRim = ({ centre, across: [u, v], radius }: Outflow, angle: number): Vec3 =>
  addScaled(addScaled(centre, u, radius * Math.cos(angle)), v, radius * Math.sin(angle));

/** For water that leaves the hole at an angle from 0 to pi off the stream: its angle at the rim, and its time to there. */
function crossing({ radius, stream, strength }: Outflow, start: number): [angle: number, seconds: number] {
  const sweep = (stream * radius) / strength;
  if (sweep < 1e-4) return [start, radius ** 2 / (2 * strength)];
  // The stream function is concave in the angle, so Newton's steps from 0 never overshoot.
  let angle = 0;
  for (let step = 0; step < 30; step++) {
    const rest = start - angle - sweep * Math.sin(angle);
    if (rest < 1e-13 * start) break;
    angle += rest / (1 + sweep * Math.cos(angle));
  }
  return [angle, (radius / stream) * (Math.cos(angle) - Math.log(Math.sin(start) / Math.sin(angle)) / sweep)];
}

export class Outflows {
  private readonly known = new Map<number, Outflow | null>();

  constructor(private readonly terrain: Terrain) {}

  /** Whether an element is of one stuff with another, and no fracture touches or crosses it. */
  private isPlain({ on, index }: Tap, first: number): boolean {
    const { terrain } = this;
    const { ridges } = terrain.ground.fractures;
    if (on === 'facet')
      return (
        terrain.fractureOf(index) === terrain.fractureOf(first) &&
        [0, 1, 2].every((slot) => ridges.degree(ridges.ofHalf[facetCorner(index, slot)]) <= 2)
      );
    const facets = terrain.flow.transport.facetOnFace.subarray(cellCorner(index), cellCorner(index + 1));
    return terrain.rockOf(index) === terrain.rockOf(first) && facets.every((facet) => facet < 0);
  }

  /** Null unless it is a borehole's, in an even medium that is whole all round. */
  private describe(station: number): Outflow | null {
    const { terrain } = this;
    const { model, flow } = terrain;
    const taps = flow.transport.plumbing.taps.filter((tap) => tap.station === station);
    const [{ on, index: first, point: centre }] = taps;
    const { line, length } = terrain.ground.stations[station];
    const { boundary, points } = model.lines[line];
    const inFracture = on === 'facet';
    if (boundary < 0 || (inFracture && length > 0) || !taps.every((tap) => this.isPlain(tap, first))) return null;
    const axis = inFracture
      ? terrain.normalOf(first, 0)
      : model.dimension === 2
        ? ([0, 0, 1] as Vec3)
        : normalize(subtract(points[1], points[0]));
    const [u, v] = tangentsOf(axis);
    if (!inFracture) {
      const toward = [u, v, normalize(add(u, v))].map((direction) =>
        conductivityToward(terrain.rockOf(first).conductivity, direction),
      );
      if (Math.max(...toward) > 1.1 * Math.min(...toward)) return null;
    }
    const flat = (vector: Vec3) => addScaled(vector, axis, -dot(vector, axis));
    const water = -taps.reduce((sum, tap) => sum + Math.min(0, tap.flow), 0);
    const spreading = new Spreading(terrain);
    let stream: Vec3 = [0, 0, 0];
    let [meanSquare, measure] = [0, 0];
    const parts = taps.map(({ index: element }) => {
      const shape = terrain.shapeOf(inFracture, element);
      const middle = shape.pointAt(Array<number>(shape.count).fill(1 / shape.count));
      spreading.moveTo(inFracture, element);
      stream = addScaled(stream, flat(spreading.direction), shape.measure * spreading.speed);
      measure += shape.measure;
      meanSquare += shape.measure * norm(flat(subtract(middle, centre))) ** 2;
      return { element, shape };
    });
    const downstream = norm(stream) > 0 ? normalize(stream) : u;
    const outflow: Outflow = {
      centre,
      stretch: scale(axis, length),
      across: [downstream, cross(axis, downstream)],
      radius: Math.sqrt((RIM * meanSquare) / measure),
      stream: norm(stream) / measure,
      strength: water / (2 * Math.PI * spreading.capacity * (length || 1)),
      parts,
    };
    const rim = Array.from({ length: 12 }, (_, k) => onRim(outflow, (k * Math.PI) / 6));
    return rim.every((point) => model.contains(point)) && rim.filter((point) => partAt(outflow, point)).length >= 10
      ? outflow
      : null;
  }

  /** Where a particle from a station is when it has crossed the footprint, and how long its water took. */
  from(station: number, random: Random): { element: number; weights: number[]; seconds: number } | null {
    if (!this.known.has(station)) this.known.set(station, this.describe(station));
    const outflow = this.known.get(station);
    if (!outflow) return null;
    const start = Math.PI * (2 * random.uniform() - 1);
    const [angle, seconds] = crossing(outflow, Math.abs(start));
    const point = addScaled(onRim(outflow, Math.sign(start) * angle), outflow.stretch, random.uniform() - 0.5);
    const { element, shape } = partAt(outflow, point) ?? nearestPart(outflow, point);
    return { element, weights: weightsWithin(shape, point), seconds };
  }
}
