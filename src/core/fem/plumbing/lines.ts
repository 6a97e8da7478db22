// Lays the boreholes and the pipes into the plumbing, station by station.
import { distanceToPiece } from '../../../geometry/piece';
import { heightAbove } from '../../../geometry/polygon';
import { type Tensor, UNIT_TENSOR } from '../../../geometry/tensor';
import {
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  subtract,
  tangentsOf,
  unitVector,
  type Vec3,
  vectorAt,
} from '../../../geometry/vector';
import { Locator } from '../../mesh/locator';
import { facetCorner } from '../../mesh/slots';
import { gapToAxis, pointAlong } from '../../model/lines';
import { type Meeting, meetingsOf } from '../../model/meetings';
import { type Joint, type ModelFracture, type ModelLine, rocksOf } from '../../model/model';
import { impose } from '../conditions';
import type { Discretisation } from '../discretisation';
import { NEGLIGIBLE } from '../material';
import { footprintOf, type Medium, sizeOf, wallOf } from './footprint';
import { nearestFacetFinder, rockMedium, sheetMedium } from './media';
import { about, type Hole, linearField, radialField } from './nearField';
import { PipeLaw } from './pipeLaw';
import type { Plumbing } from './plumbing';

/** A footprint's radius in elements: in 3D rock, in a sheet, and astride a line in a sheet. */
const REACH = { rock: 1.6, sheet: 3, strip: 1 };
/** And at the least in radii of the hole, so that some resistance is left between them. */
const LEAST_REACH = 2.6;
const MOST_STATIONS = 2000;
/** In widths of the domain. */
const ENDLESS = 1e3;

/** Where a station is, and what it draws on. */
interface Site {
  medium: Medium;
  element: number;
  along: number;
  point: Vec3;
  /** The directions that water converges along: two for radial flow, and one for flow from either hand. */
  across: Vec3[];
  /** The line's direction, if the station has a length; and the sheet's normal, if it is on one. */
  axis?: Vec3;
  normal?: Vec3;
  K: Tensor;
  length: number;
  hole: Hole;
  /** The share of the hole's wall that it serves. */
  open: number;
}

class LineLayer {
  private readonly rock: Medium;
  private readonly sheets: Medium;
  private readonly locator: Locator | null;
  private readonly nearestFacet: ReturnType<typeof nearestFacetFinder>;
  private readonly junctionNodes = new Map<number, number>();
  private line!: ModelLine;
  private index = 0;
  /** The nodes of the line in hand. */
  private stops: { along: number; node: number }[] = [];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly plumbing: Plumbing,
  ) {
    const { model, fitted, nodes } = discretisation;
    this.rock = rockMedium(discretisation);
    this.sheets = sheetMedium(discretisation);
    this.nearestFacet = nearestFacetFinder(discretisation);
    const mesh = {
      dimension: model.dimension,
      points: nodes.points,
      cells: nodes.cells,
      neighbours: fitted.neighbours,
    };
    this.locator = fitted.mesh.cellCount > 0 ? new Locator(mesh, model.tolerance) : null;
  }

  private nodeAt(along: number): number {
    const known =
      this.line.boundary >= 0
        ? this.stops[0]
        : this.stops.find((stop) => Math.abs(stop.along - along) <= this.discretisation.model.tolerance);
    if (known) return known.node;
    const node = this.plumbing.addNode(pointAlong(this.line, along), { line: this.index });
    this.stops.push({ along, node });
    return node;
  }

  private jointNode({ junction, along }: Joint): number {
    if (!this.junctionNodes.has(junction))
      this.junctionNodes.set(junction, this.plumbing.addNode(pointAlong(this.line, along), { line: this.index }));
    return this.junctionNodes.get(junction)!;
  }

  /** To the nearest thing that bends a borehole's radial flow: another hole or, in 2D, a fracture that it misses. */
  private gapToOthers(point: Vec3): number {
    const { lines, fractures, dimension } = this.discretisation.model;
    const pieces = dimension === 2 && this.line.boundary >= 0 ? fractures.flatMap((fracture) => fracture.pieces) : [];
    return [
      ...lines.filter((other) => other !== this.line && other.boundary >= 0).map((other) => gapToAxis(other, point)),
      ...pieces.map((piece) => distanceToPiece(piece, point)).filter((gap) => gap > this.line.radius),
    ].reduce((least, gap) => Math.min(least, gap), Infinity);
  }

  private addStation({ medium, element, along, point, across, axis, normal, K, length, hole, open }: Site): void {
    const {
      plumbing,
      line,
      discretisation: { model, nodes },
    } = this;
    const inFracture = medium === this.sheets;
    const isRadial = across.length === 2;
    const reach = !isRadial ? REACH.strip : medium.count === 4 ? REACH.rock : REACH.sheet;
    const least = isRadial ? LEAST_REACH * hole.radius * Math.exp(-Math.min(hole.skin, 0)) : 0;
    const radius = Math.max(reach * sizeOf(medium, element), least);
    const footprint = footprintOf(medium, element, point, radius, across, open);
    const field = (isRadial ? radialField : linearField)(
      footprint,
      across,
      K,
      length || 1,
      hole,
      this.gapToOthers(point),
    );
    const resistance = field.resistance + (inFracture ? 0 : 1 / (line.exchange * (length || 1)));
    const [node, first] = [this.nodeAt(along), plumbing.couplings.length];
    for (const [k, part] of footprint.elements.entries()) {
      const inner = [
        ...(inFracture ? nodes.facets : nodes.cells).subarray(medium.slots * part, medium.slots * part + medium.count),
      ];
      if (inner[0] >= 0)
        plumbing.addCoupling(inFracture ? 'facet' : 'cell', part, inner, node, footprint.shares[k] / resistance);
    }
    const share = field.resistance / resistance;
    // A pipe takes a stretch's water at one node, which is wrong by some of its own resistance over that stretch.
    const lumped = line.boundary < 0 ? length / this.pipeLaw().laminar / resistance : 0;
    const doubt = {
      lasting: share * field.doubt.lasting,
      passing: share * field.doubt.passing + lumped,
      uneven: share ** 2 * field.doubt.uneven,
      isNarrowest: radius === least,
    };
    const limits: [Vec3, number][] = [
      [axis ?? [0, 0, 0], length / 2 + model.tolerance],
      [normal ?? [0, 0, 0], 3 * model.tolerance],
    ];
    plumbing.stations.push({
      line: this.index,
      node,
      along,
      point,
      length,
      couplings: [first, plumbing.couplings.length],
      doubt,
      nearField: about(field, point, limits),
      inFracture,
    });
  }

  /** Calls back for each stretch between two places, in steps of the length that `stepAt` gives there. */
  private march(
    from: number,
    to: number,
    stepAt: (point: Vec3) => number,
    visit: (along: number, length: number) => void,
  ): void {
    const shortest = Math.max(
      (this.line.inside[1] - this.line.inside[0]) / MOST_STATIONS,
      this.discretisation.model.tolerance,
    );
    for (let start = from; to - start > 1e-3 * shortest; ) {
      const stepFrom = (along: number) => Math.max(shortest, stepAt(pointAlong(this.line, Math.min(along, to))));
      const here = stepFrom(start + 1e-3 * shortest);
      const steps = Math.ceil((to - start) / Math.min(here, stepFrom(start + here / 2)) - 1e-6);
      const length = (to - start) / Math.max(1, steps);
      visit(start + length / 2, length);
      start += length;
    }
  }

  private axisOf(segment: number): Vec3 {
    return normalize(subtract(this.line.points[segment + 1], this.line.points[segment]));
  }

  /** To the rock, a line goes on where it ends on another, or on a side, which mirrors it. */
  private openEnds(): boolean[] {
    const { model } = this.discretisation;
    const isOnSide = (end: number) =>
      model.sides.some(({ piece }) => distanceToPiece(piece, pointAlong(this.line, end)) <= this.line.radius);
    const goesOn = (end: number) =>
      this.line.boundary < 0 && this.line.joints.some((joint) => joint.along === end && this.isShared(joint));
    return this.line.inside.map((end) => model.dimension === 2 || isOnSide(end) || goesOn(end));
  }

  private isShared({ junction }: Joint): boolean {
    return this.discretisation.model.lines.some(
      (other) => other !== this.line && other.joints.some((joint) => joint.junction === junction),
    );
  }

  private coupleToRock(locator: Locator, meetings: Meeting<ModelFracture>[]): void {
    const {
      line,
      discretisation: { model, fitted },
    } = this;
    const [start, end] = line.inside;
    const ends = this.openEnds();
    const walls = model.dimension === 2 ? meetings.map(({ piece }) => piece) : [];
    /** A hole on a fracture, which may be a barrier, or between two rocks, draws on each with a part of its wall. */
    const sectorsAt = (point: Vec3, across: Vec3[]): { element: number; open: number }[] => {
      const wall = across.length === 2 ? wallOf(point, across, line.radius) : [];
      const sectors = new Map<string, Vec3[]>();
      for (const spot of wall.filter((spot) => model.contains(spot))) {
        const rock = model.zones.length > 0 ? fitted.cellRock[locator.find(spot)] : 0;
        const key = [rock, ...walls.map((piece) => heightAbove(piece, spot) > 0)].join();
        sectors.set(key, [...(sectors.get(key) ?? []), spot]);
      }
      if (sectors.size === 0) return [{ element: locator.find(point), open: 1 }];
      return [...sectors.values()].map((spots) => ({
        element: locator.find(sectors.size > 1 ? spots[spots.length >> 1] : point),
        open: spots.length / wall.length,
      }));
    };
    const add = (along: number, length: number, across: Vec3[], axis?: Vec3): void => {
      const point = pointAlong(line, along);
      const ahead = [along - start, end - along].map((run, k) => (ends[k] ? ENDLESS * model.width : run));
      for (const { element, open } of model.contains(point) ? sectorsAt(point, across) : []) {
        const K = rocksOf(model)[fitted.cellRock[element]].conductivity;
        this.addStation({
          medium: this.rock,
          element,
          along,
          point,
          across,
          axis,
          K,
          length,
          hole: { ...line, ahead },
          open,
        });
      }
    };
    if (model.dimension === 2 && line.boundary >= 0) return add(0, 0, [unitVector(0), unitVector(1)]);
    // Within a fracture's width the line does not touch the rock. Through a barrier, that length is all that holds its water back.
    const breaks = meetings.flatMap(({ along, liesIn, fracture }) =>
      liesIn ? [] : [[along - fracture.aperture / 2, along + fracture.aperture / 2]],
    );
    const isThin = ([from, to]: number[]) => to - from < (end - start) / 10;
    const marks = [
      ...line.inside,
      ...line.distances,
      ...breaks.flatMap((gap) => (isThin(gap) ? gap : (gap[0] + gap[1]) / 2)),
    ]
      .filter((along) => along >= start && along <= end)
      .sort((a, b) => a - b);
    const stepAt = (point: Vec3) =>
      model.contains(point)
        ? Math.max(sizeOf(this.rock, locator.find(point)), model.dimension === 3 ? line.radius : 0)
        : model.width / 100;
    for (const [k, to] of marks.slice(1).entries()) {
      if (breaks.some((gap) => isThin(gap) && gap[0] <= marks[k] && to <= gap[1])) continue;
      const axis = this.axisOf(
        Math.min(
          line.distances.findLastIndex((from) => from <= (marks[k] + to) / 2),
          line.points.length - 2,
        ),
      );
      const across = model.dimension === 3 ? tangentsOf(axis) : [cross(axis, unitVector(2))];
      this.march(marks[k], to, stepAt, (along, length) => add(along, length, across, axis));
    }
  }

  /** In 2D the place is a vertex, and water reaches it along the fracture with no loss to speak of. */
  private coupleAtVertex({ fracture, point, along }: Meeting<ModelFracture>, joined: Set<number>): void {
    const {
      plumbing,
      line,
      discretisation: { fractures, nodes },
    } = this;
    const facet = this.nearestFacet(fracture, point);
    if (facet < 0) return;
    const gapAt = (half: number) =>
      distance(vectorAt(nodes.points, nodes.walls[0][fractures.ridges.cornerOf(half, 0)]), point);
    const [nearest] = [facetCorner(facet), facetCorner(facet, 1)].sort((a, b) => gapAt(a) - gapAt(b));
    for (const half of fractures.ridges.halvesAt(fractures.ridges.ofHalf[nearest])) {
      const junction = fractures.junctions.ofHalf[half];
      if (junction < 0 || joined.has(junction)) continue;
      joined.add(junction);
      const { transmissivity, span } = fractures.materials[facet];
      const [node, first] = [this.nodeAt(along), plumbing.couplings.length];
      const length = NEGLIGIBLE * span + (Math.max(line.skin, 0) * line.radius) / 2;
      plumbing.addCoupling(
        'half',
        half,
        [nodes.facets[fractures.ridges.cornerOf(half, 0)]],
        node,
        transmissivity / length,
      );
      plumbing.stations.push({
        line: this.index,
        node,
        along,
        point,
        length: 0,
        couplings: [first, first + 1],
        doubt: { lasting: 0, passing: 0, uneven: 0 },
        inFracture: true,
      });
    }
  }

  private coupleToSheets(meetings: Meeting<ModelFracture>[]): void {
    const {
      line,
      discretisation: { model, fractures },
    } = this;
    const taken: { along: number; length: number; normal: Vec3 }[] = [];
    const add = (
      { fracture, piece }: Meeting<ModelFracture>,
      along: number,
      length: number,
      across: Vec3[],
      radius: number,
    ): void => {
      const onLine = pointAlong(line, along);
      const point = addScaled(onLine, piece.normal, -heightAbove(piece, onLine));
      const reach = line.radius + fracture.aperture / 2;
      // Fractures that overlap, or continue each other, are one sheet; and a bend in the line meets a sheet once.
      const isTaken = taken.some(
        (other) =>
          Math.abs(dot(other.normal, piece.normal)) > 0.9 &&
          Math.abs(other.along - along) < (other.length > 0 ? 0.499 * other.length : 2 * reach),
      );
      const element =
        isTaken || distanceToPiece(piece, point) > reach || !model.contains(point)
          ? -1
          : this.nearestFacet(fracture, point);
      if (element < 0) return;
      taken.push({ along, length, normal: piece.normal });
      const wall = across.length === 2 ? wallOf(point, across, radius) : [point];
      const K = UNIT_TENSOR.map((entry) => entry * fractures.materials[element].transmissivity);
      this.addStation({
        medium: this.sheets,
        open: wall.filter((spot) => model.contains(spot)).length / wall.length || 1,
        element,
        along,
        point,
        across,
        axis: length > 0 ? cross(piece.normal, across[0]) : undefined,
        normal: piece.normal,
        K,
        length,
        hole: { radius, skin: line.skin, ahead: [ENDLESS * model.width, ENDLESS * model.width] },
      });
    };
    for (const meeting of meetings.toSorted((a, b) => Number(b.liesIn) - Number(a.liesIn))) {
      const { fracture, piece, segment, along, liesIn } = meeting;
      const [axis, start, end] = [this.axisOf(segment), line.distances[segment], line.distances[segment + 1]];
      if (liesIn) {
        const stepAt = (point: Vec3) => {
          const facet = this.nearestFacet(fracture, point);
          return facet < 0 ? Infinity : Math.max(sizeOf(this.sheets, facet), distanceToPiece(piece, point) / 2);
        };
        const corners = piece.corners.map((corner) => start + dot(subtract(corner, line.points[segment]), axis));
        const [from, to] = [Math.max(start, Math.min(...corners)), Math.min(end, Math.max(...corners))];
        this.march(from, to, stepAt, (middle, length) =>
          add(meeting, middle, length, [normalize(cross(axis, piece.normal))], line.radius),
        );
      } else {
        // A slanting hole cuts an ellipse, which acts as a circle of its mean radius.
        const major = Math.min(
          line.radius / Math.abs(dot(axis, piece.normal)),
          Math.max(line.radius, (end - start) / 2),
        );
        add(meeting, along, 0, [piece.u, piece.v], (line.radius + major) / 2);
      }
    }
  }

  private pipeLaw(): PipeLaw {
    return new PipeLaw(2 * this.line.radius, this.line.roughness, this.discretisation.model.thickness);
  }

  private linkPipe(): void {
    const {
      plumbing,
      line,
      discretisation: { model },
    } = this;
    const law = this.pipeLaw();
    const stops = this.stops.sort((a, b) => a.along - b.along);
    plumbing.node(stops[0].node).supply += line.inflow;
    const run = stops.slice(1).map(({ node, along }, k) => {
      const [length, ends] = [along - stops[k].along, [stops[k].node, node]];
      return {
        link: ends[0] === node ? -1 : plumbing.addLink(ends[0], node, law.laminar / length, { pipe: { law, length } }),
        along: stops[k].along,
        ends,
      };
    });
    plumbing.runs.set(this.index, run);
    for (const joint of line.joints) {
      if (joint.boundary === undefined) continue;
      const [boundary, node, conductance] = [
        joint.boundary,
        this.jointNode(joint),
        law.laminar / (NEGLIGIBLE * line.distances.at(-1)!),
      ];
      const { point } = plumbing.node(node);
      const openOnto = (head: (...at: Vec3) => number, isDrain = false) =>
        void plumbing.addLink(node, plumbing.addNode(point, { fixedBy: boundary, head: head(...point) }), conductance, {
          isDrain,
        });
      impose(model.boundaries[boundary], {
        fixHead: openOnto,
        addInflow() {},
        joinToHead: (head, _leakance, isDrain) => openOnto(head, isDrain),
        joinToRate: (rate) => void plumbing.addLink(node, rateNode(plumbing, boundary, rate, point), conductance),
      });
    }
  }

  lay(line: ModelLine, index: number): void {
    const { model } = this.discretisation;
    Object.assign(this, { line, index });
    this.stops = line.joints.map((joint) => ({ along: joint.along, node: this.jointNode(joint) }));
    if (line.exchange > 0) {
      const meetings = meetingsOf(line, model);
      const joined = new Set<number>();
      if (this.locator) this.coupleToRock(this.locator, meetings);
      if (model.dimension === 3) this.coupleToSheets(meetings);
      else for (const meeting of meetings) this.coupleAtVertex(meeting, joined);
    }
    if (line.boundary < 0) return this.linkPipe();
    const { node } = this.stops[0];
    const own = this.plumbing.node(node);
    this.plumbing.nodeOf.set(line.boundary, node);
    impose(model.boundaries[line.boundary], {
      fixHead() {},
      addInflow() {},
      joinToHead: (head) => void Object.assign(own, { fixedBy: line.boundary, head: head(0, 0, 0) }),
      joinToRate: (rate) => void (own.supply += rate),
    });
  }
}

/** The one node of a boundary with a rate, made when something first reaches it. */
export function rateNode(plumbing: Plumbing, boundary: number, rate: number, point: Vec3): number {
  if (!plumbing.nodeOf.has(boundary)) plumbing.nodeOf.set(boundary, plumbing.addNode(point, { supply: rate }));
  return plumbing.nodeOf.get(boundary)!;
}

export function layLines(discretisation: Discretisation, plumbing: Plumbing): void {
  const { lines } = discretisation.model;
  const layer = lines.length > 0 ? new LineLayer(discretisation, plumbing) : null;
  for (const [index, line] of lines.entries()) layer?.lay(line, index);
}
