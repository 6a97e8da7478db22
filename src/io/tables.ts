// Writes a scenario's fractures and a result's numbers as CSV.
import { fractureCorners } from '../core/model/build';
import type { History, Result } from '../core/results/solution';
import type { TracerResult } from '../core/results/tracerResult';
import { convexParts } from '../geometry/convexParts';
import { toVec3 } from '../geometry/vector';
import { dimensionOf, probePoints, regionBounds } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import { allFractures } from '../scenario/sets/generate';
import { interiorFlows, leakageName, pointWellRate } from './answer';
import { type Cell, toCsv } from './csv';
import { outletsOf } from './outlets';

const AXES = ['x (m)', 'y (m)', 'z (m)'];

export function probesCsv({ probes, domain }: Scenario, result: Result): string {
  const levels = [result.probes, ...(result.waterTable ? [result.waterTable] : [])];
  const rows = probes.flatMap((probe) =>
    probePoints(probe).map((point, index) => [probe.id, ...point, ...levels.map((own) => own[probe.id][index])]),
  );
  const headings = [...AXES.slice(0, dimensionOf(domain)), ...['head (m)', 'water table (m)'].slice(0, levels.length)];
  return toCsv([['probe', ...headings], ...rows]);
}

/** A spring's water is part of its boundary's, so its row has no inflow, and that column still sums to zero. */
export function budgetCsv(result: Result): string {
  const { boundaries, boreholes, sources, storage, springs } = result;
  const ofTable = springs ? ['runoff (m3/s)', ...AXES.slice(0, springs[0]?.at.length ?? 0)] : [];
  const headings = ['kind', 'id', 'inflow (m3/s)', 'mean head (m)', 'entering (m3/s)', 'leaving (m3/s)', ...ofTable];
  const rows: Cell[][] = [
    ...Object.entries(boundaries).map(([id, own]) => [
      'boundary',
      id,
      own.inflow,
      own.meanHead,
      own.entering,
      own.leaving,
      own.runoff ?? null,
    ]),
    ...Object.entries(boreholes).map(([id, { rate, head }]) => [
      'borehole',
      id,
      rate,
      head,
      Math.max(0, rate),
      Math.max(0, -rate),
    ]),
    ...interiorFlows(result).map(({ kind, id, inflow, entering, leaving }) => [
      kind,
      id,
      inflow,
      null,
      entering,
      leaving,
    ]),
    ['wells', null, pointWellRate(result)],
    ['sources', null, sources],
    ...(storage === undefined ? [] : [['storage', null, storage]]),
    ...(springs ?? []).map(({ of, at, outflow }) => ['spring', of, null, null, null, outflow, null, ...at]),
  ];
  return toCsv([headings, ...rows.map((row) => headings.map((_, k) => row[k] ?? null))]);
}

const column = (name: string, values: Cell[]) => ({ name, values });

const columnsCsv = (columns: ReturnType<typeof column>[]): string =>
  toCsv([columns.map(({ name }) => name), ...columns[0].values.map((_, k) => columns.map(({ values }) => values[k]))]);

/** Each time has a row. A probe of several points has a column for each point. */
function historyCsv({
  times,
  probes,
  waterTable = {},
  boreholes,
  boundaries,
  rivers,
  leakage = {},
  pointWells,
  sources,
  storage,
}: History): string {
  const atProbes = (levels: History['probes'], name: string) =>
    Object.entries(levels).flatMap(([id, rows]) =>
      rows[0].map((_, point, { length }) => {
        const own = rows.map((row) => row[point]);
        return column(`${id}${length > 1 ? ` ${point + 1}` : ''} ${name} (m)`, own);
      }),
    );
  return columnsCsv([
    column('time (s)', times),
    ...atProbes(probes, 'head'),
    ...atProbes(waterTable, 'water table'),
    ...Object.entries(boreholes).flatMap(([id, { head, rate }]) => [
      column(`${id} level (m)`, head),
      column(`${id} rate (m3/s)`, rate),
    ]),
    ...Object.entries({ ...boundaries, ...rivers }).map(([id, inflows]) => column(`${id} inflow (m3/s)`, inflows)),
    ...Object.entries(leakage).map(([id, inflows]) => column(`${leakageName(id)} (m3/s)`, inflows)),
    column('point wells (m3/s)', pointWells),
    column('sources (m3/s)', sources),
    column('from storage (m3/s)', storage),
  ]);
}

/** Each time has a row, with each outlet's concentration and its uncertainty, and then where the mass is. */
function breakthroughCsv(tracer: TracerResult): string {
  const { entered, left, decayed, matrix, zones, fractures } = tracer.mass;
  return columnsCsv([
    column('time (s)', tracer.times),
    ...outletsOf(tracer).flatMap(({ name, curve, uncertainty }) => [
      column(`${name} concentration (kg/m3)`, curve),
      column(`${name} uncertainty (kg/m3)`, uncertainty),
    ]),
    ...Object.entries({ entered, left, decayed, 'in the matrix': matrix }).map(([name, masses]) =>
      column(`${name} (kg)`, masses),
    ),
    ...Object.entries(zones).map(([id, masses]) => column(`in zone ${id} (kg)`, masses)),
    ...Object.entries(fractures).map(([id, masses]) => column(`in ${id} (kg)`, masses)),
  ]);
}

/** The result must have time or a tracer. */
export const curvesCsv = ({ history, tracer }: Result): string =>
  tracer ? breakthroughCsv(tracer) : historyCsv(history!);

/** In 2D, today's PorePy reads a domain row and then plain segments. Its older releases read rows with an FID. */
export const POREPY_LAYOUTS = ['domain', 'fid'] as const;

/**
 * Only the geometry is written, as PorePy's formats hold nothing else. Fractures are numbered from 1, and hidden ones
 * are left out.
 */
export function porePyCsv(scenario: Scenario, layout: (typeof POREPY_LAYOUTS)[number]): string {
  const shapes = allFractures(scenario)
    .filter(({ hidden }) => !hidden)
    .map((fracture) => fracture.points ?? fractureCorners(fracture, [0, 0, 0]));
  const { min, max } = regionBounds(scenario.domain);
  const lines = (rows: (number | string)[][]) => rows.map((row) => `${row.join()}\n`).join('');
  if (min.length === 3) {
    // PorePy sorts a polygon's vertices about its centre, which gives a concave one another shape.
    const parts = shapes.flatMap((points) => convexParts(points.map(toVec3)));
    return lines([[...min, ...max], ...parts.map((points) => points.flat())]);
  }
  if (layout === 'domain') {
    const segments = shapes.flatMap((points) => points.slice(1).map((to, k) => [...points[k], ...to]));
    return lines([[...min, ...max], ...segments.filter(([x0, y0, x1, y1]) => x0 !== x1 || y0 !== y1)]);
  }
  if (shapes.every(({ length }) => length === 2))
    return lines([['# FID,START_X,START_Y,END_X,END_Y'], ...shapes.map((points, k) => [k + 1, ...points.flat()])]);
  return lines([['# FID,PT_X,PT_Y'], ...shapes.flatMap((points, k) => points.map((point) => [k + 1, ...point]))]);
}
