import { scaleLinear } from 'd3-scale';
import { useMemo } from 'react';
import { poleSpline } from '../../experiments/poleSpline';
import { clamp } from '../../geometry/vector';
import { readable } from '../../io/readable';
import { Ramp } from '../Legend';
import { tidy } from '../../scenario/pose';
import type { Setting } from '../../scenario/vary';
import { COLOUR_MAPS, INK, SERIES_COLOURS } from '../../view/colours';
import { Plot } from '../charts/Plot';
import { attitudeAt, dragOnDrawing, polar, poleOf, RADIUS, Round } from './round';
import { angleBetween, poleAt, type Sample } from './settings';

type Range = [number, number];

export interface PlotProps {
  samples: Sample[];
  /** This is the scale's range, which may be wider than that of the samples. */
  range: Range;
  current: Setting;
  /** These samples are as good as the best. */
  near: Sample[];
  /** At these settings no tracer arrives by the end, so there is no time to draw. */
  never: Setting[];
  onSet: (setting: Setting) => void;
}

function Crosses({ places }: { places: number[][] }) {
  if (places.length === 0) return null;
  const d = places.map(([x, y]) => `M${x - 3} ${y - 3}l6 6m0 -6l-6 6`).join('');
  return (
    <g className="never" strokeLinecap="round">
      <path d={d} stroke={INK.casing} strokeWidth={4} />
      <path d={d} stroke={INK.barrier} strokeWidth={1.5} />
    </g>
  );
}

function Dots({ places }: { places: number[][] }) {
  return places.map(([x, y], index) => (
    <circle key={index} cx={x} cy={y} r={3.2} fill={INK.casing} stroke={INK.barrier} />
  ));
}

/** The least value sits on this ring rather than at the centre, or a small effect would be invisible. */
const INNER = 0.3;

/** Gives round values within the range. */
function ticksOf([low, high]: Range, count: number): { value: number; at: number }[] {
  if (!(low <= high)) return [];
  if (!(high - low > 1e-9 * Math.abs(high))) return [{ value: Number(low.toPrecision(4)), at: 1 }];
  const scale = scaleLinear([low, high], [0, 1]);
  const ticks = scale.ticks(count);
  return (ticks.length > 1 ? ticks : scale.ticks(2 * count)).map((value) => ({ value, at: scale(value) }));
}

export function PolarPlot({ samples, range, current: [angle], near, never, onSet }: PlotProps) {
  const [low, high] = range;
  const radiusOf = (value: number) =>
    RADIUS * (high - low > 1e-9 * Math.abs(high) ? INNER + ((1 - INNER) * (value - low)) / (high - low) : 1);
  const sorted = [...samples, ...never.map((setting) => ({ setting, value: Infinity }))].sort(
    (a, b) => a.setting[0] - b.setting[0],
  );
  // The outline goes by way of the centre where nothing arrives, so that no time is drawn across the gap.
  const outline = [0, 180].flatMap((half) =>
    sorted.map(({ setting, value }) => polar(setting[0] + half, value < Infinity ? radiusOf(value) : 0).join(' ')),
  );
  const [x, y] = polar(angle, RADIUS);
  return (
    <Round
      title="Polar plot of the sweep"
      isStereonet={false}
      rings={ticksOf(range, 3).map(({ value }) => ({ radius: radiusOf(value), label: readable(value, 7) }))}
      onPlace={(px, py) => onSet([Math.round((Math.atan2(-py, px) * 180) / Math.PI + 360) % 180])}
    >
      {outline.length > 0 && (
        <path
          d={`M${outline.join('L')}Z`}
          fill={SERIES_COLOURS[0]}
          fillOpacity={0.22}
          stroke={SERIES_COLOURS[0]}
          strokeWidth={2}
          strokeLinejoin="round"
        />
      )}
      <Dots
        places={near.flatMap(({ setting, value }) => [0, 180].map((half) => polar(setting[0] + half, radiusOf(value))))}
      />
      <Crosses places={never.flatMap(([own]) => [0, 180].map((half) => polar(own + half, RADIUS)))} />
      <path d={`M${-x} ${-y}L${x} ${y}`} stroke={INK.conductor} strokeWidth={3} strokeLinecap="round" />
      <circle cx={x} cy={y} r={6} fill={INK.conductor} stroke={INK.casing} strokeWidth={1.5} />
    </Round>
  );
}

/** The browser smooths so many pixels a side up to the plot's size. */
const PIXELS = 56;

/** The address of a picture of the surface through the samples. It is blank where nothing arrives. */
function heatImage(samples: Sample[], never: Setting[], [low, high]: Range): string | undefined {
  const canvas = Object.assign(document.createElement('canvas'), { width: PIXELS, height: PIXELS });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context || samples.length === 0) return undefined;
  const values = samples.map(({ value }) => value);
  const valueAt = poleSpline(
    samples.map(({ setting }) => poleAt(setting)),
    values,
  );
  const placeOf = (pixel: number) => RADIUS * ((2 * pixel + 1) / PIXELS - 1);
  for (let row = 0; row < PIXELS; row++) {
    for (let column = 0; column < PIXELS; column++) {
      const { dip, dipDirection } = attitudeAt(placeOf(column), placeOf(row));
      const gapTo = (settings: Setting[]) => Math.min(...settings.map((own) => angleBetween(own, [dip, dipDirection])));
      if (never.length > 0 && gapTo(never) < gapTo(samples.map(({ setting }) => setting))) continue;
      const share = high > low ? (valueAt(poleAt([dip, dipDirection])) - low) / (high - low) : 0;
      context.fillStyle = COLOUR_MAPS.viridis(clamp(share, 0, 1));
      context.fillRect(column, row, 1, 1);
    }
  }
  return canvas.toDataURL();
}

export function HeatMap({ samples, range, current: [dip, dipDirection], near, never, onSet }: PlotProps) {
  const image = useMemo(() => heatImage(samples, never, range), [samples, never, range]);
  const [x, y] = poleOf({ dip, dipDirection });
  const turn = (px: number, py: number): void => {
    const attitude = attitudeAt(px, py);
    onSet([Math.round(attitude.dip), Math.round(attitude.dipDirection) % 360]);
  };
  const backdrop = (
    <g clipPath="url(#stereonet)">
      <clipPath id="stereonet">
        <circle r={RADIUS} />
      </clipPath>
      <image href={image} x={-RADIUS} y={-RADIUS} width={2 * RADIUS} height={2 * RADIUS} />
    </g>
  );
  return (
    <Round title="Stereonet of the sweep" isStereonet onPlace={turn} backdrop={backdrop}>
      <Dots places={near.map(({ setting }) => poleOf({ dip: setting[0], dipDirection: setting[1] }))} />
      <Crosses places={never.map((own) => poleOf({ dip: own[0], dipDirection: own[1] }))} />
      <circle cx={x} cy={y} r={7} fill={INK.conductor} stroke={INK.casing} strokeWidth={2} />
    </Round>
  );
}

export function Extent({ range, title, isStereonet }: { range: Range; title: string; isStereonet: boolean }) {
  if (!(range[0] <= range[1])) return null;
  if (!isStereonet) return <p className="hint">{`${title}; the centre is not zero. Drag to turn it.`}</p>;
  return (
    <>
      <Ramp colours="viridis" ticks={ticksOf(range, 3)} />
      <p className="hint">{`${title}, at each pole on the lower hemisphere. Drag to turn it.`}</p>
    </>
  );
}

/** Values that vary by more than this factor along a logarithmic axis get one too, so that a proportion is a straight line. */
const WIDE_RANGE = 1000;

export function LinePlot({
  samples,
  range,
  current,
  never,
  onSet,
  xLabel,
  xSize,
  yLabel,
  isLogarithmic,
}: PlotProps & { xLabel: string; xSize: number; yLabel: string; isLogarithmic: boolean }) {
  const now = current[0] / xSize;
  const points = [...samples, ...never.map((setting) => ({ setting, value: Number.NaN }))]
    .map(({ setting, value }): [number, number] => [setting[0] / xSize, value])
    .sort((a, b) => a[0] - b[0]);
  return (
    <Plot
      title="Plot of the sweep"
      x={{ label: xLabel, isLogarithmic, includes: [now] }}
      y={{
        label: yLabel,
        includes: range,
        isLogarithmic: isLogarithmic && range[0] > 0 && range[1] > WIDE_RANGE * range[0],
      }}
      series={[{ name: 'sweep', points, look: 'dots' }]}
      rows={null}
    >
      {(x, y) => {
        const set = (pixel: number) => {
          const place = clamp(x.invert(pixel), points[0]?.[0] ?? now, points.at(-1)?.[0] ?? now);
          const rounded = isLogarithmic
            ? Number(place.toPrecision(3))
            : tidy(place, Math.abs(x.invert(pixel + 1) - x.invert(pixel)), 1);
          onSet([Number((rounded * xSize).toPrecision(12)) + 0]);
        };
        return (
          <>
            <Crosses places={never.map(([own]) => [x(own / xSize), y.range()[1]])} />
            <rect x={x(now) - 1.5} y={26} width={3} style={{ height: 'calc(100% - 66px)' }} fill={INK.conductor} />
            <rect
              width="100%"
              height="100%"
              fill="transparent"
              cursor="ew-resize"
              onPointerDown={(press) => dragOnDrawing(press, set)}
            />
          </>
        );
      }}
    </Plot>
  );
}
