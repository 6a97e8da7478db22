// One borehole or pipe on one mesh: its nodes, and the stations that tie them to the rock and the fractures.
// A station trades the water   q = WI (line's head - mean head over the footprint),   where WI is its well index.
import { distanceToPiece } from '../../../geometry/piece';
import { acrossOnly, conductivityToward, UNIT_TENSOR } from '../../../geometry/tensor';
import { dot, normalize, subtract, type Vec3 } from '../../../geometry/vector';
import { sumBy } from '../../lists';
import { distanceToAxis, pointAlong } from '../../model/lines';
import { meshMetric } from '../../model/meshing';
import { hasVariation, type Joint, type Model, type ModelLine } from '../../model/model';
import type { Discretisation } from '../discretisation';
import { type Footprint, footprintOf, type Site, sizeOf, type Support } from './footprint';
import type { Media } from './media';
import { parallelField, radialField } from './nearField';
import { PipeLaw } from './pipeLaw';
import { radialMeanOf } from './radialMean';
import type { NewCoupling, Plumbing } from './plumbing';

/** A footprint's radius, in element sizes. These values are our own, chosen against closed forms. */
const RADIUS = {
  rock: 1.6,
  /** A narrow footprint is too stiff. The midpoint of the bounds offsets that in a steady solve, but a run in time has no bounds. */
  rockInTime: 2.5,
  /** This serves a line that runs along the columns of a layered mesh. */
  column: 3.5,
  /** This serves a line that passes through a fracture, and a borehole in 2D rock. */
  sheet: 3,
  /** This serves a line that lies in a fracture, and a pipe in 2D rock. */
  strip: 1,
};
/** A footprint has at least this many times the hole's radius, so that some resistance is left between the two. */
const LEAST_HOLE_RADII = 2.6;
/**
 * A variation within a footprint costs this share of the mean square change in its logarithm, as a relative error. The change
 * is capped, so that one shut element does not take all the refinement.
 */
const VARIATION_ERROR = { share: 0.3, mostSquare: 4 };
const MOST_STATIONS = 2000;
/** A line is taken to run on for this many widths of the domain, past an end that the flow does not go round. */
export const ENDLESS = 1e3;

export class DiscreteLine {
  readonly model: Model;
  readonly line: ModelLine;
  readonly isBorehole: boolean;
  readonly pipeLaw: PipeLaw;
  /** Its nodes in the plumbing, each with its distance along the line. A borehole has one level, and so one node. */
  readonly stops: { along: number; node: number }[];

  constructor(
    readonly discretisation: Discretisation,
    readonly plumbing: Plumbing,
    readonly media: Media,
    readonly index: number,
    /** The node at each junction of lines. All the lines share this map. */
    private readonly junctionNodes: Map<number, number>,
  ) {
    this.model = discretisation.model;
    this.line = this.model.lines[index];
    this.isBorehole = this.line.boundary >= 0;
    this.pipeLaw = new PipeLaw(2 * this.line.radius, this.line.roughness, this.model.thickness);
    this.stops = this.line.joints.map((joint) => ({ along: joint.along, node: this.jointNode(joint) }));
  }

  nodeAt(along: number): number {
    const known = this.stops.find((stop) => this.isBorehole || Math.abs(stop.along - along) <= this.model.tolerance);
    if (known) return known.node;
    const node = this.plumbing.addNode(pointAlong(this.line, along), { line: this.index });
    this.stops.push({ along, node });
    return node;
  }

  jointNode({ junction, along }: Joint): number {
    if (!this.junctionNodes.has(junction))
      this.junctionNodes.set(junction, this.plumbing.addNode(pointAlong(this.line, along), { line: this.index }));
    return this.junctionNodes.get(junction)!;
  }

  /** Gives the distance to the nearest thing that bends radial flow: a borehole or, in 2D, a fracture that this one misses. */
  private clearanceAt(point: Vec3): number {
    const { lines, fractures, dimension } = this.model;
    const pieces = dimension === 2 && this.isBorehole ? fractures.flatMap((fracture) => fracture.pieces) : [];
    return [
      ...lines
        .filter((other) => other !== this.line && other.boundary >= 0)
        .map((other) => distanceToAxis(other, point)),
      ...pieces.map((piece) => distanceToPiece(piece, point)).filter((distance) => distance > this.line.radius),
    ].reduce((least, distance) => Math.min(least, distance), Infinity);
  }

  /** Tells whether it runs along the columns of a layered mesh, whose cells may be far longer or shorter than they are wide. */
  isAlongColumns(axis: Vec3): boolean {
    const { columnAxis } = this.discretisation.fitted;
    return columnAxis !== undefined && Math.abs(axis[columnAxis]) > 1 - 1e-9;
  }

  private supportOf({ medium, element, across, axis, holeRadius }: Site): Support & { isNarrowest?: boolean } {
    if (across.length < 2) return { radius: RADIUS.strip * sizeOf(medium, element), metric: UNIT_TENSOR };
    const whole = (medium === this.media.rock && meshMetric(this.model)) || UNIT_TENSOR;
    const isCylinder = axis !== undefined && this.isAlongColumns(axis);
    const metric = isCylinder ? acrossOnly(whole, axis) : whole;
    const inRock = this.model.isTransient && this.isBorehole ? RADIUS.rockInTime : RADIUS.rock;
    const sizes = isCylinder ? RADIUS.column : medium.count === 4 ? inRock : RADIUS.sheet;
    const stretch = Math.sqrt((conductivityToward(metric, across[0]) + conductivityToward(metric, across[1])) / 2);
    const least = LEAST_HOLE_RADII * holeRadius * stretch * Math.exp(-Math.min(this.line.skin, 0));
    const radius = Math.max(sizes * sizeOf(medium, element, metric), least);
    return { radius, metric, isCylinder, isNarrowest: radius === least };
  }

  /** The well index takes a variation to be the same all round the hole. This allows for the part of it that is not. */
  private variationErrorOf({ medium, element }: Site, { elements, shares }: Footprint): number {
    if (!hasVariation(this.model)) return 0;
    const { coefficients, fractures } = this.discretisation;
    const inRock = medium === this.media.rock;
    const values = inRock ? coefficients.variation?.factors : coefficients.transmissivity;
    if (!values) return 0;
    const wienerRatio = inRock
      ? coefficients.variation!.wienerRatios[element]
      : fractures.materials[element].wienerRatio;
    const among = sumBy(elements, (other, k) => shares[k] * Math.log(values[other] / values[element]) ** 2);
    return VARIATION_ERROR.share * Math.min(among + 2 * Math.log(wienerRatio), VARIATION_ERROR.mostSquare) || 0;
  }

  private radialFieldOf(site: Site, footprint: Footprint) {
    const { skin } = this.line;
    const clearance = this.clearanceAt(site.point);
    if (!site.factorAt) return radialField(site, footprint, skin, clearance);
    const { effective, atWall, inParallel, beyond } = radialMeanOf(
      site,
      footprint,
      site.holeRadius * Math.exp(-Math.min(skin, 0)),
    );
    const K = site.K.map((entry) => entry * effective);
    // A clogged wall resists in proportion to the rock just behind it, whatever the mesh.
    const field = radialField({ ...site, K }, footprint, skin > 0 ? (skin * effective) / atWall : skin, clearance);
    const head = (offset: Vec3) => {
      const even = field.head(offset);
      return even && (even * effective) / beyond(offset);
    };
    // Just after a change, only the rock at the wall is felt, and not the mean.
    const early = this.model.isTransient ? Math.min(1, Math.abs(Math.log(effective / atWall))) : 0;
    // Wedges would leave this much less resistance. The range takes half of a passing error, so it is doubled.
    const ofWedges = 2 * (1 - effective / inParallel);
    const passing = field.errorEstimate.passing + early + ofWedges;
    return { ...field, head, errorEstimate: { ...field.errorEstimate, passing } };
  }

  addStation(site: Site): void {
    const { line, model } = this;
    const { medium, along, point, length } = site;
    const inFracture = medium === this.media.sheets;
    const support = this.supportOf(site);
    const footprint = footprintOf(site, support);
    const field =
      site.across.length === 2 ? this.radialFieldOf(site, footprint) : parallelField(site, footprint, line.skin);

    // The well index is 1 / resistance. In rock, a pipe's lining is in series with the near field.
    const resistance = field.resistance + (inFracture ? 0 : 1 / (line.exchange * (length || 1)));
    const couplings = footprint.elements.flatMap((index, k): NewCoupling | [] => {
      const inner = [...medium.nodes.subarray(medium.slots * index, medium.slots * index + medium.count)];
      const conductance = footprint.shares[k] / resistance;
      return inner[0] < 0 ? [] : { on: inFracture ? 'facet' : 'cell', index, inner, conductance };
    });

    const share = field.resistance / resistance;
    // A pipe takes a whole stretch's water at one node. The error of that is about the pipe's resistance along the stretch.
    const lumpingError = this.isBorehole ? 0 : length / this.pipeLaw.laminar / resistance;
    const errorEstimate = {
      lasting: share * field.errorEstimate.lasting,
      passing: share * (field.errorEstimate.passing + this.variationErrorOf(site, footprint)) + lumpingError,
      uneven: share ** 2 * field.errorEstimate.uneven,
      isNarrowest: support.isNarrowest,
    };
    const nearField = (other: Vec3): number | null => {
      const offset = subtract(other, point);
      const isPastEnds = site.axis && Math.abs(dot(offset, site.axis)) > length / 2 + model.tolerance;
      const isOffSheet = site.normal && Math.abs(dot(offset, site.normal)) > 3 * model.tolerance;
      return isPastEnds || isOffSheet ? null : field.head(offset);
    };
    const radial = field.radial && { ...field.radial, lasting: 1 - share };
    const station = { line: this.index, node: this.nodeAt(along), along, point, length, inFracture };
    this.plumbing.addStation({ ...station, errorEstimate, nearField, radial }, couplings);
  }

  /** Divides a part of the line into stretches, each about as long as `stepAt` says there. `along` is a stretch's middle. */
  *divide(from: number, to: number, stepAt: (point: Vec3) => number): Generator<Pick<Site, 'along' | 'length'>> {
    const shortest = Math.max((this.line.inside[1] - this.line.inside[0]) / MOST_STATIONS, this.model.tolerance);
    const stepFrom = (along: number) => Math.max(shortest, stepAt(pointAlong(this.line, Math.min(along, to))));
    for (let start = from; to - start > 1e-3 * shortest; ) {
      const here = stepFrom(start + 1e-3 * shortest);
      const steps = Math.ceil((to - start) / Math.min(here, stepFrom(start + here / 2)) - 1e-6);
      const length = (to - start) / Math.max(1, steps);
      yield { along: start + length / 2, length };
      start += length;
    }
  }

  axisOf(segment: number): Vec3 {
    return normalize(subtract(this.line.points[segment + 1], this.line.points[segment]));
  }
}
