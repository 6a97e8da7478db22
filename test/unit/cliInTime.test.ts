import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import forms from '../data/time-closed-forms.json';
import { expectClose, unitBox } from '../support/cases';
import { fissure, scratchFile } from '../support/cli';
import { aquifer } from '../support/inTime';

const { t, drawdown_well } = forms.papadopulosCooper;
const scenario = {
  ...aquifer({ rate: -1e-4, radius: 0.1, casingRadius: 0.1 }, t),
  observations: [{ of: 'well', times: t, drawdowns: drawdown_well }],
  mesh: { unknowns: 1000 },
};
const fileOf = (input: object) => scratchFile('scenario.json', JSON.stringify(input));

test('solve prints a history, and writes its curves and a series in a new folder', () => {
  const file = fileOf(scenario);
  const beside = (name: string) => join(dirname(file), 'new/folder', name);
  const { history } = JSON.parse(
    fissure('solve', file, '--json', '--curves', beside('curves.csv'), '--pvd', beside('a&b.pvd')).stdout,
  );
  expect(history.times).toEqual(t);
  const [header, ...rows] = readFileSync(beside('curves.csv'), 'utf8').trim().split('\r\n');
  expect(header).toMatch(
    /^time \(s\),p 1 head \(m\),p 2 head \(m\),well level \(m\),well rate .*,from storage \(m3\/s\)$/,
  );
  expect(rows.map((row) => Number(row.split(',')[3]))).toEqual(history.boreholes.well.head);
  const frames = [...readFileSync(beside('a&b.pvd'), 'utf8').matchAll(/timestep="(.*?)" file="a&#38;b(.*?)"/g)];
  expect(frames.map(([, time]) => Number(time))).toEqual(t);
  expect(new Set(frames.map(([, , ending]) => readFileSync(beside(`a&b${ending}`), 'utf8'))).size).toBe(t.length);
  expect(fissure('solve', file).stdout).toMatch(/for the end[^]*Water level in well[^]*\(from storage\)/);
});

test('curves need time, and a fit needs something to vary', () => {
  expect(fissure('solve', fileOf(unitBox(2)), '--curves', scratchFile('curves.csv'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--curves: '),
  });
  expect(fissure('fit', fileOf(scenario))).toMatchObject({ status: 2, stderr: expect.stringContaining('--vary: ') });
});

test('fit prints its values, and writes the fitted scenario', () => {
  const file = fileOf({ ...scenario, matrix: { ...scenario.matrix, conductivity: 4e-4 } });
  const out = scratchFile('fitted.json');
  const { status, stdout } = fissure('fit', file, '--vary', 'matrix.conductivity', '--json', '--out', out);
  const { values, rms } = JSON.parse(stdout);
  expect(status).toBe(0);
  expectClose(values['matrix.conductivity'], 1e-4, 0.02);
  expect(rms).toBeLessThan(0.01);
  expect(JSON.parse(readFileSync(out, 'utf8')).matrix.conductivity).toBe(values['matrix.conductivity']);
});
