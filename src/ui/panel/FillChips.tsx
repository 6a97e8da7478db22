import { FRACTURE_FILLS, isMadeOf } from '../../scenario/materials';
import type { Fracture } from '../../scenario/schema';
import { Chips } from '../inputs/buttons';

/** A fill is lit if all these fractures have it. */
export function FillChips({
  fractures,
  onPick,
}: {
  fractures: Fracture[];
  onPick: (values: Partial<Fracture>) => void;
}) {
  return (
    <Chips
      label="Fill"
      options={FRACTURE_FILLS.map(({ name, values }) => [values, name] as const)}
      isOn={(values) => fractures.every((fracture) => isMadeOf(fracture, values))}
      onPick={onPick}
    />
  );
}
