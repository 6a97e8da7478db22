// The rules that span several fields, applied once each field is known to be well formed.
import { flatten, polygonFault } from '../geometry/polygon';
import { distance, subtract, toVec3 } from '../geometry/vector';
import { boreholeRadius, DEFAULT_SAMPLES, dimensionOf, isUpright, regionBounds, sideNames, topSides } from './defaults';
import { type Problem, problem } from './errors';
import { checkGeology, checkLayer } from './geology/checks';
import { LIMITS } from './limits';
import { clause, type Reason } from './messages';
import { traitsOf } from './methods';
import { checkObservations } from './observations';
import type { Boundary, Conductivity, Fracture, Layer, Pipe, Point, Probe, Scenario, Well, ZoneRegion } from './schema';
import { checkSite } from './site/checks';
import { checkTime } from './timeChecks';
import { checkTracer } from './tracerChecks';
import { checkWaterTable } from './waterTableChecks';

/** This tolerance is loose enough for coordinates rounded to four digits. */
const PLANARITY = 1e-3;
const DISC_FIELDS = ['center', 'radius', 'dip', 'dipDirection'] as const;

/** A symmetric matrix is positive definite if every pivot of its Gaussian elimination is positive. */
function isPositiveDefinite(matrix: number[][]): boolean {
  const rows = matrix.map((row) => [...row]);
  for (const [k, pivotRow] of rows.entries()) {
    if (!(pivotRow[k] > 1e-14 * Math.abs(matrix[k][k]))) return false;
    for (const row of rows.slice(k + 1)) {
      const factor = row[k] / pivotRow[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return true;
}

/** Says why points in 3D are no plane polygon, or gives null. */
export function shapeFault(points: Point[]): Reason | null {
  if (points.length < 3 || points.length > LIMITS.polygonVertices)
    return ['polygonSize', { most: LIMITS.polygonVertices }];
  const { outline, warp } = flatten(points.map((point) => subtract(toVec3(point), toVec3(points[0]))));
  if (warp > PLANARITY) return ['polygonNotPlanar'];
  const fault = polygonFault(outline);
  if (fault === 'noArea') return ['polygonHasNoArea'];
  return fault && ['polygonCrossesItself', { first: fault.crossingEdges[0], second: fault.crossingEdges[1] }];
}

class Checker {
  readonly problems: Problem[] = [];
  private readonly dimension: number;

  constructor(private readonly scenario: Scenario) {
    this.dimension = dimensionOf(scenario.domain);
  }

  private fail(path: string, ...reason: Reason): false {
    this.problems.push(problem(path, ...reason));
    return false;
  }

  private point(path: string, point: Point | undefined): boolean {
    if (!point || point.length === this.dimension) return true;
    return this.fail(path, 'coordinateCount', { dimension: this.dimension });
  }

  private points(path: string, points: Point[]): boolean {
    return points.every((point, index) => this.point(`${path}[${index}]`, point));
  }

  private box(path: string, { min, max }: { min: Point; max: Point }, mayBeFlat = false): void {
    if (!this.point(`${path}.min`, min) || !this.point(`${path}.max`, max)) return;
    if (max.every((high, axis) => high > min[axis] || (mayBeFlat && high === min[axis]))) return;
    this.fail(`${path}.max`, mayBeFlat ? 'maxBelowMin' : 'maxNotAboveMin');
  }

  private polygon(path: string, points: Point[]): void {
    const fault = this.points(path, points) && shapeFault(points);
    if (fault) this.fail(path, ...fault);
  }

  private layer(path: string, layer: Layer): void {
    this.point(`${path}.through`, layer.through);
    this.problems.push(...checkLayer(path, layer, this.scenario.domain));
  }

  private region(path: string, region: ZoneRegion): void {
    if (region.shape === 'box') this.box(path, region);
    else if (region.shape === 'layer') this.layer(path, region);
    else if (this.dimension === 3) this.fail(`${path}.shape`, 'onlyBoxIn3d');
    else if (region.shape === 'disc') this.point(`${path}.center`, region.center);
    else this.polygon(`${path}.points`, region.points);
  }

  private domain(): void {
    const { domain } = this.scenario;
    this.region('domain', domain);
    if (domain.plane && this.dimension === 3) this.fail('domain.plane', 'planeIn3d');
    if (domain.thickness && this.dimension === 3) this.fail('domain.thickness', 'only2d');
    if (this.problems.length > 0) return;
    const { min, max } = regionBounds(domain);
    const extents = max.map((high, axis) => high - min[axis]);
    const farthest = Math.max(...[...min, ...max].map(Math.abs));
    if (Math.min(...extents) < Math.max(1e-9 * farthest, 1e-12)) {
      this.fail('domain', 'domainTooThin');
    }
  }

  private conductivity(path: string, conductivity: Conductivity | undefined): void {
    if (!Array.isArray(conductivity)) return;
    const size = this.dimension;
    const rows = conductivity.filter((row) => Array.isArray(row));
    if (conductivity.length !== size || rows.some((row) => row.length !== size)) {
      this.fail(path, 'tensorSize', { size });
    } else if (rows.some((row, i) => row.some((k, j) => Math.abs(k - rows[j][i]) > 1e-9 * Math.abs(row[i])))) {
      this.fail(path, 'notSymmetric');
    } else if (!isPositiveDefinite(rows)) {
      this.fail(path, 'notPositiveDefinite');
    }
  }

  private fracture(path: string, fracture: Fracture): void {
    const { points } = fracture;
    if (fracture.bodyForce && fracture.bodyForce.length !== this.dimension)
      this.fail(`${path}.bodyForce`, 'listLength', { dimension: this.dimension });
    const given = DISC_FIELDS.filter((field) => fracture[field] !== undefined);
    if (given.length > 0 && (points || this.dimension === 2)) {
      this.fail(`${path}.${given[0]}`, 'misplacedDisc');
    } else if (given.length > 0) {
      const missing = DISC_FIELDS.find((field) => !given.includes(field));
      if (missing) this.fail(`${path}.${missing}`, 'incompleteDisc', { fields: DISC_FIELDS.join(', ') });
      this.point(`${path}.center`, fracture.center);
    } else if (!points) {
      this.fail(`${path}.points`, 'noPoints', {
        orDisc: this.dimension === 3 && clause('orDisc', { fields: DISC_FIELDS.join(', ') }),
      });
    } else if (this.dimension === 3) {
      this.polygon(`${path}.points`, points);
    } else if (this.points(`${path}.points`, points)) {
      const hasLength = points.some((point) => distance(toVec3(point), toVec3(points[0])) > 0);
      if (!hasLength) this.fail(`${path}.points`, 'fractureOfNoLength');
    }
  }

  private boundary(path: string, { on, within, head, inflow, rate, leakance, drain }: Boundary): void {
    const { domain } = this.scenario;
    const sides = sideNames(domain);
    const groups = topSides(domain).length > 0 ? ['top', 'all'] : ['all'];
    const unknown = [on].flat().find((side) => !groups.includes(side) && !sides.includes(side));
    const allowed = [...(sides.length > 6 ? [`${sides[0]} to ${sides.at(-1)}`] : sides), ...groups].join(', ');
    if (unknown === 'top') this.fail(`${path}.on`, isUpright(domain) ? 'topOfDisc' : 'topInMap', { allowed });
    else if (unknown) this.fail(`${path}.on`, 'unknownSide', { unknown, allowed });
    if ([head, inflow, rate].filter((given) => given !== undefined).length !== 1) this.fail(path, 'oneCondition');
    else if (head === undefined && (leakance || drain))
      this.fail(`${path}.${leakance ? 'leakance' : 'drain'}`, 'needsHead');
    if (within) this.box(`${path}.within`, within, true);
  }

  private well(path: string, well: Well): void {
    const { at, to, rate, head, slug, skin = 0 } = well;
    this.point(`${path}.at`, at);
    if (to && this.dimension === 2) this.fail(`${path}.to`, 'screenIn2d');
    else this.point(`${path}.to`, to);
    if (slug !== undefined) {
      if (rate || head !== undefined) this.fail(`${path}.slug`, 'slugInPumpedWell');
      if (!well.casingRadius) this.fail(`${path}.casingRadius`, 'slugNeedsCasing');
      if (!this.scenario.time) this.fail(`${path}.slug`, 'activeWithoutTime');
    } else if (rate === undefined && head === undefined) this.fail(`${path}.rate`, 'noRate');
    if (rate !== undefined && head !== undefined) this.fail(path, 'rateAndHead');
    const radius = boreholeRadius(well, this.scenario) ?? 0;
    const { min, max } = regionBounds(this.scenario.domain);
    const widest = Math.min(max[0] - min[0], max[1] - min[1]) / 4;
    const effective = radius * Math.exp(-skin);
    if (radius > widest) this.fail(`${path}.radius`, 'wellTooWide', { widest });
    else if (radius && !(effective > LIMITS.smallest)) this.fail(`${path}.skin`, 'skinTooLarge');
    else if (effective > widest) this.fail(`${path}.skin`, 'skinTooNegative', { radius: effective.toPrecision(3) });
  }

  private pipe(path: string, { points, diameter, roughness = 0 }: Pipe): void {
    if (
      this.points(`${path}.points`, points) &&
      points.every((point) => distance(toVec3(point), toVec3(points[0])) === 0)
    )
      this.fail(`${path}.points`, 'pipeOfNoLength');
    if (roughness > diameter / 2) this.fail(`${path}.roughness`, 'pipeTooRough');
  }

  private probe(path: string, { points, from, to, samples }: Probe): void {
    const wellFormed = points ? !from && !to && !samples : from && to;
    if (!wellFormed) this.fail(path, 'probeShape');
    this.points(`${path}.points`, points ?? []);
    this.point(`${path}.from`, from);
    this.point(`${path}.to`, to);
  }

  private sizes(): void {
    const { mesh, method, fractures, probes } = this.scenario;
    const coarse = method && 'coarse' in method ? method.coarse : undefined;
    const nodesOf = (cells?: number[]) => cells?.reduce((nodes, n) => nodes * (n + 1), 1) ?? 0;
    const perNode = traitsOf(this.scenario).order ** this.dimension;
    if (mesh?.cells && mesh.unknowns) this.fail('mesh', 'unknownsAndCells');
    for (const [path, cells] of [
      ['mesh.cells', mesh?.cells],
      ['method.coarse', coarse],
    ] as const) {
      if (cells && cells.length !== this.dimension) this.fail(path, 'entryCount', { dimension: this.dimension });
    }
    const totals: [string, string, number, number][] = [
      ['mesh.cells', 'unknowns', perNode * nodesOf(mesh?.cells), LIMITS.unknowns],
      ['method.coarse', 'unknowns', nodesOf(coarse), LIMITS.unknowns],
      ['fractures', 'vertices', fractures.reduce((sum, { points }) => sum + (points?.length ?? 1), 0), LIMITS.vertices],
      [
        'probes',
        'samples',
        probes.reduce((sum, p) => sum + (p.points?.length ?? p.samples ?? DEFAULT_SAMPLES), 0),
        LIMITS.samples,
      ],
    ];
    for (const [path, what, total, limit] of totals) {
      if (total > limit) this.fail(path, 'overLimit', { total, what, limit });
    }
  }

  run(): Problem[] {
    const { matrix, zones, fractures, boundaries, wells, pipes, probes } = this.scenario;
    this.domain();
    this.sizes();
    if (this.problems.length > 0) return this.problems;
    this.conductivity('matrix.conductivity', matrix.conductivity);
    for (const [index, zone] of zones.entries()) {
      this.region(`zones[${index}].region`, zone.region);
      this.conductivity(`zones[${index}].conductivity`, zone.conductivity);
    }
    for (const [index, fracture] of fractures.entries()) this.fracture(`fractures[${index}]`, fracture);
    for (const [index, { orientation }] of this.scenario.sets.entries()) {
      const [wanted, other] =
        this.dimension === 2
          ? ['angle', orientation?.dip ?? orientation?.dipDirection]
          : ['dip and dipDirection', orientation?.angle];
      if (other !== undefined)
        this.fail(`sets[${index}].orientation`, 'orientationFields', { wanted, dimension: this.dimension });
    }
    for (const [index, boundary] of boundaries.entries()) this.boundary(`boundaries[${index}]`, boundary);
    for (const [index, probe] of probes.entries()) this.probe(`probes[${index}]`, probe);
    for (const [index, well] of wells.entries()) this.well(`wells[${index}]`, well);
    for (const [index, pipe] of pipes.entries()) this.pipe(`pipes[${index}]`, pipe);
    return [
      ...this.problems,
      ...checkTime(this.scenario),
      ...checkTracer(this.scenario),
      ...checkWaterTable(this.scenario),
      ...checkGeology(this.scenario),
      ...checkSite(this.scenario),
      ...checkObservations(this.scenario),
    ];
  }
}

export const checkScenario = (scenario: Scenario): Problem[] => new Checker(scenario).run();
