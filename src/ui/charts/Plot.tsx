import { scaleLinear, scaleLog } from 'd3-scale';
import { type CSSProperties, type ReactNode, useId, useRef } from 'react';
import { rangeOf } from '../../core/arrays';
import { readable } from '../../io/readable';
import type { Cell } from '../../io/csv';
import { textWidth } from '../../view/overlay/LabelLayout';
import { logTicks } from './logTicks';
import { SaveNumbers } from './SaveNumbers';
import { useSize } from '../../view/useSize';
import { SERIES_COLOURS } from '../../view/colours';

export const MOST_CURVES = SERIES_COLOURS.length;

export interface Series {
  name: string;
  /** A point that is not finite leaves a gap. */
  points: [number, number][];
  look?: 'line' | 'dots' | 'points' | 'dashed' | 'area';
  colour?: number;
  /** Each point may be off by this much, up or down. */
  spread?: number[];
}

/** Another run's curves are drawn faintly behind, each in the colour of its counterpart. */
export interface Reference {
  name: string;
  series: Series[];
}

/** A reference that is over so many times as high runs off the top, rather than flatten the curves themselves. */
const TALLEST_REFERENCE = 4;

export interface PlotAxis {
  label: string;
  isLogarithmic?: boolean;
  /** The axis must include these values. */
  includes?: number[];
  ticks?: number[];
}

export type Scale = ((value: number) => number) & { invert(pixel: number): number; range(): number[] };

function scaleFor({ isLogarithmic, includes = [] }: PlotAxis, values: number[], pixels: number[], isUpright: boolean) {
  const drawable = [...values, ...includes].filter((value) => Number.isFinite(value) && (!isLogarithmic || value > 0));
  let [low, high] = rangeOf(drawable);
  if (!(low <= high)) [low, high] = [1, 10];
  if (high - low <= 1e-7 * Math.abs(high))
    [low, high] = high === 0 ? [-1, 1] : [low - 0.1 * Math.abs(low), high + 0.1 * Math.abs(high)];
  const length = Math.abs(pixels[1] - pixels[0]);
  const count = Math.max(2, length / (isUpright ? 45 : 100));
  if (!isLogarithmic) {
    const scale = scaleLinear([low, high], pixels);
    if (isUpright) scale.nice(count);
    return { scale, labelled: scale.ticks(count), lines: isUpright ? scale.ticks(count) : [], marks: [] };
  }
  const scale = scaleLog([low, high], pixels);
  if (isUpright) scale.nice();
  const roomFor = (tick: number) => (isUpright ? 22 : 8 + textWidth(readable(tick, 7), 13));
  return { scale, ...logTicks(scale.domain(), length, roomFor) };
}

/** All the rings are one path, as a logger gives thousands of points. */
const ringsAt = (pixels: number[][]): string =>
  pixels
    .map(([a, b]) => (Number.isNaN(a + b) ? '' : `M${(a - 3).toFixed(1)} ${b.toFixed(1)}a3 3 0 1 0 0-.01z`))
    .join('');

const isGap = ([a, b]: number[]): boolean => Number.isNaN(a + b);

/** Styles a series' mark in the key. */
const keyMarkOf = (look: Series['look'], colour: string): CSSProperties =>
  look === 'points'
    ? { width: '0.6rem', height: '0.6rem', border: `2px solid ${colour}`, borderRadius: '50%' }
    : { borderTop: `3px ${look === 'dashed' ? 'dotted' : 'solid'} ${colour}` };

/** The line is broken wherever a point is missing. */
function lineThrough(pixels: number[][]): string {
  const command = (k: number) => (k === 0 || isGap(pixels[k - 1]) ? 'M' : 'L');
  return pixels.map(([a, b], k) => (isGap([a, b]) ? '' : `${command(k)}${a.toFixed(1)} ${b.toFixed(1)}`)).join('');
}

/** Lists the values that each axis must cover. */
function extentsOf({ x, y, series, reference }: Props): { across: number[]; up: number[] } {
  const across = series.flatMap(({ points }) => points.map(([a]) => a));
  const up = series.flatMap(({ points, spread }) => points.flatMap(([, b], k) => (spread ? [b, b + spread[k]] : b)));
  const [, last] = rangeOf([...across, ...(x.includes ?? [])]);
  const [, highest] = rangeOf(up);
  const behind = (reference?.series ?? []).flatMap(({ points }) =>
    points.filter(([a, b]) => a <= last && Number.isFinite(b)),
  );
  const upBehind = behind.map(([, b]) => b);
  const startsAtZero = !y.isLogarithmic && y.includes?.includes(0);
  const wouldFlatten = startsAtZero && highest > 0 && rangeOf(upBehind)[1] > TALLEST_REFERENCE * highest;
  return { across: [...across, ...behind.map(([a]) => a)], up: wouldFlatten ? up : [...up, ...upBehind] };
}

function rowsOf({ x, y, series, undrawn = [], reference }: Props): Cell[][] {
  const behind = reference?.series.map((line) => ({ ...line, name: `${line.name} (${reference.name})` })) ?? [];
  const rows = [...series, ...undrawn, ...behind].flatMap(({ name, points }) =>
    points.map((point) => [name, ...point]),
  );
  return [['Series', x.label, y.label], ...rows];
}

interface Props {
  title: string;
  x: PlotAxis;
  y: PlotAxis;
  series: Series[];
  reference?: Reference;
  /** These rows are saved in place of the points that are drawn. It is null where a button nearby saves the numbers. */
  rows?: (() => Cell[][]) | null;
  /** This is false where the curves are named nearby. */
  hasKey?: boolean;
  /** There is no room to draw these curves, but they are still saved. */
  undrawn?: Series[];
  /** The note under the plot says what is missing from it, and why. */
  note?: string;
  /** The children are drawn on top, in pixels. */
  children?: (x: Scale, y: Scale) => ReactNode;
}

export function Plot(props: Props) {
  const { title, x, y, series, reference, rows, note, hasKey = series.length > 1, children } = props;
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const right = width - 30;
  const top = 26;
  const bottom = height - 40;
  const clip = useId();
  const extents = extentsOf(props);
  const up = scaleFor(y, extents.up, [bottom, top], true);
  const left = 14 + Math.max(20, ...up.labelled.map((tick) => textWidth(readable(tick, 7), 13)));
  const across = scaleFor(x, extents.across, [left, right], false);
  const pixelsOf = ({ points }: Series) =>
    points.map(([a, b]) =>
      [across.scale(a), up.scale(b)].map((pixel) => (Number.isFinite(pixel + a + b) ? pixel : Number.NaN)),
    );

  const bandOf = ({ points, spread = [] }: Series) => {
    const [floor] = up.scale.domain();
    const edge = (way: number) =>
      points.map(([a, b], k): [number, number] => [a, Math.max(floor, b + way * spread[k] || floor)]);
    return `${lineThrough(pixelsOf({ name: '', points: [...edge(1), ...edge(-1).reverse()] }))}Z`;
  };
  const grid = [
    ...up.lines.map((tick) => `M${left} ${up.scale(tick)}H${right}`),
    ...(x.ticks ?? across.lines).map((tick) => `M${across.scale(tick)} ${top}V${bottom}`),
  ];
  const marks = [
    ...up.marks.map((tick) => `M${left} ${up.scale(tick)}h4`),
    ...(x.ticks ? [] : across.marks).map((tick) => `M${across.scale(tick)} ${bottom}v-4`),
    ...(x.ticks ?? across.labelled).map((tick) => `M${across.scale(tick)} ${bottom}v4`),
  ];
  const colourOf = (index: number) => SERIES_COLOURS[(series[index].colour ?? index) % SERIES_COLOURS.length];
  return (
    <figure className="plot">
      {rows !== null && <SaveNumbers name="numbers" rows={rows ?? (() => rowsOf(props))} />}
      <div ref={element}>
        {width > 0 && (
          <svg width={width} height={height} role="img" aria-label={title}>
            <path className="grid" d={grid.join('')} />
            <path className="marks" d={marks.join('')} />
            {up.labelled.map((tick) => (
              <text key={tick} x={left - 8} y={up.scale(tick) + 4} textAnchor="end">
                {readable(tick, 7)}
              </text>
            ))}
            {(x.ticks ?? across.labelled).map((tick) => (
              <text key={tick} x={across.scale(tick)} y={bottom + 17} textAnchor="middle">
                {readable(tick, 7)}
              </text>
            ))}
            <text className="label" x={4} y={14}>
              {y.label}
            </text>
            <text className="label" x={(left + right) / 2} y={height - 5} textAnchor="middle">
              {x.label}
            </text>
            <clipPath id={clip}>
              <rect x={left} y={top} width={Math.max(0, right - left)} height={Math.max(0, bottom - top + 1)} />
            </clipPath>
            {reference?.series.map((line, index) => (
              <path
                key={index}
                className="reference"
                d={lineThrough(pixelsOf(line))}
                stroke={SERIES_COLOURS[line.colour ?? index]}
                clipPath={`url(#${clip})`}
              />
            ))}
            {series.map((line, index) => {
              const pixels = pixelsOf(line);
              // Earlier curves of dots are bolder, so that one still shows where the next lies on it.
              const extra = line.look === 'dots' ? Math.min(2, series.length - 1 - index) : 0;
              return (
                <g key={index} stroke={colourOf(index)} fill={colourOf(index)}>
                  {line.spread && line.points.length > 0 && (
                    <path className="band" d={bandOf(line)} stroke="none" fillOpacity={0.22} />
                  )}
                  <path
                    className="series"
                    d={line.look === 'points' ? undefined : lineThrough(pixels)}
                    fillOpacity={line.look === 'area' ? 0.25 : 0}
                    strokeWidth={line.look === 'dashed' ? 2 : 2.5 + extra}
                    strokeDasharray={line.look === 'dashed' ? '5 4' : undefined}
                    strokeLinejoin="round"
                  />
                  {line.look === 'points' && (
                    <path data-points d={ringsAt(pixels)} fill="var(--card)" fillOpacity={0.6} strokeWidth={1.5} />
                  )}
                  {line.look === 'dots' &&
                    pixels.map(
                      ([a, b], k) => !Number.isNaN(a + b) && <circle key={k} cx={a} cy={b} r={3.5 + 1.8 * extra} />,
                    )}
                </g>
              );
            })}
            {children?.(across.scale, up.scale)}
          </svg>
        )}
      </div>
      {(hasKey || reference || note) && (
        <figcaption>
          {(hasKey ? series : []).map(({ name, look }, index) => (
            <span key={index}>
              <i style={keyMarkOf(look, colourOf(index))} />
              {name}
            </span>
          ))}
          {reference && (
            <span>
              {reference.series.length > 0 && <i className="reference" />}
              {reference.name}
            </span>
          )}
          {note && <span className="hint">{note}</span>}
        </figcaption>
      )}
    </figure>
  );
}
