import {
  type Box,
  boxAround,
  clipToBox,
  distanceToPiece,
  makePiece,
  type Piece,
  settleOnSides,
} from '../../geometry/piece';
import { heightAbove, withoutRepeats } from '../../geometry/polygon';
import { discCorners, segmentsOf } from '../../geometry/shapes';
import type { Tensor } from '../../geometry/tensor';
import { add, addScaled, clamp, distance, toVec3, type Vec3 } from '../../geometry/vector';
import {
  boreholeRadius,
  conductivityAcross,
  conductivityAlong,
  DEFAULT_POROSITY,
  DEFAULT_STORAGE,
  DEFAULT_UNKNOWNS,
  dimensionOf,
  probePoints,
  sidesOf,
} from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import { compileExpression, type Formula } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import type { Conductivity, Fracture, Scenario, Value, Well } from '../../scenario/schema';
import { frozenAt, type SteadyBoundary, type SteadyFracture, type SteadyScenario } from '../../scenario/signals';
import { populationOf } from '../../scenario/sets/generate';
import type { Carrying } from '../../scenario/tracer';
import { checkCrossings } from './crowding';
import { buildBorehole, buildPipe, joinLines } from './lines';
import type {
  Carrier,
  Condition,
  Model,
  ModelBoundary,
  ModelDomain,
  ModelLine,
  ModelFracture,
  ModelWell,
  Rock,
} from './model';
import { boxRelativeTo, buildDomain, relativeTo, shapeOf } from './regions';
import { sketchPieces, type UnbuiltFracture } from './unbuilt';

function toTensor(conductivity: Conductivity): Tensor {
  const entry = (i: number, j: number): number => {
    const row = typeof conductivity === 'number' ? conductivity : (conductivity[i] ?? 0);
    return typeof row === 'number' ? (i === j ? row : 0) : (row[j] ?? 0);
  };
  return Float64Array.of(entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2));
}

export function toFormula(value: Value, path: string, { origin, dimension }: ModelDomain): Formula {
  if (typeof value === 'number') return () => value;
  const formula = compileExpression(value);
  const checked: Formula = (x, y, z) => {
    const result = formula(x + origin[0], y + origin[1], z + origin[2]);
    if (Math.abs(result) <= LIMITS.largest) return result;
    const place = [x, y, z].slice(0, dimension).map((local, axis) => Number((local + origin[axis]).toPrecision(8)));
    return refuse(
      path,
      `the expression "${value}" gives ${result} at (${place.join(', ')}); it must be a finite number`,
    );
  };
  const { over } = formula;
  if (over) checked.over = (min, max) => over(add(toVec3(min), origin), add(toVec3(max), origin));
  return checked;
}

const toSource = (value: Value | undefined, path: string, domain: ModelDomain): Formula | null =>
  value ? toFormula(value, `${path}.source`, domain) : null;

const INERT: Carrier = { dispersivityAlong: 0, dispersivityAcross: 0, diffusion: 0, retardation: 1 };

function carrierOf({ dispersivity, diffusion, retardation }: Carrying, otherwise = INERT): Carrier {
  const [along, across] = typeof dispersivity === 'number' ? [dispersivity, 0] : (dispersivity ?? []);
  return {
    dispersivityAlong: along ?? otherwise.dispersivityAlong,
    dispersivityAcross: across ?? otherwise.dispersivityAcross,
    diffusion: diffusion ?? otherwise.diffusion,
    retardation: retardation ?? otherwise.retardation,
  };
}

function clipAll(pieces: (Piece | null)[], { size, tolerance }: ModelDomain): Piece[] {
  const box: Box = { min: [0, 0, 0], max: size };
  return pieces.flatMap((piece) => (piece && clipToBox(settleOnSides(piece, box, tolerance), box, tolerance)) ?? []);
}

/** The fracture's polyline or polygon, relative to an origin. */
export function fractureCorners(
  { points, center, radius = 0, dip = 0, dipDirection = 0 }: Fracture,
  origin: Vec3,
): Vec3[] {
  if (center) return discCorners(relativeTo(origin, center), radius, { dip, dipDirection });
  return (points ?? []).map((point) => relativeTo(origin, point));
}

function buildFracture(fracture: SteadyFracture, index: number, set: number, domain: ModelDomain): ModelFracture {
  const path = set < 0 ? `fractures[${index}]` : `sets[${set}]`;
  const corners = fractureCorners(fracture, domain.origin);
  const parts =
    domain.dimension === 3 ? [corners] : segmentsOf(withoutRepeats(corners, 2 * domain.tolerance, false), false);
  const { min, max } = boxAround(corners);
  return {
    id: fracture.id,
    path,
    index,
    pieces: clipAll(parts.map(makePiece), domain),
    span: Math.min(distance(min, max), domain.width),
    aperture: fracture.aperture,
    isOpen: fracture.conductivity === undefined,
    along: conductivityAlong(fracture),
    across: conductivityAcross(fracture),
    xi: fracture.xi ?? 1,
    exchange: fracture.exchange ?? null,
    forchheimer: fracture.forchheimer ?? 0,
    bodyForce: fracture.bodyForce?.map((value, axis) => toFormula(value, `${path}.bodyForce[${axis}]`, domain)) ?? null,
    porosity: fracture.porosity ?? 1,
    specificStorage: fracture.specificStorage ?? DEFAULT_STORAGE.fracture,
    source: toSource(fracture.source, path, domain),
    ...carrierOf(fracture),
  };
}

/** Those that are not hidden. Refuses them if they cross too often. */
export function checkedFractures(scenario: SteadyScenario, domain: ModelDomain): UnbuiltFracture[] {
  const { fractures, setOf } = populationOf(scenario);
  const shown = fractures.flatMap((given, index) => {
    let fracture: ModelFracture | undefined;
    const built = () => (fracture ??= buildFracture(given as SteadyFracture, index, setOf[index], domain));
    return given.hidden ? [] : { given, built };
  });
  checkCrossings(sketchPieces(shown, domain), domain);
  return shown;
}

function buildWell(
  well: Well,
  index: number,
  rate: number,
  domain: ModelDomain,
  fractures: ModelFracture[],
): ModelWell {
  const path = `wells[${index}]`;
  let at = relativeTo(domain.origin, well.at);
  const end = well.to ? relativeTo(domain.origin, well.to) : at;
  if (!domain.contains(at)) refuse(`${path}.at`, 'lies outside the domain');
  if (!domain.contains(end)) refuse(`${path}.to`, 'lies outside the domain');
  if (distance(at, end) > domain.tolerance) return { path, at, to: end, rate };
  // A well between a fracture's walls is in that fracture.
  const pierced = fractures.flatMap(({ pieces, aperture }) =>
    pieces.filter((piece) => distanceToPiece(piece, at) <= aperture / 2),
  );
  const [nearest] = pierced.toSorted((a, b) => distanceToPiece(a, at) - distanceToPiece(b, at));
  if (nearest) at = addScaled(at, nearest.normal, -heightAbove(nearest, at));
  return { path, at, to: null, rate };
}

/** Enough that the polygon's error stays below the mesh's own; a multiple of 4, to touch the bounding box. */
function circleSidesFor({ mesh }: Scenario): number {
  const unknowns = mesh?.cells?.reduce((product, cells) => product * cells) ?? mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  return 4 * clamp(Math.round(Math.sqrt(unknowns) / 2), 4, 256);
}

function conditionOf(
  { head, inflow = 0, rate, leakance, drain = false }: SteadyBoundary,
  path: string,
  thickness: number,
  domain: ModelDomain,
): Condition {
  if (rate !== undefined) return { kind: 'rate', rate: rate / thickness };
  if (head === undefined) return { kind: 'inflow', inflow: toFormula(inflow, `${path}.inflow`, domain) };
  const formula = toFormula(head, `${path}.head`, domain);
  return leakance || drain
    ? { kind: 'leaky', head: formula, leakance: leakance ?? Infinity, isDrain: drain }
    : { kind: 'head', head: formula };
}

/** The methods that came before boreholes go on sharing out a plain screen's rate, and warn that they do. */
function sharesOut({ radius, head, skin }: Well, { method }: Scenario): boolean {
  const hasBoreholes = !method || method.kind === 'network' || (method.kind === 'fitted' && method.order !== 2);
  return !hasBoreholes && [radius, head, skin].every((given) => given === undefined);
}

/** One with time is built as it is at its end. */
export const buildModel = (scenario: Scenario): Model => buildSteadyModel(frozenAt(scenario, scenario.time?.end ?? 0));

export function buildSteadyModel(scenario: SteadyScenario): Model {
  const { thickness = 1 } = scenario.domain;
  const circleSides = circleSidesFor(scenario);
  const domain = buildDomain(scenario.domain, circleSides);
  const { origin } = domain;
  const { method } = scenario;
  const matrix: Rock = {
    conductivity: toTensor(scenario.matrix.conductivity),
    porosity: scenario.matrix.porosity ?? DEFAULT_POROSITY,
    specificStorage: scenario.matrix.specificStorage ?? DEFAULT_STORAGE.rock,
    source: toSource(scenario.matrix.source, 'matrix', domain),
    ...carrierOf(scenario.matrix),
  };
  const zones = scenario.zones.map((zone, index) => {
    const shape = shapeOf(zone.region, origin, circleSides);
    return {
      id: zone.id,
      conductivity: zone.conductivity ? toTensor(zone.conductivity) : matrix.conductivity,
      porosity: zone.porosity ?? matrix.porosity,
      specificStorage: zone.specificStorage ?? matrix.specificStorage,
      source: zone.source === undefined ? matrix.source : toSource(zone.source, `zones[${index}]`, domain),
      ...carrierOf(zone, matrix),
      pieces: clipAll(shape.pieces, domain),
      contains: (point: Vec3) => shape.contains(point),
    };
  });
  const fractures = checkedFractures(scenario, domain).map((fracture) => fracture.built());
  const boundaries = scenario.boundaries.map((boundary, index): ModelBoundary => {
    const path = `boundaries[${index}]`;
    return {
      id: boundary.id,
      path,
      sides: new Set(sidesOf(boundary.on, scenario.domain)),
      within: boundary.within ? boxRelativeTo(origin, boundary.within) : null,
      condition: conditionOf(boundary, path, thickness, domain),
    };
  });
  const wells: ModelWell[] = [];
  const lines: ModelLine[] = [];
  for (const [index, well] of scenario.wells.entries()) {
    const { id, head, rate = 0 } = well;
    const radius = sharesOut(well, scenario) ? undefined : boreholeRadius(well, scenario.domain);
    if (radius === undefined) {
      wells.push(buildWell(well, index, rate / thickness, domain, fractures));
      continue;
    }
    lines.push(buildBorehole(well, index, radius, boundaries.length, domain));
    const condition: Condition =
      head === undefined
        ? { kind: 'rate', rate: rate / thickness }
        : { kind: 'leaky', head: () => head, leakance: Infinity, isDrain: false };
    boundaries.push({ id, path: `wells[${index}]`, sides: new Set(), within: null, condition });
  }
  lines.push(...scenario.pipes.map((pipe, index) => buildPipe(pipe, index, thickness, domain)));
  const model: Model = {
    ...domain,
    thickness,
    isTransient: scenario.time !== undefined,
    integration: (method && 'integration' in method && method.integration) || 'lumped',
    isSection: dimensionOf(scenario.domain) === 2 && scenario.domain.plane === 'section',
    sagitta: [scenario.domain, ...scenario.zones.map(({ region }) => region)].some(({ shape }) => shape === 'disc')
      ? 1 - Math.cos(Math.PI / circleSides)
      : 0,
    matrix,
    zones,
    fractures,
    boundaries,
    wells,
    lines,
    probes: scenario.probes.map((probe) => ({
      id: probe.id,
      points: probePoints(probe).map((point) => relativeTo(origin, point)),
    })),
  };
  joinLines(model);
  return model;
}
