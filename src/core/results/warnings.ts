// Warns of parts of the scenario that had no effect, and of a mesh that passed its budget.
import { type Message, message, naming } from '../../scenario/messages';
import type { Scenario } from '../../scenario/schema';
import type { Material } from '../fem/material';
import type { Model } from '../model/model';
import type { Reach } from './solution';
import type { WaterBalance } from './waterBalance';

export function idleWarnings(
  model: Model,
  materials: Material[],
  { boundaries }: Pick<WaterBalance, 'boundaries'>,
  isNetwork: boolean,
): Message[] {
  const present = new Set([...new Set(materials)].flatMap(({ fractures }) => fractures.map(({ index }) => index)));
  const lost = model.fractures.filter(({ index }) => !present.has(index));
  const tiny = lost.filter(({ extent }) => extent < 10 * model.tolerance);
  // A set fills the domain's box, so it is no fault if some of it misses the domain itself.
  const outside = lost.filter(({ extent, path }) => extent >= 10 * model.tolerance && !path.startsWith('sets'));
  const idle = model.boundaries.filter(({ kind, id }) => kind === 'side' && boundaries[id].meanHead === null);
  const screens = model.wells.filter(({ to }) => to);
  return [
    ...naming('fractures', 'fractureOutside', outside),
    ...naming('fractures', 'fractureTooSmall', tiny),
    ...naming('boundaries', isNetwork ? 'boundaryUnreached' : 'boundaryCovered', idle),
    ...naming('wells', 'screenSharesRate', screens),
  ];
}

export function idleRivers({ rivers }: Scenario, reaches: Reach[]): Message[] {
  const present = new Set(reaches.map(({ of }) => of));
  return naming(
    'rivers',
    'riverOutside',
    rivers.filter(({ id }) => !present.has(id)),
  );
}

export function unusedConcentrations({ tracer, boundaries, rivers, wells }: Scenario): Message[] {
  const dosed = [...boundaries, ...rivers, ...wells].filter(({ concentration }) => concentration);
  return tracer ? [] : naming('tracer', 'concentrationUnused', dosed);
}

export const overBudget = (unknowns: number, budget: number | null): Message[] =>
  budget !== null && unknowns > budget ? [message('mesh.unknowns', 'overBudget', { unknowns, budget })] : [];
