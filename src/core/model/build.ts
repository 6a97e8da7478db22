// Builds the Model from a scenario: applies the defaults, moves the origin, cuts shapes into pieces, and snaps what
// touches.
import { type Box, boxAround, clipToBox, distanceToPiece, makePiece } from '../../geometry/piece';
import { heightAbove, withoutRepeats } from '../../geometry/polygon';
import { attitudeFrame, type Disc, discCorners, segmentsOf } from '../../geometry/shapes';
import type { Tensor } from '../../geometry/tensor';
import { addScaled, distance, type Vec3 } from '../../geometry/vector';
import {
  aquiferOf,
  boreholeRadius,
  conductivityAcross,
  conductivityAlong,
  DEFAULT_POROSITY,
  DEFAULT_STORAGE,
  dimensionOf,
  probePoints,
  sidesOf,
  specificYieldOf,
} from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import type { Formula } from '../../scenario/expression';
import type { Variation } from '../../scenario/geology/schema';
import { sharesVariation } from '../../scenario/geology/variation';
import { clause } from '../../scenario/messages';
import { takes } from '../../scenario/methods';
import type { Conductivity, Domain, Fracture, Region, Scenario, Value, Well } from '../../scenario/schema';
import { frozenAt, type SteadyBoundary, type SteadyFracture, type SteadyScenario } from '../../scenario/signals';
import { populationOf } from '../../scenario/sets/generate';
import type { Carrying } from '../../scenario/tracer';
import { circlesOf } from './circles';
import { checkCrossings } from './crossings';
import { fitDiscs, type Surface } from './discs';
import { toFormula } from './formulas';
import { besideFreeSurface } from './freeSurface';
import { Geology, LEAST_FACTOR, type Owner } from './geology';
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
  ModelZone,
  Rock,
} from './model';
import { boxRelativeTo, buildDomain, clipAll, relativeTo, shapeOf, shapeOfLayer, thicknessOf } from './regions';
import { interiorBoundaries, withNoSides } from './rivers';
import { snapFractures } from './touching';
import { CLEARANCE } from './touching/parts';
import { sketchPieces, type LazyFracture } from './lazyFractures';

type SteadyWell = SteadyScenario['wells'][number];

function toTensor(conductivity: Conductivity): Tensor {
  const entry = (i: number, j: number): number => {
    const row = typeof conductivity === 'number' ? conductivity : (conductivity[i] ?? 0);
    return typeof row === 'number' ? (i === j ? row : 0) : (row[j] ?? 0);
  };
  return Float64Array.of(entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2));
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

function discOf({ center, radius = 0, dip = 0, dipDirection = 0 }: Fracture, origin: Vec3): Disc | undefined {
  if (!center) return undefined;
  const { normal, strike, downDip } = attitudeFrame({ dip, dipDirection });
  return { centre: relativeTo(origin, center), radius, normal, strike, downDip };
}

/** Returns the fracture's polyline or polygon, relative to an origin. */
export function fractureCorners(fracture: Fracture, origin: Vec3): Vec3[] {
  const disc = discOf(fracture, origin);
  return disc ? discCorners(disc) : (fracture.points ?? []).map((point) => relativeTo(origin, point));
}

/** `set` is the set that the fracture was drawn from, with its place in the list. */
function buildFracture(
  fracture: SteadyFracture,
  index: number,
  set: { id: string; index: number } | undefined,
  domain: ModelDomain,
  geology: Geology,
): ModelFracture {
  const path = set ? `sets[${set.index}]` : `fractures[${index}]`;
  const corners = fractureCorners(fracture, domain.origin);
  const parts =
    domain.dimension === 3 ? [corners] : segmentsOf(withoutRepeats(corners, 2 * domain.tolerance, false), false);
  const { min, max } = boxAround(corners);
  const pieces = clipAll(parts.map(makePiece), domain);
  const { id } = set ?? fracture;
  const owner = (): Owner => ({ id, path, name: clause(set ? 'setNamed' : 'fractureNamed', { id }) });
  const { aperture, field } = geology.apertureOf(fracture, pieces, owner);
  const { conductivity, normalConductivity } = fracture;
  return {
    id: fracture.id,
    path,
    index,
    pieces,
    extent: Math.min(distance(min, max), domain.width),
    aperture,
    apertureField: field,
    isOpen: conductivity === undefined,
    isOpenAcross: conductivity === undefined && normalConductivity === undefined,
    along: conductivityAlong({ aperture, conductivity }),
    across: conductivityAcross({ aperture, conductivity, normalConductivity }),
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

/** Returns the fractures that are not hidden, and refuses them if they cross too often. */
export function checkedFractures(scenario: SteadyScenario, domain: ModelDomain): LazyFracture[] {
  const { fractures, setOf } = populationOf(scenario);
  const geology = new Geology(scenario, domain);
  const sets = scenario.sets.map(({ id }, index) => ({ id, index }));
  const shown = fractures.flatMap((given, index) => {
    let fracture: ModelFracture | undefined;
    const built = () =>
      (fracture ??= buildFracture(given as SteadyFracture, index, sets[setOf[index]], domain, geology));
    return given.hidden ? [] : { given, built };
  });
  checkCrossings(sketchPieces(shown, domain), domain);
  return shown;
}

/** Corrects the polygons of the disc fractures, and returns an estimate of the error that is left. */
function roundDiscs(shown: LazyFracture[], zones: ModelZone[], domain: ModelDomain): number {
  const discs = shown.map(({ given }) => discOf(given, domain.origin));
  const { corners, error } = fitDiscs([
    ...domain.sides,
    ...zones.flatMap(({ pieces }) => pieces.map((piece) => ({ piece }))),
    ...shown.flatMap((fracture, k) => fracture.built().pieces.map((piece): Surface => ({ piece, disc: discs[k] }))),
  ]);
  for (const [k, disc] of discs.entries())
    if (disc && corners.has(disc)) shown[k].built().pieces = clipAll([makePiece(corners.get(disc)!)], domain);
  return error;
}

/** A box that misses one of its sides by less than the touching distance is stretched to reach it. */
function patchBox(within: Box, names: Set<string>, { sides, tolerance, rounding }: ModelDomain): Box {
  const min: Vec3 = [...within.min];
  const max: Vec3 = [...within.max];
  for (const { name, piece } of sides) {
    for (const [axis, level] of piece.min.entries()) {
      const isInReach = level >= within.min[axis] - tolerance && level <= within.max[axis] + tolerance;
      if (!names.has(name) || piece.max[axis] - level > rounding || !isInReach) continue;
      min[axis] = Math.min(min[axis], level);
      max[axis] = Math.max(max[axis], level);
    }
  }
  return { min, max };
}

function checkThickness(zones: SteadyScenario['zones'], least: number): void {
  for (const [index, { id, region }] of zones.entries()) {
    if (thicknessOf(region) >= least) continue;
    const [thickness, limit] = [thicknessOf(region), least].map((length) => Number(length.toPrecision(2)));
    refuse(`zones[${index}].region`, 'zoneTooThin', { id, thickness, limit });
  }
}

function buildWell(well: SteadyWell, index: number, domain: ModelDomain, fractures: ModelFracture[]): ModelWell {
  const rate = (well.rate ?? 0) / domain.thickness;
  const path = `wells[${index}]`;
  let at = relativeTo(domain.origin, well.at);
  const end = well.to ? relativeTo(domain.origin, well.to) : at;
  if (!domain.contains(at)) refuse(`${path}.at`, 'outside');
  if (!domain.contains(end)) refuse(`${path}.to`, 'outside');
  if (distance(at, end) > domain.tolerance) return { id: well.id, path, at, to: end, rate };
  // A well between a fracture's walls is in that fracture.
  const pierced = fractures.flatMap(({ pieces, aperture }) =>
    pieces.filter((piece) => distanceToPiece(piece, at) <= Math.max(aperture / 2, domain.tolerance)),
  );
  const [nearest] = pierced.toSorted((a, b) => distanceToPiece(a, at) - distanceToPiece(b, at));
  if (nearest) at = addScaled(at, nearest.normal, -heightAbove(nearest, at));
  return { id: well.id, path, at, to: null, rate };
}

function conditionOf(boundary: SteadyBoundary, path: string, domain: ModelDomain): Condition {
  const { head, inflow = 0, rate, leakance, drain = false } = boundary;
  if (rate !== undefined) return { kind: 'rate', rate: rate / domain.thickness };
  if (head === undefined) return { kind: 'inflow', inflow: toFormula(inflow, `${path}.inflow`, domain) };
  const formula = toFormula(head, `${path}.head`, domain);
  return leakance || drain
    ? { kind: 'leaky', head: formula, leakance: leakance ?? Infinity, isDrain: drain }
    : { kind: 'head', head: formula };
}

function buildBoundary(boundary: SteadyBoundary, index: number, given: Domain, domain: ModelDomain): ModelBoundary {
  const path = `boundaries[${index}]`;
  const sides = new Set(sidesOf(boundary.on, given));
  const within = boundary.within ? patchBox(boxRelativeTo(domain.origin, boundary.within), sides, domain) : null;
  const patch = domain.sides.flatMap(
    ({ name, piece }) => (within && sides.has(name) && clipToBox(piece, within, domain.rounding)) || [],
  );
  return { kind: 'side', id: boundary.id, path, sides, within, patch, condition: conditionOf(boundary, path, domain) };
}

function boreholeBoundary(
  { id, head, rate = 0 }: SteadyWell,
  index: number,
  { thickness }: ModelDomain,
): ModelBoundary {
  const condition: Condition =
    head === undefined
      ? { kind: 'rate', rate: rate / thickness }
      : { kind: 'leaky', head: () => head, leakance: Infinity, isDrain: false };
  return { ...withNoSides(), kind: 'borehole', id, path: `wells[${index}]`, condition };
}

/** A zone takes from the matrix whatever it does not give. */
function buildRocks(scenario: SteadyScenario, domain: ModelDomain, discAngles: Map<Region, number[]>) {
  const geology = new Geology(scenario, domain);
  const varied = (given: Conductivity, variation: Variation | undefined, owner: Owner) => {
    const factor = geology.factorOf(variation, owner, LEAST_FACTOR.ofConductivity);
    return typeof factor === 'number'
      ? { conductivity: toTensor(given).map((entry) => factor * entry), variation: null }
      : { conductivity: toTensor(given), variation: factor };
  };
  const { conductivity: ofMatrix } = scenario.matrix;
  const matrix: Rock = {
    ...varied(ofMatrix, scenario.matrix.variation, { id: 'matrix', path: 'matrix', name: clause('theRock') }),
    porosity: scenario.matrix.porosity ?? DEFAULT_POROSITY,
    specificStorage: scenario.matrix.specificStorage ?? DEFAULT_STORAGE.rock,
    specificYield: specificYieldOf(scenario.matrix),
    source: toSource(scenario.matrix.source, 'matrix', domain),
    ...carrierOf(scenario.matrix),
  };
  const box: Box = { min: [0, 0, 0], max: domain.size };
  const zones = scenario.zones.map((zone, index): ModelZone => {
    const { id, region } = zone;
    const shape =
      region.shape === 'layer'
        ? shapeOfLayer(region, scenario.domain, domain)
        : shapeOf(region, domain.origin, discAngles.get(region));
    const owner = { id, path: `zones[${index}]`, name: clause('zoneNamed', { id }) };
    return {
      id,
      ...(sharesVariation(zone)
        ? { conductivity: matrix.conductivity, variation: matrix.variation }
        : varied(zone.conductivity ?? ofMatrix, zone.variation, owner)),
      porosity: zone.porosity ?? matrix.porosity,
      specificStorage: zone.specificStorage ?? matrix.specificStorage,
      specificYield: specificYieldOf(scenario.matrix, zone),
      source: zone.source === undefined ? matrix.source : toSource(zone.source, `zones[${index}]`, domain),
      ...carrierOf(zone, matrix),
      pieces: shape.pieces.flatMap((piece) => (piece && clipToBox(piece, box, domain.rounding)) ?? []),
      contains: (point) => shape.contains(point),
    };
  });
  return { matrix, zones };
}

/** A method that has no boreholes shares a plain screen's rate out along it, and warns that it does. */
function sharesOut({ radius, head, skin }: Well, scenario: Scenario): boolean {
  return !takes(scenario, 'plumbing') && [radius, head, skin].every((given) => given === undefined);
}

/** A scenario with time is built with the conditions at its end. */
export const buildModel = (scenario: Scenario): Model => buildSteadyModel(frozenAt(scenario, scenario.time?.end ?? 0));

export function buildSteadyModel(scenario: SteadyScenario): Model {
  const { method } = scenario;
  // The network method has no rock, so its zones must not change what touches.
  const hasRock = takes(scenario, 'rock');
  const regions = hasRock ? scenario.zones.map(({ region }) => region) : [];
  const circles = circlesOf(scenario, regions);
  const domain = buildDomain(scenario.domain, circles.angles.get(scenario.domain) ?? 0, regions);
  if (hasRock) checkThickness(scenario.zones, CLEARANCE * domain.rounding);
  const { matrix, zones } = buildRocks(scenario, domain, circles.angles);
  const shown = checkedFractures(scenario, domain);
  const fractures = shown.map((fracture) => fracture.built());
  const aquifer = aquiferOf(scenario);
  const boundaries = scenario.boundaries
    .map((given, index) => buildBoundary(given, index, scenario.domain, domain))
    .map((boundary) => (aquifer === 'freeSurface' ? besideFreeSurface(boundary, domain) : boundary))
    .concat(interiorBoundaries(scenario, domain));
  const meshedZones = hasRock ? zones : [];
  const discError = circles.error + roundDiscs(shown, meshedZones, domain);
  const touches = snapFractures(
    { ...domain, zones: meshedZones, fractures, boundaries },
    (index) => shown[index].given.center !== undefined,
  );
  const wells: ModelWell[] = [];
  const lines: ModelLine[] = [];
  for (const [index, well] of scenario.wells.entries()) {
    const radius = sharesOut(well, scenario) ? undefined : boreholeRadius(well, scenario);
    if (radius === undefined) wells.push(buildWell(well, index, domain, fractures));
    else {
      lines.push(buildBorehole(well, index, radius, boundaries.length, domain));
      boundaries.push(boreholeBoundary(well, index, domain));
    }
  }
  lines.push(...scenario.pipes.map((pipe, index) => buildPipe(pipe, index, domain)));
  const model: Model = {
    ...domain,
    isTransient: scenario.time !== undefined,
    integration: (method && 'integration' in method && method.integration) || 'lumped',
    isSection: dimensionOf(scenario.domain) === 2 && scenario.domain.plane === 'section',
    aquifer,
    zeroPressureHead:
      aquifer === 'dupuit'
        ? toFormula(scenario.domain.base ?? 0, 'domain.base', domain)
        : (...point) => domain.origin[domain.dimension - 1] + point[domain.dimension - 1],
    sagitta: circles.sagitta,
    discError,
    ...touches,
    matrix,
    zones,
    fractures,
    boundaries,
    wells,
    lines,
    probes: scenario.probes.map((probe) => ({
      id: probe.id,
      points: probePoints(probe).map((point) => relativeTo(domain.origin, point)),
    })),
  };
  joinLines(model);
  return model;
}
