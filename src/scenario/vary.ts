// How a sweep or a control names its number in a link, and the range over which it varies that number.
import { clamp } from '../geometry/vector';
import { meanConductivity } from './defaults';
import type { Range, UnitKind } from './description';
import { keysOf } from './fieldTree';
import { takes } from './methods';
import { type Parameter, parameterAt, withoutItem } from './parameters';
import { attitudeOfFracture, domainFrame, tilted } from './pose';
import type { Scenario } from './schema';
import { SWEEP_NAMES } from './view';

/** `parameter` is a short name, or a path without the item's index. `of` is the item's id. */
export interface Reference {
  parameter: string;
  of?: string;
}

/** Each short name stands for the first of its paths that the item has. Released links use them, so they must stay. */
const ALIASES: Record<string, string[] | undefined> = {
  ...Object.fromEntries(SWEEP_NAMES.map((name) => [name, [`fractures.${name}`, `sets.${name}`]])),
  count: ['sets.count', 'sets.intensity'],
  exchange: ['fractures.exchange'],
  forchheimer: ['fractures.forchheimer'],
  rock: ['matrix.conductivity'],
  storage: ['matrix.specificStorage'],
  diffusion: ['matrix.diffusion'],
  boundary: ['boundaries.rate', 'boundaries.inflow', 'boundaries.head'],
  rate: ['wells.rate', 'wells.head'],
  skin: ['wells.skin'],
  diameter: ['pipes.diameter'],
  sinkhole: ['pipes.inflow'],
  unknowns: ['mesh.unknowns'],
};

const pathsOf = (name: string): string[] => (Object.hasOwn(ALIASES, name) && ALIASES[name]) || [name];

/** Whether a name is that of a number in this part of a scenario, such as `wells` or `matrix`. */
export const belongsTo = (name: string, key: string): boolean => pathsOf(name).some((path) => keysOf(path)[0] === key);

export const referenceTo = ({ path, of }: Parameter): Reference => ({
  parameter: withoutItem(path),
  ...(of && { of }),
});

/** A sweep stores a number's short name where it has one, so that earlier releases can open the link too. */
export const sweepNameOf = ({ path }: Parameter): string =>
  SWEEP_NAMES.find((name) => pathsOf(name).includes(withoutItem(path))) ?? withoutItem(path);

/** Null if the scenario has no such item, or the item has no such number. */
export function parameterFor(scenario: Scenario, { parameter, of }: Reference): Parameter | null {
  const found = pathsOf(parameter).flatMap((path) => {
    const [key] = keysOf(path);
    const items: unknown = scenario[key as keyof Scenario];
    const index = Array.isArray(items) ? `[${items.findIndex(({ id }) => id === of)}]` : '';
    return parameterAt(scenario, path.replace(key, key + index)) ?? [];
  });
  return found.find(({ given, value }) => (given ?? value) !== undefined) ?? found.at(0) ?? null;
}

/** A setting is one number or, for an orientation in 3D, the dip and the dip direction. */
export type Setting = number[];

/** A knob is what a sweep turns: a parameter, or the two angles of a plane together. */
export interface Knob {
  parameter: Parameter;
  isOrientation: boolean;
  value: Setting;
  /** Gives the changes to the scenario that make this setting. */
  at(setting: Setting): Partial<Scenario>;
}

function attitudeKnob({ fractures, sets }: Scenario, path: string): Pick<Knob, 'value' | 'at'> {
  const [list, place] = keysOf(path);
  const index = Number(place);
  if (list === 'sets') {
    const { dip = 0, dipDirection = 0, kappa = 0 } = sets[index].orientation ?? {};
    const turnedTo = (to: Setting) => ({ ...sets[index], orientation: { dip: to[0], dipDirection: to[1], kappa } });
    return { value: [dip, dipDirection], at: (to) => ({ sets: sets.with(index, turnedTo(to)) }) };
  }
  const fracture = fractures[index];
  const { dip, dipDirection } = attitudeOfFracture(fracture);
  const turnedTo = (to: Setting) => ({ ...fracture, ...tilted(fracture, { dip: to[0], dipDirection: to[1] }) });
  return { value: [dip, dipDirection], at: (to) => ({ fractures: fractures.with(index, turnedTo(to)) }) };
}

/** Null if the scenario has no such number. */
export function knobOf(scenario: Scenario, of: string | undefined, name: string): Knob | null {
  const parameter = parameterFor(scenario, { parameter: name, of });
  if (!parameter) return null;
  const { path, value, scale, applies } = parameter;
  const isOrientation = path.endsWith('.orientation');
  if (isOrientation && !applies) return { parameter, isOrientation, ...attitudeKnob(scenario, path) };
  if (value === undefined) return null;
  const at = ([to]: Setting) => parameter.set(scale === 'whole' ? Math.round(to) : to);
  return { parameter, isOrientation, value: [value], at };
}

/** Gives the difference between the highest and the lowest fixed head, or a tenth of the domain's width if there is none. */
export function headDropOf({ boundaries, domain }: Scenario): number {
  const heads = boundaries.flatMap(({ head }) => (typeof head === 'number' ? head : []));
  return (heads.length > 0 && Math.max(...heads) - Math.min(...heads)) || domainFrame(domain).width / 10;
}

/** Gives a size that would matter in this scenario, for a number that is now 0. The sizes are our own heuristic. */
function typicalSize(scenario: Scenario, unit: UnitKind): number {
  const { matrix, domain, time, tracer } = scenario;
  const { width, dimension } = domainFrame(domain);
  const flux = (meanConductivity(matrix.conductivity) * headDropOf(scenario)) / width;
  const sizes: Partial<Record<UnitKind, number>> = {
    length: width / 100,
    duration: (time ?? tracer)?.end,
    conductivity: meanConductivity(matrix.conductivity),
    inflow: flux,
    speed: flux,
    perSecond: flux / width,
    rate: flux * width * (dimension === 3 ? width : (domain.thickness ?? 1)),
  };
  return Number((sizes[unit] ?? 1).toPrecision(1));
}

export const isWellRate = ({ path }: Parameter): boolean => withoutItem(path) === 'wells.rate';

/** Gives the range about a parameter's value that a sweep covers, and that a slider covers if it has none of its own. */
export function rangeAround(scenario: Scenario, parameter: Parameter): Range {
  const { path, value = 0, scale, range, reach = 0, unit, allowed: [least, most] = [-Infinity, Infinity] } = parameter;
  const frame = domainFrame(scenario.domain);
  const within = (...ends: number[]) => ({
    min: clamp(Math.min(...ends), least, most),
    max: clamp(Math.max(...ends), least, most),
  });
  const linear = (...ends: number[]) => {
    const { min, max } = within(...ends);
    return { min, max, step: scale === 'whole' ? 1 : 10 ** Math.floor(Math.log10((max - min) / 40)) };
  };
  if (range && (range.step || value === 0)) return range;
  if (scale === 'level') return linear(value - headDropOf(scenario), value + headDropOf(scenario));
  if (scale === 'whole') return linear(0, Math.max(2 * value, frame.dimension === 2 ? 300 : 24));
  if (scale === 'coordinate') {
    const last = keysOf(path).at(-1)!;
    const axis = Math.max('xyz'.indexOf(last), '012'.indexOf(last));
    const margin = frame.size[axis] / 2;
    // The domain's own corners must be free to move outward.
    return path.startsWith('domain')
      ? linear(value - margin, value + margin)
      : linear(frame.min[axis], frame.max[axis]);
  }
  // An idle well is likelier to be pumped than injected into.
  if (isWellRate(parameter) && value === 0) return linear(-typicalSize(scenario, unit), 0);
  if (scale === 'proportional' || value <= 0) return linear(0, 2 * value || typicalSize(scenario, unit));
  // A fracture's conductivity runs from a barrier's to a conduit's, and its size up to the whole domain's.
  const K = meanConductivity(scenario.matrix.conductivity);
  switch (withoutItem(path)) {
    case 'fractures.conductivity':
    case 'sets.conductivity':
      return within(K * 1e-8, K * 1e8, value);
    case 'fractures.size':
      return within(frame.width / 20, frame.diagonal);
    case 'sets.size':
      return within(value / 3, value * 2);
    default: {
      const factor = Math.max(30, Math.round(Math.exp(reach)));
      return within(value / factor, value * factor);
    }
  }
}

/** Gives the rock alone. The network method has no rock, so it gives way to the default. */
export const withoutFractures = ({ method, ...scenario }: Scenario): Scenario => ({
  ...scenario,
  ...(takes({ method }, 'rock') && method && { method }),
  fractures: [],
  sets: [],
});

/** Gives the flow alone, for work that takes many solves and reads nothing of the tracer. */
export const withoutTracer = ({
  tracer: _tracer,
  isochrones: _isochrones,
  observations,
  ...scenario
}: Scenario): Scenario => {
  const levels = observations?.filter(({ concentrations }) => !concentrations) ?? [];
  return levels.length > 0 ? { ...scenario, observations: levels } : scenario;
};
