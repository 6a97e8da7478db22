// The charts of many solves, of particles and of time, against values worked out here.
import Papa from 'papaparse';
import { PNG } from 'pngjs';
import { rangeOf } from '../../src/core/arrays';
import { travelTimes } from '../../src/core/particles/release';
import type { Result } from '../../src/core/results/solution';
import { headReader, readingsAt } from '../../src/core/results/timeline';
import type { TracerResult } from '../../src/core/results/tracerResult';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import type { Scenario } from '../../src/scenario/schema';
import { allFractures } from '../../src/scenario/sets/generate';
import { DAY } from '../../src/scenario/unitSizes';
import { runStudy } from '../../src/studies/run';
import { COLOUR_MAPS } from '../../src/view/colours';
import { type App, expect, test } from './app';
import { axesOf, expectHistogram, expectPath, numberIn, ringsOf } from './drawn';

const TINY = { mesh: { unknowns: 400 } };
const YEAR = 365.25 * DAY;
const DEGREE = Math.PI / 180;

const along = (degrees: number, radius: number) => [
  radius * Math.cos(degrees * DEGREE),
  radius * Math.sin(degrees * DEGREE),
];
const onDial = (degrees: number, radius: number) => along(-degrees, radius);
/** A plane's pole, in equal area. It points down and away from the dip, and north is up the page. */
const onNet = (dip: number, direction: number) => along(direction + 90, 100 * Math.sqrt(1 - Math.cos(dip * DEGREE)));
const near = (value: number, share = 1e-6) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value) + 1e-300));
const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));
const picture = (app: App, name: string) => app.page.getByRole('img', { name, exact: true });
const finished = (app: App) => expect(app.page.locator('.batch')).toHaveAttribute('data-batch', 'done');

async function saved<Row extends unknown[] = number[]>(app: App, name: string) {
  const save = () =>
    name === 'water budget' ? app.menu(/water budget/) : app.button(`Save the ${name} as CSV`).click();
  const csv = String(await app.saved(save));
  const [headings, ...rows] = Papa.parse<Row>(csv, { dynamicTyping: true, skipEmptyLines: true }).data;
  return { headings, rows };
}

async function sweeps(app: App) {
  await app.open('one-crack', { ...TINY, probes: [], view: { sweep: {} } });
  const scenario = await app.scenario();
  const [crack] = scenario.fractures;
  const flowWith = (changes: object) => solve({ ...scenario, fractures: [{ ...crack, ...changes }] }).result.flow;
  await finished(app);
  const turned = await saved(app, 'sweep');
  expect(turned.headings).toEqual(['Angle (°)', 'Flow (m³/s)']);
  const byAngle = Array.from({ length: 36 }, (_, k) => {
    const ends = [-1, 1].map((way) => along(5 * k, way * Math.hypot(22, 11)));
    return [5 * k, flowWith({ points: ends.map(([x, y]) => [50 + x, 30 + y]) })];
  });
  // The page rounds a turned crack's ends, which may change its mesh.
  expect(turned.rows).toEqual(byAngle.map(([angle, flow]) => [angle, near(flow, 2e-3)]));
  const dial = picture(app, 'Polar plot of the sweep');
  const radiusOf = await ringsOf(dial);
  await expectPath(
    dial.locator('path[fill-opacity]'),
    [0, 180].flatMap((half) => turned.rows.map(([angle, flow]) => onDial(angle + half, radiusOf(flow)))),
  );

  await app.page.getByRole('combobox', { name: 'Vary' }).selectOption('aperture');
  const plot = picture(app, 'Plot of the sweep');
  await expect(plot.locator('circle')).toHaveCount(25);
  const { headings, rows } = await saved(app, 'sweep');
  expect(headings).toEqual(['Aperture (m)', 'Flow (m³/s)']);
  const byAperture = rows.map(([aperture]) => [aperture, flowWith({ aperture })]);
  expect(rows).toEqual(byAperture.map(([aperture, flow]) => [aperture, near(flow)]));
  await expectPath(plot.locator('.series'), byAperture.map(await axesOf(plot, 'x')));
}

async function seeds(app: App, scenario: Scenario) {
  await app.menu('Many seeds', 'Charts');
  await finished(app);
  const runs = Array.from({ length: 30 }, (_, k) => solve({ ...scenario, seed: k + 1 }).result);
  const { headings, rows } = await saved(app, 'seeds');
  expect(headings).toEqual(['Seed', 'Flow (m³/s)', 'Percolates']);
  expect(rows).toEqual(runs.map(({ flow, network }, k) => [k + 1, near(flow), Number(network!.percolates)]));
  const flows = runs.flatMap(({ flow, network }) => (network!.percolates ? flow : [])).sort((a, b) => a - b);
  expect(flows.length).toBeLessThan(30);
  const words = await app.page.locator('.chart .aside').innerText();
  expect(words).toContain(`${flows.length} of 30 percolate (${Math.round(flows.length / 0.3)}%)`);
  expect(numberIn(/median flow is (.+) m³/.exec(words)![1])).toBe(rounded(flows[flows.length >> 1], 3));
  await expectHistogram(picture(app, 'Histogram of the flow'), flows);
}

async function rose(app: App, scenario: Scenario) {
  await app.menu('Orientations', 'Charts');
  const traces = allFractures(scenario).map(({ id, points }) => {
    const [[x0, y0], [x1, y1]] = points!;
    return { id, angle: (Math.atan2(y1 - y0, x1 - x0) / DEGREE + 360) % 180 };
  });
  const { rows } = await saved(app, 'orientations');
  expect(rows).toEqual(
    traces.map(({ id, angle }, k) => [
      k < 46 ? 'gentle' : 'steep',
      id,
      expect.closeTo(angle, 2),
      expect.closeTo((270 - angle) % 180, 2),
    ]),
  );
  await expect(app.page.locator('.chart .aside')).toContainText('gentle: 46 strike 070°steep: 36 strike 155°');
  const countsOf = (own: typeof traces) =>
    Array.from({ length: 18 }, (_, bin) => own.filter(({ angle }) => Math.floor(angle / 10) === bin).length);
  // The first set's petals are drawn last, over those of both sets together and of the empty group of listed fractures.
  const stacks = [traces.slice(0, 46), traces].map(countsOf);
  for (const [k, counts] of stacks.entries())
    await expectPath(
      picture(app, 'Rose diagram')
        .locator('path[fill]')
        .nth(2 - k),
      counts.flatMap((count, bin) => {
        const radius = 100 * Math.sqrt(count / Math.max(...stacks[1]));
        return [10 * bin, 10 * bin + 180].flatMap((from) => [[0, 0], onDial(from, radius), onDial(from + 10, radius)]);
      }),
    );
}

async function stereonet(app: App) {
  await app.open('three-discs', { ...TINY, view: { chart: 'orientations', streamlines: false } });
  const { fractures } = await app.scenario();
  const { rows } = await saved(app, 'orientations');
  expect(rows).toEqual(fractures.map(({ id, dip, dipDirection }) => ['listed', id, dip, dipDirection]));
  await expectPath(
    picture(app, 'Stereonet of the poles').locator('path[stroke]'),
    fractures.map(({ dip, dipDirection }) => onNet(dip!, dipDirection!)),
  );
}

/** A disc that cuts the whole block, with water only in it, as that is quick to solve. */
async function sweepOfPoles(app: App) {
  const disc = { id: 'disc', center: [50, 35, 30], radius: 90, dip: 20, dipDirection: 0, aperture: 1e-3 };
  const view = { sweep: {}, streamlines: false };
  await app.open('three-discs', { mesh: { unknowns: 100 }, method: { kind: 'network' }, fractures: [disc], view });
  const scenario = await app.scenario();
  await finished(app);
  const { headings, rows } = await saved(app, 'sweep');
  expect(headings).toEqual(['Dip (°)', 'Dip direction (°)', 'Flow (m³/s)']);
  expect(rows).toHaveLength(65);
  const [low, high] = rangeOf(rows.map(([, , flow]) => flow));
  const image = await picture(app, 'Stereonet of the sweep').locator('image').getAttribute('href');
  const { data, width } = PNG.sync.read(Buffer.from(image!.split(',')[1], 'base64'));
  const ramp = Array.from({ length: 101 }, (_, k) =>
    COLOUR_MAPS.viridis(k / 100)
      .match(/\w\w/g)!
      .map((hex) => Number.parseInt(hex, 16)),
  );
  for (const [dip, dipDirection, flow] of rows.filter((_, k) => k % 3 === 0)) {
    expect(flow).toEqual(near(solve({ ...scenario, fractures: [{ ...disc, dip, dipDirection }] }).result.flow));
    const [column, row] = onNet(dip, dipDirection).map((x) =>
      Math.min(width - 1, Math.floor((width * (x + 100)) / 200)),
    );
    const gaps = ramp.map((colour) =>
      Math.hypot(...colour.map((own, k) => own - data[4 * (row * width + column) + k])),
    );
    expect(gaps.indexOf(Math.min(...gaps)) / 100).toBeCloseTo((flow - low) / (high - low), 1);
  }
}

async function times(app: App, scenario: Scenario) {
  const solution = solve(scenario, { withTransport: true });
  const years = Array.from(travelTimes({ ...solution, transport: solution.transport! }, 1000), (time) => time / YEAR);
  const plot = picture(app, 'The distribution of travel times');
  await expect(plot).toContainText(`Travel time (years); the median is ${rounded(years[years.length >> 1], 3)} years`);
  expect((await saved(app, 'numbers')).rows).toEqual(years.map((time) => [near(time)]));
  await expectHistogram(plot, years);
}

async function budget(app: App, scenario: Scenario) {
  const { boundaries, boreholes } = solve(scenario).result;
  const [left, right] = [boundaries.left, boundaries.right].map(({ inflow, meanHead }) => [inflow, meanHead!]);
  const entries = Object.entries({ left, right, pump: [-1e-6, boreholes.pump.head!] });
  await app.button(/^More time/).click();
  await app.button(/^Water budget/).click();
  const lines = app.page.getByRole('table', { name: 'Water budget' }).locator('tbody tr');
  await expect(lines.locator('th')).toContainText([...entries.map(([name]) => name), 'other wells']);
  const apart = (inflow: number, share?: number) => (inflow > 0 ? [near(inflow, share), 0] : [0, near(-inflow, share)]);
  expect((await lines.locator('td').allTextContents()).map(numberIn)).toEqual([
    ...entries.flatMap(([, [inflow]]) => apart(inflow, 5e-3)),
    5e-7,
    0,
  ]);
  const heads = (await lines.locator('small').allTextContents()).map((text) => numberIn(text.split(' ')[1]));
  expect(heads).toEqual(entries.map(([, [, head]]) => expect.closeTo(head, 2)));
  expect((await saved(app, 'water budget')).rows).toEqual([
    ...entries.map(([name, values]) => [
      name === 'pump' ? 'borehole' : 'boundary',
      name,
      ...values.map((x) => near(x)),
      ...apart(values[0]),
    ]),
    ['wells', null, near(5e-7), null, null, null],
    ['sources', null, 0, null, null, null],
  ]);
}

async function breakthrough(app: App) {
  const tracer = { end: 20 * YEAR, particles: 2000, releases: [{ at: [20, 19], mass: 1 }] };
  const matrix = { conductivity: 1e-6, porosity: 0.2, dispersivity: [1, 0.1] };
  await app.open('one-crack', { ...TINY, matrix, tracer, view: { chart: 'breakthrough' } });
  const result = solve(await app.scenario()).result.tracer!;
  const curve = result.times.map((time, k) => [time, result.boundaries.right[k]]);
  const { firstArrival, peak, peakTime, recovery } = result.outlets.boundaries.right;
  await expect(app.page.getByRole('row', { name: /^right/ }).locator('td')).toHaveText([
    `${rounded(firstArrival! / DAY, 2)} days`,
    `${rounded(1000 * peak, 2)} mg/L`,
    `${rounded(peakTime! / DAY, 2)} days`,
    `${Math.round(100 * recovery)}%`,
  ]);
  const plot = picture(app, 'Breakthrough curves');
  await expect(plot.locator('.label')).toHaveText(['Concentration (mg/L)', 'Time (years)']);
  const pixelOf = await axesOf(plot);
  await expectPath(
    plot.locator('.series'),
    curve.map(([time, value]) => pixelOf([time / YEAR, 1000 * value])),
  );
  const { rows } = await saved(app, 'curves');
  expect(rows.map((row) => row.slice(0, 2))).toEqual(curve.map((point) => point.map((x) => near(x))));
}

async function diagnostic(app: App) {
  await app.open('pumping-test', { mesh: { unknowns: 1500 } });
  const { headings, rows } = await saved<[string, number, number]>(app, 'numbers');
  expect(headings).toEqual(['Series', 'Time (hours)', 'Drawdown at borehole (m)']);
  const plot = picture(app, 'Diagnostic plot');
  const pixelOf = await axesOf(plot, 'xy');
  const timeline = solve(await app.scenario()).timeline!;
  const level = headReader(timeline.layout, 'borehole');
  const drawdown = (time: number) => -level(readingsAt(timeline, time));
  const derivative = (time: number) => (drawdown(1.001 * time) - drawdown(time)) / Math.log(1.001);
  // The page takes its slope between neighbouring points.
  const curves = [
    ['drawdown', drawdown, 1e-6],
    ['derivative', derivative, 2e-3],
  ] as const;
  for (const [k, [name, valueAt, share]] of curves.entries()) {
    const points = rows.filter(([own]) => own === name).map(([, ...point]) => point);
    expect(points.length).toBeGreaterThan(50);
    expect(points).toEqual(points.map(([hours]) => [hours, near(valueAt(3600 * hours), share)]));
    await expectPath(plot.locator('.series').nth(k), points.map(pixelOf));
  }
}

test('the sweeps, seeds, orientations, times, budget and curves draw and save what is worked out here', {
  tag: '@long',
}, async ({ app }) => {
  await test.step('sweeps', () => sweeps(app));

  await app.open('joint-sets', TINY);
  const network = await app.scenario();
  await test.step('rose', () => rose(app, network));
  await test.step('seeds', () => seeds(app, network));
  await test.step('stereonet', () => stereonet(app));
  await test.step('sweep of poles', () => sweepOfPoles(app));

  const wells = [
    { id: 'pump', at: [80, 15], radius: 0.1, rate: -1e-6 },
    { id: 'soakaway', at: [20, 45], rate: 5e-7 },
  ];
  await app.open('one-crack', { ...TINY, wells, view: { chart: 'times' } });
  const pumped = await app.scenario();
  await test.step('travel times', () => times(app, pumped));
  await test.step('water budget', () => budget(app, pumped));

  await test.step('breakthrough', () => breakthrough(app));
  await test.step('diagnostic plot', () => diagnostic(app));
});

const recoveryIn = ({ tracer }: Result) => 100 * tracer!.outlets.boundaries.right.recovery;

/** Every sixth solve is made again here, and the plot is held to all of them. */
async function expectSweep(app: App, heading: string, valueOf: (result: Result) => number) {
  const scenario = await app.scenario();
  await finished(app);
  const { headings, rows } = await saved(app, 'sweep');
  expect(headings).toEqual(['Aperture (m)', heading]);
  expect(rows).toHaveLength(25);
  for (const [aperture, value] of rows.filter((_, k) => k % 6 === 0))
    expect(value).toEqual(
      near(valueOf(solve({ ...scenario, fractures: [{ ...scenario.fractures[0], aperture }] }).result)),
    );
  const plot = picture(app, 'Plot of the sweep');
  await expect(plot.locator('.label').first()).toHaveText(heading);
  await expectPath(plot.locator('.series'), rows.map(await axesOf(plot, 'x')));
}

async function band(app: App, { times: moments, boundaries, outlets }: TracerResult) {
  const { uncertainty } = outlets.boundaries.right;
  expect(Math.max(...uncertainty)).toBeGreaterThan(0.05 * outlets.boundaries.right.peak);
  const plot = picture(app, 'Breakthrough curves');
  await expect(plot.locator('.label')).toHaveText(['Concentration (mg/L)', 'Time (years)']);
  const pixelOf = await axesOf(plot);
  const edge = (way: number) =>
    moments.map((time, k) => pixelOf([time / YEAR, 1000 * Math.max(0, boundaries.right[k] + way * uncertainty[k])]));
  await expectPath(plot.locator('.band'), [...edge(1), ...edge(-1).reverse()]);
  const { headings, rows } = await saved(app, 'curves');
  expect(headings[2]).toBe('right uncertainty (kg/m3)');
  expect(rows.map((row) => row[2])).toEqual(uncertainty.map((own) => near(own)));
}

/** The key reads between the result's times, and gives a release of 1 kg to the nearest gram. */
async function massKey(app: App, { times: moments, mass }: TracerResult, moment: number) {
  const k = moments.findLastIndex((time) => time <= moment);
  const share = (moment - moments[k]) / (moments[k + 1] - moments[k]);
  const masses = [mass.fractures.crack, mass.matrix, mass.left, mass.decayed].map(
    (own) => own[k] + share * (own[k + 1] - own[k]),
  );
  const items = app.page.getByRole('list', { name: 'Where the tracer is' }).getByRole('listitem');
  await expect(items).toHaveText([
    /^In fractures .+ kg$/,
    /^In the rock .+ kg$/,
    /^Left the model .+ kg$/,
    /^Decayed .+ kg$/,
  ]);
  const shown = (await items.locator('b').allTextContents()).map((text) => numberIn(text.replace(/<| kg/g, '')));
  for (const [own, amount] of shown.entries()) expect(Math.abs(amount - masses[own])).toBeLessThan(1e-3);
  expect(shown.reduce((sum, amount) => sum + amount)).toBeCloseTo(1, 2);
}

async function seedsOfTracer(app: App) {
  const scenario = await app.scenario();
  await app.page.getByLabel('Watch over the seeds').selectOption('Recovery at right');
  const plot = picture(app, 'Histogram of the tracer');
  await expect(plot).toBeVisible();
  await finished(app);
  const { headings, rows } = await saved(app, 'seeds');
  expect(headings).toEqual(['Seed', 'Recovery at right (%)', 'Percolates']);
  expect(rows).toHaveLength(30);
  for (const [seed, share] of rows.filter((_, k) => k % 7 === 0))
    expect(share).toEqual(near(recoveryIn(solve({ ...scenario, seed }).result)));
  const shares = rows.map(([, share]) => share).sort((a, b) => a - b);
  expect(new Set(shares).size).toBeGreaterThan(10);
  const words = await app.page.locator('.chart .aside').innerText();
  expect(numberIn(/The median is (.+) %/.exec(words)![1])).toEqual(near((shares[14] + shares[15]) / 2, 5e-3));
  await expectHistogram(plot, shares);
}

async function lab(app: App) {
  await app.page.goto('about:blank');
  await app.page.goto(new URL('#lab=chen-2&variants=coupled&n=8,16', app.address).href);
  await expect(app.page.locator('[data-batch=done]')).toHaveText('2 of 2 solves');
  const runs = [8, 16].map((n) => runStudy('chen-2', 'coupled', n, false));
  const [coarse, fine] = runs.map(({ errors }) => Object.values(errors));
  const cells = await app.page.getByRole('table', { name: 'Errors and rates' }).locator('td').allTextContents();
  expect(cells.filter(Boolean).map(numberIn)).toEqual([
    8,
    ...coarse.map((error) => near(error, 5e-3)),
    16,
    ...fine.flatMap((error, k) => [near(error, 5e-3), expect.closeTo(Math.log2(coarse[k] / error), 2)]),
  ]);
  const csv = String(await app.saved(() => app.button('Save as CSV').click()));
  expect(Papa.parse(csv, { dynamicTyping: true, skipEmptyLines: true }).data).toEqual([
    ['study', 'variant', 'n', 'unknowns', ...Object.keys(runs[0].errors)],
    ...runs.map(({ n, unknowns, errors }) => [
      'chen-2',
      'coupled',
      n,
      unknowns,
      ...Object.values(errors).map((x) => near(x)),
    ]),
  ]);
}

test("what watches a level or a tracer, the tracer's band and key, and the lab's table show what is worked out here", {
  tag: '@long',
}, async ({ app }) => {
  const watching = (kind: string, id: string) => ({ parameter: 'aperture', quantity: { kind, id } });
  const wells = [{ id: 'pump', at: [80, 15], radius: 0.1, rate: -1e-6 }];
  await app.open('one-crack', { ...TINY, wells, view: { sweep: watching('well', 'pump') } });
  await test.step('sweep of a level', () =>
    expectSweep(app, 'Water level in pump (m)', ({ boreholes }) => boreholes.pump.head!));

  const tracer = { end: 20 * YEAR, halfLife: 10 * YEAR, particles: 200, releases: [{ at: [20, 19], mass: 1 }] };
  const spill = {
    mesh: { unknowns: 200 },
    tracer,
    matrix: { conductivity: 1e-6, porosity: 0.2, dispersivity: [1, 0.1] },
  };
  const moment = 3.3 * YEAR;
  await app.open('one-crack', {
    ...spill,
    view: { chart: 'breakthrough', moment, sweep: watching('recovery', 'right') },
  });
  const result = solve(await app.scenario()).result.tracer!;
  await test.step('sweep of a tracer', () => expectSweep(app, 'Recovery at right (%)', recoveryIn));
  await test.step('band', () => band(app, result));
  await test.step('mass key', () => massKey(app, result, moment));

  const sets = [{ ...galleryScenario('joint-sets').sets[0], count: 4 }];
  await app.open('one-crack', { ...spill, sets });
  await app.menu('Many seeds', 'Charts');
  await test.step('seeds of a tracer', () => seedsOfTracer(app));
  await test.step('lab', () => lab(app));
});
