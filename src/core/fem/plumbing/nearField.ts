// The well index of a station, after Peaceman (1978). The mesh cannot resolve the steep cone round a hole, so radial flow
// supplies the resistance between the hole and the *equivalent radius* r0, at which the true head is the mesh's:
//
//   WI = 2 pi K length / (ln(r0 / radius) + skin).
//
// Peaceman's r0 is that of one square grid block. Ours is that of a footprint, from its measured width. The corrections
// for a line's ends and for uneven inflow, and all the error estimates, are our own heuristics.
import { conductivityToward, darcyFlux } from '../../../geometry/tensor';
import { cross, dot, type Vec3 } from '../../../geometry/vector';
import { entriesAcross, type Footprint, type Site } from './footprint';
import type { Station } from './plumbing';

// A footprint's *width* is twice its standard deviation. Resistances with no unit are multiples of 1 / (2 pi K length).

/**
 * The equivalent radius r0 is this share of the width. It is the geometric mean distance between two points of a round
 * footprint.
 */
const EQUIVALENT_RADIUS = Math.exp(-0.26);
/** Footprints spill past a line's ends, and so make it longer by this share of their width. */
const SPILL = 0.7;
/** The mean distance between two points of a strip is this share of its width. Half of that distance resists the flow. */
const STRIP_MEAN = 0.6;
/** No smaller resistance is used, however negative the skin. */
const LEAST_RESISTANCE = 0.1;
/** The resistance may be off by this much on any mesh. */
const WELL_INDEX_ERROR = 0.02;
/** De Glee's cone, K0(r / B), falls as the logarithm would to zero at this multiple of the leakage factor B. */
const LEAKY_REACH = 2 * Math.exp(-0.5772);
/** Even inflow gives the head this variance over a footprint, and the rock evens it out through this resistance. */
const UNEVEN = { variance: 0.036, resistance: 0.2 };
/** Just after a change, the head follows the footprint's own shape, and its variance is this share of its mean squared. */
const EARLY_VARIANCE = 1 / 8;

/**
 * Water favours the footprint's rim, where the head is drawn down least. That saves some resistance, which is put back.
 * `impedance` is the footprint's own, in the Laplace domain.
 */
export function withUnevenness(resistance: number, impedance = Infinity): number {
  const variance = 1 / (1 / UNEVEN.variance + 1 / (EARLY_VARIANCE * impedance ** 2));
  return resistance + variance / (resistance + 1 / (1 / UNEVEN.resistance + 1 / impedance));
}

/** What a run in time needs to find the well index just after a change. Lengths are in rock that is stretched to be isotropic. */
export interface RadialFlow {
  conductivity: number;
  /** The hole's radius, which a negative skin widens. */
  hole: number;
  /** The footprint's equivalent radius, r0. */
  footprint: number;
  skin: number;
  /** The steady resistance, with no unit. Near a line's ends it is less than that of radial flow. */
  steady: number;
  /** The hole's volume within the station. */
  volume: number;
  /** The share of the resistance that is in a pipe's lining, and so is the same at all times. */
  lasting: number;
}

interface NearField extends Pick<Station, 'errorEstimate' | 'radial'> {
  resistance: number;
  /** Gives the head that the mesh misses at an offset from the line, for a unit of water; null outside the footprint. */
  head: (offset: Vec3) => number | null;
}

/**
 * Radial flow converges on a line in 3D rock, or on a point in a sheet.
 * `clearance` is the distance to the nearest thing that bends it.
 */
export function radialField(site: Site, footprint: Footprint, skin: number, clearance: number): NearField {
  const { across, K, holeRadius, wallShare } = site;
  const length = site.length || 1;

  // Anisotropic rock is stretched until it is isotropic. The hole is then an ellipse, which acts as a circle of its mean radius.
  const [kuu, kvv, kuv] = entriesAcross(site);
  const conductivity = Math.sqrt(kuu * kvv - kuv * kuv);
  const stretched = (uu: number, vv: number, uv: number) => (kvv * uu + kuu * vv - 2 * kuv * uv) / conductivity;
  const widthOf = (uu: number, vv: number, uv: number) =>
    Math.sqrt(stretched(uu, vv, uv) + 2 * Math.sqrt(Math.max(0, uu * vv - uv * uv)));
  const width = widthOf(...footprint.moments);
  const hole = (holeRadius * widthOf(1, 1, 0)) / 2;
  // The same stretching lengthens a line that runs across the bedding.
  const lengthening = Math.sqrt(conductivity / (conductivityToward(K, cross(across[0], across[1])) || conductivity));
  const ends = site.toEnds.map((distance) => distance * lengthening);

  // The potential of a finite line source is -ln(distance) plus a constant far from its ends, and less steep near them.
  const potential = (distance: number) =>
    ends.reduce((sum, end) => sum + Math.asinh((end + SPILL * width) / distance) / 2, 0);
  const r0 = EQUIVALENT_RADIUS * width;
  // Under an aquitard the cone ends at about that reach, so there is no resistance beyond it to make up.
  const pastReach = (radius: number) =>
    Math.log1p(((radius / LEAKY_REACH) ** 2 * (site.leakance ?? 0)) / conductivity) / 2;
  const leaking = Math.max(0, pastReach(r0) - pastReach(hole));
  const even = Math.max(LEAST_RESISTANCE, potential(hole) - potential(r0) - leaking + skin);
  const steady = withUnevenness(even);
  const unit = 1 / (2 * Math.PI * wallShare * conductivity * length);

  // A hole hardly feels another hole, or a fracture, that is within its footprint.
  const crowding = 2 * Math.max(0, Math.log(width / Math.max(clearance, holeRadius)));
  const nearEnd = Math.min(1, width / Math.min(...ends));
  // A footprint that is wider than the line is long takes the line for one stretch, whose inflow is even.
  const unresolved = Math.min(1, width / (ends[0] + ends[1])) ** 2;
  const { eccentricity } = footprint;
  const meshError =
    2 * eccentricity + 20 * eccentricity ** 2 + 0.1 * nearEnd ** 2 + 0.7 * unresolved + crowding + 2 * leaking;

  // A negative skin is a wider hole.
  const widened = hole * Math.exp(-Math.min(skin, 0));
  const volume = Math.PI * widened ** 2 * wallShare * length;
  const radial = { conductivity, hole: widened, footprint: r0, skin: Math.max(skin, 0), steady, volume, lasting: 0 };
  // A parabolic kernel of this width ends at this radius.
  const rim = Math.sqrt(1.5) * width;
  return {
    resistance: unit * steady,
    radial: even > LEAST_RESISTANCE && r0 > widened ? radial : undefined,
    errorEstimate: {
      lasting: WELL_INDEX_ERROR / steady,
      passing: meshError / steady,
      uneven: UNEVEN.variance / (steady + UNEVEN.resistance) ** 2,
    },
    // This is the line source's potential, less that of the parabolic kernel.
    head(offset) {
      const [u, v] = across.map((direction) => dot(offset, direction));
      const distance = Math.hypot(u, v) <= holeRadius * (1 + 1e-9) ? hole : Math.sqrt(stretched(u * u, v * v, u * v));
      const x = (distance / rim) ** 2;
      return x < 1 ? unit * (potential(distance) - potential(rim) - 0.75 + x - (x * x) / 4) : null;
    },
  };
}

/** Parallel flow comes from both sides onto a line that lies in a sheet. Its footprint is a strip. */
export function parallelField(site: Site, { moments: [uu] }: Footprint, skin: number): NearField {
  const [across] = site.across;
  const unit = -1 / (dot(darcyFlux(site.K, across), across) * (site.length || 1));
  const spread = STRIP_MEAN * Math.sqrt(uu);
  const halfWidth = Math.sqrt(3 * uu);
  const pathLength = spread + (Math.max(skin, 0) * site.holeRadius) / 2;
  return {
    resistance: unit * pathLength,
    errorEstimate: { lasting: 0, passing: (0.2 * spread) / pathLength, uneven: 0 },
    head(offset) {
      const within = halfWidth - Math.abs(dot(offset, across));
      return within > 0 ? (unit * within ** 2) / (4 * halfWidth) : null;
    },
  };
}
