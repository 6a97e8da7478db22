// The usual field tests, as scenarios made from the few numbers on a field sheet. Each is a confined layer that starts at rest, with
// a head of 0. Its rock is only a first guess, of the size that the sheet suggests, and is meant to be fitted.
import { GRAVITY, WATER_DENSITY } from '../defaults';
import type { UnitKind } from '../description';
import { parseScenario } from '../parse';
import { roughly } from '../pose';
import type { Scenario, ScenarioInput } from '../schema';
import { DAY, MPA } from '../unitSizes';

interface SheetEntry {
  label: string;
  unit: UnitKind;
  value: number;
  hint?: string;
  /** Only a slug may be negative. */
  isSigned?: boolean;
}

interface FieldTest<Key extends string = string> {
  name: string;
  about: string;
  sheet: Record<Key, SheetEntry>;
  build(numbers: Record<Key, number>): Omit<ScenarioInput, 'version' | 'boundaries'>;
}

const fieldTest = <Key extends string>(test: FieldTest<Key>): FieldTest => test;
const length = (label: string, value: number, hint?: string): SheetEntry => ({ label, unit: 'length', value, hint });
const duration = (value: number, label = 'Duration'): SheetEntry => ({ label, unit: 'duration', value });
const pumping = (value: number): SheetEntry => ({ label: 'Pumping rate', unit: 'rate', value });

const layer = (radius: number, thickness: number) => ({ shape: 'disc' as const, center: [0, 0], radius, thickness });
const zoomedIn = (zoom: number) => ({ azimuth: 0, elevation: 90, zoom: Math.min(zoom, 1e4), pan: [0, 0] });

/** A Lugeon test holds these shares of its highest pressure in turn (Houlsby, 1976). */
const PRESSURE_STEPS = [0.4, 0.7, 1, 0.7, 0.4];

const pumpingTest = fieldTest({
  name: 'Pumping test',
  about: 'Drawdown at a piezometer',
  sheet: {
    rate: pumping(0.01),
    thickness: length('Aquifer’s thickness', 10),
    distance: length('Distance to the piezometer', 30),
    radius: length('Well’s radius', 0.1),
    end: duration(DAY),
  },
  build({ rate, thickness, distance, radius, end }) {
    const reach = Math.max(5000, 50 * distance);
    return {
      domain: layer(reach, thickness),
      matrix: { conductivity: roughly(rate / 2 / thickness), specificStorage: roughly(5e-4 / thickness) },
      wells: [{ id: 'well', at: [0, 0], radius, rate: -rate }],
      probes: [{ id: 'piezometer', points: [[distance, 0]] }],
      time: { end },
      view: { chart: 'diagnostic', textbook: true, camera: zoomedIn(reach / (3 * distance)), units: { flow: 'L/s' } },
    };
  },
});

const slugTest = fieldTest({
  name: 'Slug test',
  about: 'A raised level falls back',
  sheet: {
    slug: { ...length('Initial rise', 1, 'Negative if water is taken out.'), isSigned: true },
    casingRadius: length('Casing’s radius', 0.025, 'Where the level moves.'),
    radius: length('Screen’s radius', 0.05, 'Of the hole, with any gravel pack.'),
    thickness: length('Screen’s length', 3),
    end: duration(1800),
  },
  build: ({ slug, casingRadius, radius, thickness, end }) => ({
    domain: layer(5000 * Math.max(radius, casingRadius), thickness),
    matrix: { conductivity: roughly((10 * casingRadius ** 2) / end / thickness), specificStorage: 1e-5 },
    wells: [{ id: 'well', at: [0, 0], radius, casingRadius, slug }],
    time: { end },
    view: { chart: 'hydrograph', timeAxis: 'logarithmic', textbook: true, camera: zoomedIn(60), moment: end / 20 },
  }),
});

const packerTest = fieldTest({
  name: 'Packer test',
  about: 'Five steps of pressure, in Lugeons',
  sheet: {
    thickness: length('Interval’s length', 3, 'Between the packers.'),
    radius: length('Hole’s radius', 0.038),
    pressure: { label: 'Highest pressure', unit: 'stress', value: MPA, hint: 'Above that of the water at rest.' },
    step: duration(600, 'Each step lasts'),
  },
  build({ thickness, radius, pressure, step }) {
    const headAt = (share: number) => Number(((share * pressure) / (WATER_DENSITY * GRAVITY)).toPrecision(5));
    const steps = PRESSURE_STEPS.map((share, k) => [k * step, headAt(share)]);
    return {
      domain: layer(Math.max(250, 2000 * radius), thickness),
      matrix: { conductivity: 3e-7, specificStorage: 3e-6 },
      wells: [{ id: 'interval', at: [0, 0], radius, head: { steps } }],
      time: { end: steps.length * step },
      view: { chart: 'packer', timeAxis: 'linear', camera: zoomedIn(15), moment: 3 * step, units: { flow: 'L/min' } },
    };
  },
});

const tracerTest = fieldTest({
  name: 'Tracer test',
  about: 'A dye drawn to a pump',
  sheet: {
    rate: pumping(0.002),
    thickness: length('Aquifer’s thickness', 10),
    distance: length('Distance to the injection', 20),
    mass: { label: 'Mass of tracer', unit: 'mass', value: 0.1 },
    end: duration(864_000),
  },
  build({ rate, thickness, distance, mass, end }) {
    // With this porosity, the tracer arrives a quarter of the way through the test.
    const porosity = Math.min(0.4, roughly((rate * end) / (4 * Math.PI * distance ** 2 * thickness)));
    return {
      domain: layer(8 * distance, thickness),
      matrix: { conductivity: roughly(rate / thickness), porosity, dispersivity: roughly(distance / 10) },
      wells: [{ id: 'pump', at: [0, 0], radius: Math.min(0.1, distance / 50), rate: -rate }],
      tracer: { end, releases: [{ at: [distance, 0], mass }] },
      view: { chart: 'breakthrough', camera: zoomedIn(4), moment: end / 10, units: { flow: 'L/s' } },
    };
  },
});

export const FIELD_TESTS = { pumping: pumpingTest, slug: slugTest, packer: packerTest, tracer: tracerTest };
export type FieldTestName = keyof typeof FIELD_TESTS;

/** A number that is not given takes the sheet's usual value. Throws an InputError if the numbers do not suit each other. */
export function fieldTestScenario(name: FieldTestName, given: Record<string, number> = {}): Scenario {
  const test = FIELD_TESTS[name];
  const usual = Object.fromEntries(Object.entries(test.sheet).map(([key, { value }]) => [key, value]));
  return parseScenario({
    version: 1,
    title: test.name,
    notes: 'The rock is only a guess until it is fitted to measurements.',
    boundaries: [{ id: 'far away', on: 'all', head: 0 }],
    ...test.build({ ...usual, ...given }),
  });
}
