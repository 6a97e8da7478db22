// What an exercise's controls act on, and how far they let it go.
import { DEFAULT_STORAGE, DEFAULT_UNKNOWNS } from './defaults';
import type { Control } from './exercise';
import type { Collections, Scenario } from './schema';
import { knobOf, type Setting } from './vary';

type Kind = keyof Collections;
export type Limits = Pick<Control, 'min' | 'max'>;

/** The lists that are searched, in this order, for the id that a control is `of`. */
const OWNERS: Partial<Record<Control['parameter'], Kind[]>> = {
  orientation: ['fractures', 'sets'],
  size: ['fractures'],
  aperture: ['fractures'],
  conductivity: ['fractures'],
  exchange: ['fractures'],
  forchheimer: ['fractures'],
  count: ['sets'],
  boundary: ['boundaries'],
  rate: ['wells'],
  skin: ['wells'],
  diameter: ['pipes'],
  sinkhole: ['pipes'],
};

const ownerOf = ({ parameter, of }: Control, scenario: Scenario): Kind | undefined =>
  OWNERS[parameter]?.find((kind) => scenario[kind].some(({ id }) => id === of));

/** Whether the scenario lacks what the control would change. */
export function isIdle(control: Control, scenario: Scenario): boolean {
  if (control.parameter === 'storage') return !scenario.time;
  return control.parameter in OWNERS && !ownerOf(control, scenario);
}

/** Once an item of this scenario is renamed, or with null removed. */
export const controlsAfter = (controls: Control[], scenario: Scenario, kind: Kind, id: string, newId: string | null) =>
  controls.flatMap((control): Control | Control[] => {
    if (control.of !== id || ownerOf(control, scenario) !== kind) return control;
    return newId === null ? [] : { ...control, of: newId };
  });

/** The number that the limits apply to, as its field shows it. Undefined where it is not one number. */
export function valueOf({ parameter, of = '' }: Control, scenario: Scenario): number | undefined {
  const named = <Item extends { id: string }>(items: Item[]) => items.find(({ id }) => id === of);
  const { matrix, mesh } = scenario;
  const [fracture, set, side] = [named(scenario.fractures), named(scenario.sets), named(scenario.boundaries)];
  const [well, pipe] = [named(scenario.wells), named(scenario.pipes)];
  const knob = (name: Parameters<typeof knobOf>[2]) => () => knobOf(scenario, of, name)?.value[0];
  const readers: Record<Control['parameter'], (() => unknown) | null> = {
    orientation: knob('orientation'),
    size: knob('size'),
    aperture: knob('aperture'),
    conductivity: knob('conductivity'),
    exchange: () => fracture?.exchange,
    forchheimer: () => fracture?.forchheimer ?? 0,
    count: () => set?.count ?? set?.intensity,
    rock: () => matrix.conductivity,
    storage: () => matrix.specificStorage ?? DEFAULT_STORAGE.rock,
    diffusion: () => matrix.diffusion ?? 0,
    boundary: () => side?.rate ?? side?.inflow ?? side?.head,
    rate: () => (typeof well?.rate === 'number' ? Math.abs(well.rate) : well?.head),
    skin: () => well?.skin ?? 0,
    diameter: () => pipe?.diameter,
    sinkhole: () => pipe?.inflow ?? 0,
    unknowns: () => mesh?.unknowns ?? DEFAULT_UNKNOWNS,
    seed: null,
    drag: null,
  };
  const value = readers[parameter]?.();
  return typeof value === 'number' ? value : undefined;
}

/** The nearest setting that the limits allow. They limit its first number; a line's angle repeats after half a turn. */
export function withinLimits([first, ...rest]: Setting, limits: Limits, isLineAngle: boolean): Setting {
  const { min = -Infinity, max = Infinity } = limits;
  const wraps = isLineAngle && Number.isFinite(max - min);
  const nearest = wraps ? first + 180 * Math.round(((min + max) / 2 - first) / 180) : first;
  if (nearest >= min && nearest <= max) return [first, ...rest];
  const end = nearest < min ? min : max;
  return [wraps ? end - 180 * Math.floor(end / 180) : end, ...rest];
}
