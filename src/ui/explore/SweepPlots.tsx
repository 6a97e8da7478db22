import { useMemo } from 'react';
import { rangeOf } from '../../core/arrays';
import { clamp, dot } from '../../geometry/vector';
import { formatNumber } from '../../io/format';
import { tidy } from '../../scenario/pose';
import type { Setting } from '../../scenario/vary';
import { COLOUR_MAPS, colourStops, INK } from '../../view/colours';
import { Plot, SERIES_COLOURS } from '../charts/Plot';
import { attitudeAt, dragOnDrawing, polar, poleOf, RADIUS, Round } from './round';
import { poleAt, type Sample } from './settings';

export interface PlotProps {
  samples: Sample[];
  current: Setting;
  onSet: (setting: Setting) => void;
}

/** The least value sits on this ring rather than at the centre, or a small effect would be invisible. */
const INNER = 0.3;

export function PolarPlot({ samples, current: [angle], onSet }: PlotProps) {
  const [low, high] = rangeOf(samples.map(({ value }) => value));
  const radiusOf = (value: number) =>
    RADIUS * (high - low > 1e-9 * Math.abs(high) ? INNER + ((1 - INNER) * (value - low)) / (high - low) : 1);
  const sorted = samples.toSorted((a, b) => a.setting[0] - b.setting[0]);
  const outline = [0, 180].flatMap((half) =>
    sorted.map(({ setting, value }) => polar(setting[0] + half, radiusOf(value)).join(' ')),
  );
  const [x, y] = polar(angle, RADIUS);
  return (
    <Round
      title="Polar plot of the sweep"
      isStereonet={false}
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
      <path d={`M${-x} ${-y}L${x} ${y}`} stroke={INK.conductor} strokeWidth={3} strokeLinecap="round" />
      <circle cx={x} cy={y} r={6} fill={INK.conductor} stroke={INK.casing} strokeWidth={1.5} />
    </Round>
  );
}

const TILE = 4;
const SHADES = 24;

/** Tiles, gathered into one path for each shade. Each takes a mean of the samples, weighted steeply by nearness. */
function heatTiles(samples: Sample[]): string[] {
  const paths = Array.from({ length: SHADES }, () => '');
  const [low, high] = rangeOf(samples.map(({ value }) => value));
  const poles = samples.map(({ setting }) => poleAt(setting));
  for (let y = -RADIUS; y < RADIUS && samples.length > 0; y += TILE) {
    for (let x = -RADIUS; x < RADIUS; x += TILE) {
      if (Math.hypot(x + TILE / 2, y + TILE / 2) > RADIUS + TILE) continue;
      const { dip, dipDirection } = attitudeAt(x + TILE / 2, y + TILE / 2);
      const here = poleAt([dip, dipDirection]);
      let [total, weights] = [0, 0];
      for (let k = 0; k < poles.length; k++) {
        const gap = 1.03 - Math.abs(dot(here, poles[k]));
        const weight = 1 / (gap * gap * gap * gap);
        total += weight * samples[k].value;
        weights += weight;
      }
      paths[Math.round(((SHADES - 1) * (total / weights - low)) / (high - low)) || 0] +=
        `M${x} ${y}h${TILE}v${TILE}h${-TILE}z`;
    }
  }
  return paths;
}

export function HeatMap({ samples, current: [dip, dipDirection], onSet }: PlotProps) {
  const tiles = useMemo(() => heatTiles(samples), [samples]);
  const [x, y] = poleOf({ dip, dipDirection });
  const turn = (px: number, py: number): void => {
    const attitude = attitudeAt(px, py);
    onSet([Math.round(attitude.dip), Math.round(attitude.dipDirection) % 360]);
  };
  const backdrop = (
    <g clipPath="url(#stereonet)" shapeRendering="crispEdges">
      <clipPath id="stereonet">
        <circle r={RADIUS} />
      </clipPath>
      {tiles.map((d, shade) => (
        <path key={shade} d={d} fill={COLOUR_MAPS.viridis(shade / (SHADES - 1))} />
      ))}
    </g>
  );
  return (
    <Round title="Stereonet of the sweep" isStereonet onPlace={turn} backdrop={backdrop}>
      <circle cx={x} cy={y} r={7} fill={INK.conductor} stroke={INK.casing} strokeWidth={2} />
    </Round>
  );
}

export function Extent({ samples, unit, isStereonet }: { samples: Sample[]; unit: string; isStereonet: boolean }) {
  const [low, high] = rangeOf(samples.map(({ value }) => value)).map((value) => formatNumber(value));
  if (samples.length === 0) return null;
  if (!isStereonet)
    return <p className="hint">{`From ${low} at the waist to ${high} ${unit} at the rim. Drag to turn it.`}</p>;
  return (
    <p className="hint">
      <span
        style={{
          display: 'block',
          height: 8,
          borderRadius: 4,
          background: `linear-gradient(to right, ${colourStops('viridis').join()})`,
        }}
      />
      {`From ${low} to ${high} ${unit}. Poles, lower hemisphere; drag to turn it.`}
    </p>
  );
}

export function LinePlot({
  samples,
  current: [now],
  onSet,
  xLabel,
  yLabel,
  isLogarithmic,
}: PlotProps & { xLabel: string; yLabel: string; isLogarithmic: boolean }) {
  const points = samples.map(({ setting, value }): [number, number] => [setting[0], value]).sort((a, b) => a[0] - b[0]);
  return (
    <Plot
      title="Plot of the sweep"
      x={{ label: xLabel, isLogarithmic, includes: [now] }}
      y={{ label: yLabel }}
      series={[{ name: 'sweep', points, look: 'dots' }]}
    >
      {(x) => {
        const set = (pixel: number) => {
          const place = clamp(x.invert(pixel), points[0]?.[0] ?? now, points.at(-1)?.[0] ?? now);
          onSet([
            isLogarithmic
              ? Number(place.toPrecision(3))
              : tidy(place, Math.abs(x.invert(pixel + 1) - x.invert(pixel)), 1),
          ]);
        };
        return (
          <>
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
