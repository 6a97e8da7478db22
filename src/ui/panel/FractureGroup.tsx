// The editor of several fractures at once.
import { Copy, Eye, EyeOff, Trash2 } from 'lucide-react';
import { conductivityAlong } from '../../scenario/defaults';
import type { Fracture } from '../../scenario/schema';
import { duplicateGroup, removeGroup, toggleGroupHidden, updateGroup } from '../../state/group';
import { IconButton } from '../inputs/buttons';
import { NumberField } from '../inputs/fields';
import { FillChips } from './FillChips';
import { CONDUCTIVITY_RANGE } from './RockFields';

export function FractureGroup({ fractures }: { fractures: Fracture[] }) {
  const [first] = fractures;
  const isShared = (key: keyof Fracture) => fractures.every((fracture) => fracture[key] === first[key]);
  const field = (key: 'aperture' | 'conductivity' | 'porosity', whenEmpty: string) => ({
    value: isShared(key) ? first[key] : undefined,
    placeholder: isShared(key) ? whenEmpty : 'several',
    onChange: (value: number) => updateGroup(() => ({ [key]: value })),
    onClear: key === 'aperture' ? undefined : () => updateGroup(() => ({ [key]: undefined })),
  });
  const areHidden = fractures.every(({ hidden }) => hidden);
  return (
    <div className="group" role="group" aria-label="Selected fractures">
      <div className="item-row">
        <b>{`${fractures.length.toLocaleString('en')} selected`}</b>
        <IconButton
          icon={areHidden ? EyeOff : Eye}
          label={`${areHidden ? 'Show' : 'Hide'} them`}
          onClick={toggleGroupHidden}
        />
        <IconButton icon={Copy} label="Duplicate them" onClick={duplicateGroup} />
        <IconButton icon={Trash2} label="Delete them" onClick={removeGroup} />
      </div>
      <div className="item-body">
        <FillChips fractures={fractures} onPick={(values) => updateGroup(() => values)} />
        <NumberField
          label="Aperture"
          hint="Given to each of them."
          unit="length"
          range={{ min: 1e-6, max: fractures.some(({ conductivity }) => conductivity === undefined) ? 0.01 : 10 }}
          fallback={first.aperture}
          {...field('aperture', '')}
        />
        <NumberField
          label="Conductivity"
          hint="Of the fill; empty it for open cracks."
          unit="conductivity"
          range={CONDUCTIVITY_RANGE}
          fallback={conductivityAlong(first)}
          {...field('conductivity', 'open cracks')}
        />
        <NumberField label="Porosity" hint="The open share of the fill." {...field('porosity', '1')} />
      </div>
    </div>
  );
}
