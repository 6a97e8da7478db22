import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SHARED } from '../support/published';
import { solve } from '../../src/core/solve';
import { measure } from '../../src/experiments/measure';
import { parseScenario } from '../../src/scenario/parse';
import forms from '../data/time-closed-forms.json';
import { expectClose } from '../support/cases';
import { fitted, K, STORAGE } from '../support/fitting';
import { aquifer } from '../support/inTime';
import { LONG } from '../support/long';

const { t, drawdown_r10 } = forms.theis;
const pumped = {
  ...aquifer({ rate: -1e-4 }, t),
  probes: [{ id: 'near', points: [[10, 0]] }],
  observations: [{ of: 'near', times: t, drawdowns: drawdown_r10 }],
  mesh: { unknowns: 2000 },
};

test("Theis's curve gives back its rock, from a start that is ten times off", () => {
  const { values, rms, warnings } = fitted({ ...pumped, matrix: { conductivity: 1e-3 } }, K, STORAGE);
  expectClose(values[K], 1e-4, 0.02);
  expectClose(values[STORAGE], 1e-4, 0.03);
  expect(rms).toBeLessThan(0.003);
  expect(warnings).toEqual([]);
});

test('it says which parameters the data cannot tell apart, and which they do not feel', () => {
  const { warnings, ranges } = fitted(
    { ...pumped, domain: { ...pumped.domain, thickness: 1 }, matrix: { ...pumped.matrix, porosity: 0.1 } },
    K,
    STORAGE,
    'domain.thickness',
    'matrix.porosity',
  );
  expect(warnings).toEqual([
    expect.stringContaining('hardly depend on matrix.porosity'),
    expect.stringContaining(`cannot tell ${K} from ${STORAGE} from domain.thickness`),
  ]);
  expect(ranges[K]).toBeNull();
});

test("a fracture's orientation is found from two piezometers", () => {
  const turned = (degrees: number) => ({
    ...pumped,
    fractures: [
      {
        points: [-30, 30].map((far) => [Math.cos, Math.sin].map((part) => far * part((degrees * Math.PI) / 180))),
        aperture: 2e-3,
      },
    ],
    probes: [
      { id: 'near', points: [[25, 0]] },
      { id: 'north', points: [[0, 25]] },
    ],
  });
  const { probes } = solve(parseScenario(turned(25))).result.history!;
  const observations = Object.entries(probes).map(([of, rows]) => ({ of, times: t, heads: rows.flat() }));
  const path = 'fractures[0].orientation';
  expect(Math.abs(fitted({ ...turned(60), observations }, path).values[path] - 25)).toBeLessThan(1);
});

test("a disc's dip is found in 3D", { tags: ['long'] }, () => {
  const dipping = (dip: number) => ({
    version: 1,
    domain: { shape: 'box', min: [0, 0, 0], max: [100, 100, 100] },
    matrix: { conductivity: 1e-6 },
    fractures: [{ center: [50, 50, 50], radius: 35, dip, dipDirection: 90, aperture: 1e-3 }],
    boundaries: [{ on: 'all', head: 0 }],
    wells: [{ at: [50, 50, 50], rate: -1e-3 }],
    probes: [
      { id: 'level', points: [[85, 50, 52]] },
      { id: 'below', points: [[52, 50, 18]] },
    ],
    time: { end: 1e4, outputs: [1e3, 3e3, 1e4] },
    mesh: { unknowns: 2500 },
  });
  const { probes, times } = solve(parseScenario(dipping(35))).result.history!;
  const observations = Object.entries(probes).map(([of, rows]) => ({ of, times, heads: rows.flat() }));
  const path = 'fractures[0].dip';
  expect(Math.abs(fitted({ ...dipping(60), observations }, path).values[path] - 35)).toBeLessThan(3);
});

test('what cannot be fitted is named', () => {
  for (const path of [
    'matrix.colour',
    'fractures[0].conductivity',
    'wells[0].at',
    'boundaries[3].head',
    'constructor.length',
  ])
    expect(() => fitted(pumped, path)).toThrow(`${path}: `);
  expect(() => fitted({ ...pumped, observations: [] }, K)).toThrow('observations: ');
});

test('a sweep can watch a head at a time', () => {
  expectClose(measure(parseScenario(pumped), { kind: 'probe', id: 'near', at: t[6] }), -drawdown_r10[6], 0.01);
});

const FIELD = `${SHARED}references/field/oude-korendijk.csv`;

test.skipIf(!existsSync(FIELD))(
  "Oude Korendijk's test gives the conductivity of Kruseman and de Ridder's data",
  LONG,
  () => {
    const [, ...rows] = readFileSync(FIELD, 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split(',').map(Number));
    const at = (far: number, column: number) => rows.filter(([own]) => own === far).map((row) => row[column]);
    const { values, rms } = fitted(
      {
        ...aquifer({ rate: -0.00912 }, [60_000]),
        domain: { shape: 'disc', center: [0, 0], radius: 10_000, thickness: 7 },
        probes: [30, 90].map((far) => ({ id: `${far}`, points: [[far, 0]] })),
        observations: [30, 90].map((far) => ({ of: `${far}`, times: at(far, 1), drawdowns: at(far, 2) })),
      },
      K,
      STORAGE,
    );
    expectClose(values[K], 7.649e-4, 0.02);
    expectClose(values[STORAGE], 2.541e-5, 0.03);
    expectClose(rms, 0.05, 0.02);
  },
);
