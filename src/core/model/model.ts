// The scenario as the numerics see it: defaults applied, coordinates moved to the origin, shapes cut into pieces.
import { type Box, boxContains, distanceToPiece, type Piece } from '../../geometry/piece';
import type { Tensor } from '../../geometry/tensor';
import type { Vec3 } from '../../geometry/vector';
import type { Aquifer } from '../../scenario/defaults';
import type { Formula } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import type { Message } from '../../scenario/messages';
import { type Geometry, isOnBoxSide } from '../mesh/geometry';
import { fractureIntersections } from './lineIntersections';

/** How rock or a fracture carries a tracer. */
export interface Carrier {
  dispersivityAlong: number;
  dispersivityAcross: number;
  diffusion: number;
  retardation: number;
}

/** A factor, on a conductivity or an aperture, that varies from place to place. */
export interface ModelVariation {
  /** A warning calls its owner this. */
  name: Message;
  at: (x: number, y: number, z: number) => number;
  /** This is the logarithm of the part that is an expression, whose range shows where a narrow feature may hide. */
  logarithm: Formula | null;
  /** Its random part has this deviation, and this shortest correlation length. Without one they are 0 and infinite. */
  sigma: number;
  length: number;
  /** Whether it is only a random field, whose correlation lengths are within a factor of two. */
  isIsotropic: boolean;
}

/** The aperture of a fracture that has no single one, because it is rough, is bent under stress, or feels a varying stress. */
export interface ApertureField extends Pick<ModelVariation, 'name'> {
  /** The normal is that of the fracture's piece at the point. */
  at(point: Vec3, normal: Vec3): number;
  variation: ModelVariation | null;
  isUniformOnPieces: boolean;
}

export interface Rock extends Carrier {
  conductivity: Tensor;
  variation: ModelVariation | null;
  porosity: number;
  specificStorage: number;
  specificYield: number;
  source: Formula | null;
}

export interface ModelZone extends Rock {
  id: string;
  pieces: Piece[];
  contains(point: Vec3): boolean;
}

export interface ModelFracture extends Carrier {
  id: string;
  path: string;
  /** This is its index in `allFractures`. */
  index: number;
  pieces: Piece[];
  /** It exchanges water with the rock over about this distance: its own size, or the domain's width if that is less. */
  extent: number;
  /** This is its aperture under the stress. If it has a field, this and its conductivities are only rough means. */
  aperture: number;
  apertureField: ApertureField | null;
  /** Whether it is an open crack, whose conductivity the cubic law gives, and whether that holds across it too. */
  isOpen: boolean;
  isOpenAcross: boolean;
  /** These are its conductivities in its plane and across it. */
  along: number;
  across: number;
  /** This is the closure parameter of Martin, Jaffre and Roberts (2005), which couples the two walls. */
  xi: number;
  exchange: number | null;
  forchheimer: number;
  bodyForce: Formula[] | null;
  specificStorage: number;
  porosity: number;
  source: Formula | null;
}

/** A boundary condition. `fem/conditions.ts` alone tells the kinds apart. */
export type Condition =
  /** A Dirichlet condition gives the head. */
  | { kind: 'head'; head: Formula }
  /** A Neumann condition gives the inflow per area. Over a free surface it is rain, which runs off where the ground is full. */
  | { kind: 'inflow'; inflow: Formula; runsOff?: boolean }
  /** A Robin condition gives the flux as leakance x (head - h). With no bed to resist it, the leakance is infinite. */
  | { kind: 'leaky'; head: Formula; leakance: number; isDrain: boolean }
  /** The total flow is given, and the head is uniform but unknown. */
  | { kind: 'rate'; rate: number };

/** Whatever else has a level or a rate of its own counts as a boundary too, with no sides. */
export type BoundaryKind = 'side' | 'borehole' | 'river' | 'leakage';

export interface ModelBoundary {
  kind: BoundaryKind;
  id: string;
  path: string;
  sides: Set<string>;
  within: Box | null;
  /** The *patch* is the part of its sides that lies within that box. */
  patch: Piece[];
  /** Beside a free surface, these are the parts of its sides that lie under its water. The mesh follows their edges. */
  submerged?: Piece[];
  /** A river runs along these pieces. Its leakance is for each metre of them. */
  course?: Piece[];
  /** Whether its level falls evenly along that course, which every mesh holds exactly. */
  slopes?: boolean;
  /** Leakage enters these rocks, which are numbered as in `rocksOf`. */
  rocks?: number[];
  condition: Condition;
}

/** A place on a line where something else meets it. */
export interface Joint {
  /** The joint lies this far along the line. */
  along: number;
  /** Joints that have the same number are one node of the plumbing. */
  junction: number;
  /** A pipe may open onto a boundary here. */
  boundary?: number;
}

/** A borehole's screen, or a pipe. In 2D a borehole has one point, twice. */
export interface ModelLine {
  id: string;
  path: string;
  points: Vec3[];
  /** Each point lies this far along the line. */
  distances: number[];
  radius: number;
  skin: number;
  /** A borehole's level rises and falls in a casing of this area. */
  casingArea?: number;
  /** A slug raises its level by this much at the start. */
  slug?: number;
  /** A borehole that is idle for some of the time starts and stops at these times. */
  active?: number[];
  /** A borehole has this index among the model's boundaries. A pipe has -1. */
  boundary: number;
  roughness: number;
  dispersivity?: number;
  exchange: number;
  inflow: number;
  joints: Joint[];
  /** The line first enters the domain, and last leaves it, at these distances along it. */
  inside: [number, number];
}

/** A point source. In a method that has no boreholes it may also be a screen, which shares out its rate. */
export interface ModelWell {
  id: string;
  path: string;
  at: Vec3;
  to: Vec3 | null;
  rate: number;
}

export interface ModelDomain {
  dimension: 2 | 3;
  /** The model's origin lies here in the scenario's coordinates. */
  origin: Vec3;
  /** The bounding box runs from the origin to here. */
  size: Vec3;
  /** The width is the shortest side of the bounding box. */
  width: number;
  /** A 2D model is solved for one metre of its thickness, so its rates are divided by this. */
  thickness: number;
  /** This is the *touching distance*: a fracture, a well or a probe that is closer than this to something touches it. */
  tolerance: number;
  /** Places closer together than this differ only by rounding. */
  rounding: number;
  isBox: boolean;
  sides: { name: string; piece: Piece }[];
  /** Whether a point is in the meshed shape, which for a disc is an inscribed polygon. */
  meshContains(point: Vec3): boolean;
  /** Whether a point is in or on the true shape. */
  contains(point: Vec3): boolean;
}

/** A part of the geometry that a mesh may not hold as it was written. */
export type Unresolved =
  | { kind: 'gap'; names: Message[]; width: number; at: number[] }
  /** There were too many close pairs to check. */
  | { kind: 'crowded'; limit: number };

/** `one-point` takes every integral at the centroid, as Chen and Rui's tables do. */
export type Integration = 'lumped' | 'exact' | 'one-point';

export interface Model extends ModelDomain {
  integration: Integration;
  /** Whether it has storage, and so needs no head. Its conditions are then those of one moment. */
  isTransient: boolean;
  /** Whether it is 2D with y upward. */
  isSection: boolean;
  aquifer: Aquifer;
  /** Gives the head at which the pressure is zero at a point: its elevation, or in a map that of the aquifer's floor. */
  zeroPressureHead: Formula;
  /** The polygons that stand for discs fall short of them by this share of the radius. It is 0 if there is no disc. */
  sagitta: number;
  /** Those polygons change the answer by about this share. */
  discError: number;
  /** The mesh joins what is closer than this. It is below the touching distance if a narrow gap must stay open. */
  cutTolerance: number;
  /**
   * The bounds allow this share of the answer for the lengths that changed as gaps were closed. It is 0 if none was.
   */
  touchError: number;
  unresolved: Unresolved | null;
  matrix: Rock;
  zones: ModelZone[];
  fractures: ModelFracture[];
  boundaries: ModelBoundary[];
  wells: ModelWell[];
  lines: ModelLine[];
  probes: { id: string; points: Vec3[] }[];
}

export const isBorehole = ({ kind }: Pick<ModelBoundary, 'kind'>): boolean => kind === 'borehole';
/** Rivers and leakage act within a map, and not on its outline. */
export const isInterior = ({ kind }: Pick<ModelBoundary, 'kind'>): boolean => kind === 'river' || kind === 'leakage';

/** Writes a point of the model in the scenario's own coordinates, for a message. */
export const placeInScenario = ({ origin, dimension }: ModelDomain, point: Vec3): string =>
  point
    .slice(0, dimension)
    .map((x, axis) => Number((origin[axis] + x).toPrecision(4)))
    .join(', ');

/** Rock 0 is the matrix, and rock i is zone i - 1. */
export const rocksOf = (model: Model): Rock[] => [model.matrix, ...model.zones];

/** Whether a conductivity or an aperture varies within the elements of any mesh. */
export const hasVariation = (model: Model): boolean =>
  rocksOf(model).some(({ variation }) => variation) ||
  model.fractures.some(({ apertureField }) => apertureField?.isUniformOnPieces === false);

export const rockAt = ({ matrix, zones }: Model, point: Vec3): Rock =>
  zones.findLast((zone) => zone.contains(point)) ?? matrix;

/**
 * Returns the last boundary that applies at a place on a side, or -1. The place is worked out only if a patch needs it.
 */
export function boundaryAt({ boundaries, cutTolerance, isBox }: Model, side: string, place: () => Vec3): number {
  let point: Vec3 | undefined;
  // A slanting side that grazes the box stays within the tolerance of it far beyond the patch's end.
  const isOnPatch = (patch: Piece[], at: Vec3) =>
    isBox || patch.length === 0 || patch.some((piece) => distanceToPiece(piece, at) <= 2 * cutTolerance);
  return boundaries.findLastIndex(
    ({ sides, within, patch }) =>
      sides.has(side) &&
      (!within || (boxContains(within, (point ??= place()), cutTolerance) && isOnPatch(patch, point))),
  );
}

/** Returns the model as the mesher sees it. */
export function geometryOf(model: Model): Geometry {
  const { dimension, size, cutTolerance: tolerance, sides, boundaries } = model;
  const zoneFaces = model.zones.flatMap(({ pieces }) => pieces);
  const innerFaces = zoneFaces.filter((piece) => !isOnBoxSide(piece, size, dimension, tolerance));
  return {
    dimension,
    size,
    tolerance,
    sides: sides.map(({ piece }) => piece),
    contains: model.isBox ? null : (point) => model.meshContains(point),
    interfaces: [
      ...boundaries.flatMap(({ patch, submerged = [], course = [] }) => [...patch, ...submerged, ...course]),
      ...innerFaces,
    ],
    rivers: boundaries.map(({ course = [] }) => course),
    patches: boundaries.flatMap(({ within }) => within ?? []),
    fractures: model.fractures.map(({ pieces }) => pieces),
    points: [
      ...model.wells.flatMap(({ at, to }) => (to ? [] : [at])),
      ...(dimension === 2
        ? model.lines.flatMap((line) => fractureIntersections(line, model).map(({ point }) => point))
        : []),
    ],
    mostVertices: 1.2 * LIMITS.unknowns,
  };
}
