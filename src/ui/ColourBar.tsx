import { Lock, LockOpen } from 'lucide-react';
import { formatNumber } from '../io/format';
import { setView } from '../state/document';
import { useViewOption } from '../state/view';
import { colourStops } from '../view/colours';
import { barTicks, FIELDS, type Shading } from '../view/shading';
import { IconButton } from './inputs/buttons';

export function ColourBar({ shading }: { shading: Shading }) {
  const isLocked = useViewOption('range') !== undefined;
  const field = useViewOption('field');
  const stops = colourStops(useViewOption('colours'));
  const range = shading.isLogarithmic ? shading.range.map((decade) => 10 ** decade) : shading.range;
  return (
    <div className="colour-bar">
      <select
        aria-label="Colour by"
        value={field}
        onChange={({ target }) => setView({ field: target.value as typeof field, range: undefined })}
      >
        {Object.entries(FIELDS).map(([value, { name, unit }]) => (
          <option key={value} value={value}>{`${name} (${unit})`}</option>
        ))}
      </select>
      <div className="ramp" style={{ background: `linear-gradient(to right, ${stops.join()})` }}>
        {barTicks(shading, 4).map(({ value, at }) => (
          <span key={at} style={{ left: `${100 * at}%` }}>
            {formatNumber(value, 8)}
          </span>
        ))}
      </div>
      <IconButton
        icon={isLocked ? Lock : LockOpen}
        label="Lock the colour range"
        aria-pressed={isLocked}
        onClick={() => setView({ range: isLocked ? undefined : range })}
      />
    </div>
  );
}
