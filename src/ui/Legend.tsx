import { Lock, LockOpen } from 'lucide-react';
import { formatNumber } from '../io/format';
import { setView } from '../state/document';
import { useViewOption } from '../state/view';
import { colourStops } from '../view/colours';
import type { Shown } from '../view/scene/Scene';
import { barTicks, fieldsOf } from '../view/shading';
import { IconButton } from './inputs/buttons';

export function ColourBar({ shading, picture }: Shown) {
  const isLocked = useViewOption('range') !== undefined;
  const field = useViewOption('field');
  const colours = useViewOption('colours');
  const stops = colourStops(shading.colours ?? colours);
  const fields = fieldsOf(picture);
  const range = shading.isLogarithmic ? shading.range.map((decade) => 10 ** decade) : shading.range;
  return (
    <div className="colour-bar">
      <select
        aria-label="Colour by"
        value={fields[field] ? field : 'head'}
        onChange={({ target }) => setView({ field: target.value as typeof field, range: undefined })}
      >
        {Object.entries(fields).map(
          ([value, about]) =>
            about && (
              <option key={value} value={value}>
                {about.unit ? `${about.name} (${about.unit})` : about.name}
              </option>
            ),
        )}
      </select>
      <div className="ramp" style={{ background: `linear-gradient(to right, ${stops.join()})` }}>
        {barTicks(shading, range.some((end) => Math.abs(end) >= 1000) ? 2 : 4).map(({ value, at }) => (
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
