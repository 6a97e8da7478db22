// Plots the flow up each borehole, and names the feeder that makes each step.
import { type PointerEvent, useEffect } from 'react';
import type { Borehole, Feeder } from '../../core/results/solution';
import { clamp } from '../../geometry/vector';
import { nameSome } from '../../scenario/messages';
import { useDocument } from '../../state/document';
import { isSameFeeder, type Pointed, pointAt, usePointed } from '../../state/pointed';
import { useUnits } from '../../state/view';
import { nearestStretch } from '../../view/feederPicking';
import { type Box, boxAt, overlaps, textWidth } from '../../view/overlay/LabelLayout';
import type { Shown } from '../../view/shown';
import { SERIES_COLOURS } from '../../view/colours';
import { fewCurves } from './fewCurves';
import { Plot, type Scale } from './Plot';
import { type FlowStep, flowSteps, flowUpHole, inUnit } from './profiles';
import './readings.css';

interface Log {
  hole: Borehole;
  steps: FlowStep[];
}

const pointerTo = ({ id: hole }: Borehole, { id, kind }: Pick<Feeder, 'id' | 'kind'>): Pointed => ({ hole, id, kind });

const isAt = (pointed: Pointed | null, hole: Borehole, feeder: Pick<Feeder, 'id' | 'kind'>): boolean =>
  pointed?.hole === hole.id && isSameFeeder(pointed, feeder);

/** A finger has left as soon as it has tapped, so what it points at stays lit. */
function leave({ pointerType }: PointerEvent): void {
  if (pointerType !== 'touch') pointAt(null);
}

/** Names the steps that there is room for, the largest first, and lights the step that is pointed at. */
function Steps({ logs, size, x, y }: { logs: Log[]; size: number; x: Scale; y: Scale }) {
  const pointed = usePointed((state) => state.pointed);
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  const drawn = logs.flatMap(({ hole, steps }) =>
    steps.map((step) => {
      const [from, to] = [step.below, step.above].map(([depth, flow]) => [x(depth), y(flow / size)]);
      return { hole, step, from, to, isStep: step.below[0] === step.above[0], isLit: isAt(pointed, hole, step) };
    }),
  );
  const rise = ({ from, to }: (typeof drawn)[number]) => Math.abs(to[1] - from[1]);
  const taken: Box[] = [];
  const names = drawn
    .filter(({ isStep }) => isStep)
    .sort((a, b) => Number(b.isLit) - Number(a.isLit) || rise(b) - rise(a))
    .flatMap(({ step, from, to }, index) => {
      const text = step.id.slice(0, 24);
      const half = textWidth(text, 13) / 2;
      // The name stands on the lower of the two levels and against the step, where a staircase leaves room.
      const hand = from[1] >= to[1] ? 1 : -1;
      const middle: [number, number] = [
        clamp(from[0] + hand * (half + 4), left + half, right + 28 - half),
        Math.max(top + 6, Math.min(Math.max(from[1], to[1]) - 9, (from[1] + to[1]) / 2)),
      ];
      const box = boxAt(middle, 2 * half, 15);
      if (taken.some((other) => overlaps(other, box))) return [];
      taken.push(box);
      return (
        <text key={index} className="feeder-name" x={middle[0]} y={middle[1] + 4} textAnchor="middle">
          {text}
        </text>
      );
    });
  const follow = (event: PointerEvent<SVGRectElement>): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const [a, b] = [left + event.clientX - box.left, top + event.clientY - box.top];
    const beyond = (at: number, ends: number[]) => Math.max(0, Math.min(...ends) - at, at - Math.max(...ends));
    // Depth decides within one hole, and height only which hole is meant.
    const gaps = drawn.map((own) => ({
      ...own,
      gap: beyond(a, [own.from[0], own.to[0]]) + beyond(b, [own.from[1], own.to[1]]) / (logs.length > 1 ? 2 : 50),
    }));
    const found = nearestStretch(gaps);
    if (found && !found.isLit) pointAt(pointerTo(found.hole, found.step));
  };
  const lit = drawn.filter(({ isLit }) => isLit);
  return (
    <>
      <path className="lit-step" d={lit.map(({ from, to }) => `M${from.join(' ')}L${to.join(' ')}`).join('')} />
      {names}
      <rect
        x={left}
        y={top}
        width={Math.max(0, right - left)}
        height={Math.max(0, bottom - top)}
        fill="transparent"
        onPointerMove={follow}
        onPointerDown={follow}
        onPointerLeave={leave}
      />
    </>
  );
}

function FeederList({ holes }: { holes: Borehole[] }) {
  const units = useUnits();
  const pointed = usePointed((state) => state.pointed);
  return (
    <div className="feeders" role="group" aria-label="Feeders">
      <p className="hint">{`Into the hole (${units.name('rate')})`}</p>
      {holes.flatMap((hole, colour) =>
        hole.feeders.map((feeder) => {
          const point = () => pointAt(pointerTo(hole, feeder));
          return (
            <button
              key={JSON.stringify([hole.id, feeder.kind, feeder.id])}
              type="button"
              title={`${feeder.id}, at ${hole.id}`}
              data-lit={isAt(pointed, hole, feeder)}
              onPointerEnter={point}
              onPointerLeave={leave}
              onFocus={point}
              onClick={point}
              onBlur={() => isAt(pointed, hole, feeder) && pointAt(null)}
            >
              {holes.length > 1 && <i className="swatch" style={{ background: SERIES_COLOURS[colour] }} />}
              <span>{feeder.id}</span> <b>{units.number(feeder.inflow, 'rate', 3)}</b>
            </button>
          );
        }),
      )}
    </div>
  );
}

export function FlowmeterChart({ picture: { boreholes, rock, timeline, moment } }: Shown) {
  const units = useUnits();
  const selected = useDocument((state) => state.selection?.id);
  useEffect(() => () => pointAt(null), []);
  if (timeline && moment !== timeline.end)
    return <p className="empty">The flowmeter logs the end of the run: slide to there.</p>;
  if (rock.dimension === 2 || boreholes.length === 0)
    return <p className="empty">A flowmeter needs a borehole with a screen, in 3D.</p>;
  const size = units.size('rate');
  const logs = boreholes.map((hole) => ({
    name: hole.id,
    points: hole.inflows.length > 0 ? inUnit(flowUpHole(hole), size) : [],
    hole,
    steps: flowSteps(hole),
  }));
  const { series, note } = fewCurves(logs, [selected], (names) => `Nothing feeds ${nameSome(names)}.`);
  if (series.length === 0) return <p className="empty">{note}</p>;
  const across = 'Depth along the screen (m)';
  const up = `Flow up the hole (${units.name('rate')})`;
  const rows = () => [
    ['Series', across, up, 'Feeder'],
    ...logs.flatMap(({ name, points, steps }) =>
      // Between the hole's two ends, each step has two points.
      points.map((point, k) => [name, ...point, steps[(k - 1) >> 1]?.id ?? null]),
    ),
  ];
  return (
    <div className="flowmeter">
      <div>
        <Plot
          title="Flow up each borehole, as a flowmeter logs it"
          x={{ label: across }}
          y={{ label: up, includes: [0] }}
          series={series}
          note={note}
          rows={rows}
        >
          {(x, y) => <Steps logs={series} size={size} x={x} y={y} />}
        </Plot>
        <FeederList holes={series.map(({ hole }) => hole)} />
      </div>
    </div>
  );
}
