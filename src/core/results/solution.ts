// What a solve returns. A Result holds its numbers, and is public. A Solution adds the fields that the page draws.
import { type Vec3, vectorAt } from '../../geometry/vector';
import type { Message } from '../../scenario/messages';
import type { CellMesh } from '../mesh/locator';
import { atFacet } from '../mesh/slots';
import type { Seconds } from '../stopwatch';
import type { Plume } from './plume';
import type { Timeline } from './timeline';
import type { TracerResult } from './tracerResult';
import type { TransportField } from './transportField';
import type { WaterTableField } from './waterTable';

/** The answer is the goal of the solve: the one number that the scenario leaves unknown. */
export interface Answer {
  /** It is a boundary's inflow in m^3/s, or a mean head in m. */
  quantity: 'flow' | 'head';
  /** It belongs to the boundary, the borehole, the river or the leakage with this id. The id is null for the mean head over the whole model. */
  of: string | null;
  value: number;
  /** The model's exact solution lies between these: by a theorem if `guaranteed`, and otherwise by an estimate. */
  low: number;
  high: number;
  guaranteed: boolean;
  /** This is given if the theorem holds for the meshed geometry, but that has polygons for discs or may not hold a narrow gap. */
  approximated?: 'discs' | 'gaps';
}

/** A feeder is a fracture, a rock or a pipe, with all the water that it gives one borehole. */
export interface Feeder {
  /** A set's fracture is named as in `set1.29`, and the rock outside all zones is `matrix`. */
  id: string;
  kind: 'fracture' | 'zone' | 'matrix' | 'pipe' | 'boundary';
  /** This is its place in the hole, in the scenario's coordinates. Along a stretch, it is where half of the water has passed. */
  at: number[];
  /** The inflow is in m^3/s, and positive into the hole. */
  inflow: number;
}

/** These are a transient model's numbers at each of its times. Inflows, sources and storage sum to zero at each. */
export interface History {
  times: number[];
  /** Each probe has, at each time, the head at each of its points. */
  probes: Record<string, (number | null)[][]>;
  /** An unconfined model has the elevation of the water table at those points too. */
  waterTable?: Record<string, (number | null)[][]>;
  boundaries: Record<string, number[]>;
  boreholes: Record<string, { head: (number | null)[]; rate: number[] }>;
  rivers?: Record<string, number[]>;
  leakage?: Record<string, number[]>;
  pointWells: number[];
  sources: number[];
  storage: number[];
  /** These estimate the worst errors at these times. A head's is a share of its own largest change, and a flow's of the largest flow. */
  error: { head: number; flow: number };
}

/** The flows are in m^3/s. */
export interface BoundaryResult {
  /** This is the net flow, and is positive inward. */
  inflow: number;
  /** These are the water that enters and the water that leaves, both positive. With time, they part only the net flow, except under rain. */
  entering: number;
  leaving: number;
  /** Over a free surface, this is the rain that the ground could not take. */
  runoff?: number;
  /** It is null for a boundary that applies nowhere. Where the boundary is dry, the water table beneath it counts. */
  meanHead: number | null;
}

/** These are the flows of a river, or of a rock's leakage. */
export type Exchange = Pick<BoundaryResult, 'inflow' | 'entering' | 'leaving'>;

/** This is the ground whose water reaches a well within a time. */
export interface IsochroneResult {
  of: string;
  time: number;
  /** This is in m^2. */
  area: number;
  /** This is how far the outline gets from the well, in m. Along a fracture it can go far, and enclose almost nothing. */
  reach: number;
  /** The rings are in the scenario's coordinates, and end where they start. A well that takes no water has none. */
  outline: number[][][];
}

/** Water comes out of the ground here, over a stretch or an area that is all of one piece. */
export interface Spring {
  /** It lies on the boundary with this id. */
  of: string;
  /** This is the centre of its outflow, in the scenario's coordinates. */
  at: number[];
  /** The outflow is in m^3/s, and positive. */
  outflow: number;
}

/** These describe a listed fracture, or a whole set. */
export interface FractureResult {
  /** This is its mean aperture under the stress, in m. It is null if none of it is in the domain. */
  aperture: number | null;
  /** This is all the water that it gathers and carries along itself, in m^3/s. A barrier adds what leaks through it. */
  flow: number;
  /** If its aperture varies, an even fracture this wide would pass the same water. It is null if its flow has no main direction. */
  hydraulicAperture?: number | null;
}

/** These are the numbers of a solve, as `fissure solve --json` prints them. */
export interface Result {
  answer: Answer;
  unknowns: number;
  iterations: number;
  converged: boolean;
  seconds: Seconds;
  boundaries: Record<string, BoundaryResult>;
  /** A map has these if it has rivers, or leakage. A rock's leakage is under its zone's id, or `matrix`. */
  rivers?: Record<string, Exchange>;
  leakage?: Record<string, Exchange>;
  /** Each has a level, and a rate that is positive into the rock. In a linear model, the answer's borehole has its drawdown too. */
  boreholes: Record<
    string,
    {
      head: number | null;
      rate: number;
      drawdown?: number;
      /** The largest comes first, whichever way its water goes. With time, they are given only for the end. */
      feeders?: Feeder[];
    }
  >;
  /** Each listed fracture and each set that is not hidden has an entry. With time, they are given only for the end. */
  fractures: Record<string, FractureResult>;
  /** There is a head and a flow at each of a pipe's points. The flow is positive toward the next. */
  pipes: Record<string, { head: number[]; flow: number[] }>;
  /** These are the net inflows from wells, and from distributed sources and pipes' inflows, in m^3/s. */
  wells: number;
  sources: number;
  /** With time, this water comes out of storage, in m^3/s. The other fields describe the end. */
  storage?: number;
  history?: History;
  tracer?: TracerResult;
  isochrones?: IsochroneResult[];
  /** This is all the water that enters, in m^3/s. */
  flow: number;
  imbalance: number;
  /** These errors are relative: `flow` is the most that the answer may be off, and `field` is that of the flux, in the energy norm. */
  error: { flow: number | null; field: number | null };
  /** A point outside the domain, or in dry rock, reads null. */
  probes: Record<string, (number | null)[]>;
  /** In an unconfined model, this is the elevation of the highest water table over or under each probe's points, or null. */
  waterTable?: Record<string, (number | null)[]>;
  /** An unconfined model lists its springs, the largest first. */
  springs?: Spring[];
  /** The network method gives the ids of the fractures that it left out, and tells whether a cluster joins two boundaries. */
  network?: { clusters: number; isolated: string[]; percolates: boolean };
  warnings: string[];
}

/** Cells index `points`. A point on a barrier appears once for each wall, so the jump in head is sharp. */
export interface RockField extends CellMesh {
  head: Float64Array;
  /** Each cell has x, y and z of its Darcy flux, in m/s. */
  flux: Float32Array;
}

/** The facets are segments in 2D and triangles in 3D, and each has three slots. */
export interface FractureField {
  /** These are indices into the rock's `points`. */
  corners: Int32Array;
  head: Float64Array;
  /** Each facet has x, y and z of its flow per unit width, in m^2/s. */
  flow: Float32Array;
  /** The fracture on each facet is given by its place in `allFractures`. */
  fracture: Int32Array;
  aperture: Float32Array;
  isBarrier: Uint8Array;
  /** In a network, this is each facet's cluster, or -1 if it is left out and its head is NaN. */
  cluster?: Int32Array;
}

/** Gives the places of a facet's corners. */
export const facetPoints = ({ rock, fractures }: Pick<Solution, 'rock' | 'fractures'>, facet: number): Vec3[] =>
  atFacet(fractures.corners, facet, rock.dimension).map((node) => vectorAt(rock.points, node));

/** A pipe is divided into short stretches, between these points. */
export interface PipeField {
  id: string;
  points: Vec3[];
  head: number[];
  /** `flow` and `isTurbulent` have an entry for each stretch. */
  flow: number[];
  isTurbulent: boolean[];
}

/** A reach is the stretch of a river along one face of the mesh, or the mouth of a fracture, which is a point. */
export interface Reach {
  of: string;
  ends: Vec3[];
  /** It gives the rock this much, for the whole thickness, in m^3/s. */
  inflow: number;
}

export interface Borehole {
  id: string;
  ends: Vec3[];
  /** This is its node in the transport field's plumbing. */
  node: number;
  /** The stretches are in order from its first end. Each has its middle, its length, and the water that enters the hole there. */
  inflows: (Pick<Feeder, 'id' | 'kind'> & { along: number; length: number; water: number; inFracture: boolean })[];
  feeders: Feeder[];
}

/** A Solution is a Result with the fields that the page draws. Its coordinates are relative to `origin`. */
export interface Solution {
  result: Result;
  /** These are the result's warnings, before they were put into words. */
  warnings: Message[];
  /** This is false while a finer mesh is still to come. */
  isFinal: boolean;
  origin: Vec3;
  size: Vec3;
  /** The touching distance, in m. */
  tolerance: number;
  /** The fields of a 2D model are for one metre of its thickness. */
  thickness: number;
  rock: RockField;
  fractures: FractureField;
  pipes: PipeField[];
  boreholes: Borehole[];
  reaches: Reach[];
  /** Drains let water out at these faces and points. */
  springs: Vec3[][];
  waterTable?: WaterTableField;
  /** Particles are traced through this field. It is built only if the caller asks for it, or there is a tracer. */
  transport?: TransportField;
  /** A model with time keeps its whole run here. */
  timeline?: Timeline;
  /** A model with a tracer keeps its particles' tracks here. */
  plume?: Plume;
}

/** Gives the flow that others are measured against. With time, `flow` leaves out water that enters and leaves by one boundary. */
export const passingFlow = ({ result, timeline }: Solution): number => Math.max(result.flow, timeline?.leastFlow ?? 0);
