// A small chart for the printed report. It needs no style sheet and no script, and reads in black and white.
import { scaleLinear, scaleLog } from 'd3-scale';
import { rangeOf } from '../../core/arrays';
import { readable } from '../readable';
import { type Html, markup } from './html';

export interface Trace {
  name: string;
  look: 'points' | 'line' | 'dashed';
  points: number[][];
}

const WIDTH = 640;
const MARGIN = { left: 72, right: 16, top: 30, bottom: 38 };
/** The numbers on the upright axis are about this many pixels apart, or more. */
const LEAST_STEP = 30;
/** Time is drawn on a logarithmic axis if the last reading is this many times as late as the first. */
const WIDE_SPAN = 50;

export function plot(xLabel: string, yLabel: string, traces: Trace[], height: number): Html {
  const times = traces.flatMap(({ points }) => points.map(([time]) => time));
  const [first, last] = rangeOf(times.filter((time) => time > 0));
  const isLogarithmic = last > WIDE_SPAN * first;
  const [left, right, top, bottom] = [MARGIN.left, WIDTH - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const x = (isLogarithmic ? scaleLog([first, last], [left, right]) : scaleLinear([0, last], [left, right])).nice();
  const values = traces.flatMap(({ points }) => points.map(([, value]) => value));
  const steps = Math.min(4, Math.floor((bottom - top) / LEAST_STEP));
  const y = scaleLinear(rangeOf(values), [bottom, top]).nice(steps);
  const xTicks = x
    .ticks(6)
    .filter((tick) => !isLogarithmic || Math.abs(Math.log10(tick) - Math.round(Math.log10(tick))) < 1e-9);
  const drawn = traces.map(({ look, points }) => {
    const pixels = points
      .filter(([time]) => !isLogarithmic || time > 0)
      .map(([a, b]) => [x(a).toFixed(1), y(b).toFixed(1)]);
    if (look === 'points')
      return pixels.map(([a, b]) => markup`<circle cx="${a}" cy="${b}" r="3" fill="none" stroke="#111"/>`);
    const [colour, dashes] = look === 'line' ? ['#1560c0', 'none'] : ['#b3261e', '6 4'];
    return markup`<polyline points="${pixels.join(' ')}" fill="none" stroke="${colour}" stroke-width="1.8" stroke-dasharray="${dashes}"/>`;
  });
  const key = traces
    .map(({ name, look }) => `${{ points: '○', line: '──', dashed: '- -' }[look]} ${name}`)
    .join('    ');
  return markup`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${yLabel}" font-size="12">
    ${xTicks.map((tick) => markup`<path d="M${x(tick)} ${top}V${bottom}" stroke="#ddd"/><text x="${x(tick)}" y="${bottom + 15}" text-anchor="middle">${readable(tick)}</text>`)}
    ${y.ticks(steps).map((tick) => markup`<path d="M${left} ${y(tick)}H${right}" stroke="${tick === 0 ? '#777' : '#ddd'}"/><text x="${left - 6}" y="${y(tick) + 4}" text-anchor="end">${readable(tick, 7)}</text>`)}
    <text x="0" y="16" font-weight="600">${yLabel}</text>
    <text x="${right}" y="16" text-anchor="end" style="white-space:pre">${traces.length > 1 && key}</text>
    <text x="${(left + right) / 2}" y="${height - 4}" text-anchor="middle">${xLabel}</text>
    ${drawn}
  </svg>`;
}
