// Draws a 2D field's colours as shapes, so that a figure is sharp at any size.
import { useId, useMemo } from 'react';
import { useViewOption } from '../../state/view';
import { COLOUR_MAPS, INK, SYSTEM_COLOURS } from '../colours';
import { NO_VALUE } from '../../io/isolines';
import type { Shown, ShownProps } from '../shown';
import { isolines, type Line } from '../../io/isolines';
import { pathThrough, toPixels } from './pixelLines';

const BANDS = 96;

interface Band {
  loops: Line[];
  fill: string;
}

/** Outlines all the rock in which a field is above zero. */
const wherePositive = ({ picture }: Shown, values: Float32Array): Line[] =>
  isolines(picture.rock, values, { first: 0, step: 1, count: 1 }, { isClosed: true })[0];

/** Each band is laid over the one below. */
function fieldBands(shown: Shown, colours: keyof typeof COLOUR_MAPS): Band[] {
  const { picture, shading } = shown;
  const step = 1 / BANDS;
  const aboveFirst = shading.rock.map((share) => Math.max(share, step / 2));
  const bands = isolines(picture.rock, aboveFirst, { first: 0, step, count: BANDS }, { isClosed: true });
  return [
    ...bands.map((loops, band) => ({ loops, fill: COLOUR_MAPS[shading.colours ?? colours]((band + 0.5) / BANDS) })),
    {
      loops: wherePositive(
        shown,
        shading.rock.map((share) => (share === NO_VALUE ? 1 : -1e-6)),
      ),
      fill: INK.noValue,
    },
  ];
}

export function Bands({ projection, shown }: ShownProps) {
  const colours = useViewOption('colours');
  const clip = useId();
  const { picture, systems, scenario } = shown;
  const bands = useMemo(() => {
    const wet =
      systems?.regions.map((loops, k): Band => ({ loops, fill: SYSTEM_COLOURS[k % SYSTEM_COLOURS.length] })) ??
      fieldBands(shown, colours);
    const suction = picture.waterTable && Float32Array.from(picture.waterTable.pressure, (pressure) => -pressure);
    return { wet, dry: suction ? wherePositive(shown, suction) : [] };
  }, [shown, picture, systems, colours]);
  const pathOf = (loops: Line[]) => pathThrough(loops.map((loop) => toPixels(projection, picture.origin, loop, 2)));
  // The systems are found on a grid, which reaches beyond the outline.
  const ofSystems = systems && {
    clipPath: `url(#${clip})`,
    stroke: INK.casing,
    strokeWidth: 2.5,
    'data-systems': true,
  };
  return (
    <>
      {systems && (
        <clipPath id={clip}>
          <path d={projection.outline(scenario.domain)} />
        </clipPath>
      )}
      <g {...ofSystems}>
        {systems && <path d={projection.outline(scenario.domain)} fill={INK.noValue} stroke="none" />}
        {bands.wet.map(
          ({ loops, fill }, index) => loops.length > 0 && <path key={index} d={pathOf(loops)} fill={fill} />,
        )}
      </g>
      {bands.dry.length > 0 && <path data-dry d={pathOf(bands.dry)} fill={INK.dry} />}
    </>
  );
}
