// The Mohr diagram: each fracture is a dot at its normal and shear stress, and those above the friction line slip.
import { scaleLinear } from 'd3-scale';
import { useMemo, useRef, useState } from 'react';
import { rangeOf } from '../../core/arrays';
import { segmentsOf } from '../../geometry/shapes';
import { clamp, toVec3, type Vec3 } from '../../geometry/vector';
import { readable } from '../../io/readable';
import { isUpright } from '../../scenario/defaults';
import { CLOSURE_DEFAULTS, type Stress } from '../../scenario/geology/schema';
import { slipTendencyOf, stressFieldOf, type Traction } from '../../scenario/geology/stress';
import { centreOf, type DomainFrame, domainFrame, normalOfFracture, tidy } from '../../scenario/pose';
import type { Fracture, Scenario } from '../../scenario/schema';
import { populationOf } from '../../scenario/sets/generate';
import { MPA } from '../../scenario/unitSizes';
import { type Selection, useDocument, useScenario } from '../../state/document';
import { selectFracture } from '../../state/items';
import { INK } from '../../view/colours';
import { useSize } from '../../view/useSize';
import { SaveNumbers } from './SaveNumbers';

/** More dots than this would stall a drag, so an even sample of them is drawn. */
const MOST_DOTS = 1500;
const MARGIN = { left: 40, right: 16, top: 24, bottom: 38 };

interface Dot extends Traction {
  fracture: Fracture;
  owner: Selection;
  place: Vec3;
  slips: boolean;
}

const frictionOf = ({ closure }: Pick<Fracture, 'closure'>): number => closure?.friction ?? CLOSURE_DEFAULTS.friction;

/** A bent fracture has a dot for each straight stretch. Each is at its centre, or as near as the model's box allows. */
function dotsOf(scenario: Scenario, stress: Stress): Dot[] {
  const { fractures, setOf } = populationOf(scenario);
  const { min, max, dimension } = domainFrame(scenario.domain);
  const field = stressFieldOf(stress, scenario.domain);
  return fractures.flatMap((fracture, index) => {
    const set = scenario.sets[setOf[index]];
    const owner: Selection = set ? { kind: 'sets', id: set.id } : { kind: 'fractures', id: fracture.id };
    const stretches = dimension === 2 ? segmentsOf(fracture.points!.map(toVec3), false) : [];
    const parts =
      stretches.length > 1
        ? stretches.map((ends) => ({ ...fracture, points: ends.map(([x, y]) => [x, y]) }))
        : [fracture];
    return (fracture.hidden ? [] : parts).map((part) => {
      const place = centreOf(part).map((x, axis) => clamp(x, min[axis], max[axis])) as Vec3;
      const { normal, shear } = field.tractionOn(normalOfFracture(part), place);
      return { fracture, owner, place, normal, shear, slips: shear > frictionOf(fracture) * Math.max(normal, 0) };
    });
  });
}

interface DiagramProps {
  dots: Dot[];
  chosen: Dot[];
  principal: number[];
  frictions: number[];
  onPick: (dot: Dot) => void;
}

/** Both axes have one scale, so that the circles are round. */
function Diagram({ dots, chosen, principal, frictions, onPick }: DiagramProps) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const [least, most] = rangeOf([0, ...principal, ...dots.map(({ normal }) => normal)].map((own) => own / MPA));
  const [lowest, highest] = rangeOf(principal);
  const tallest = Math.max((highest - lowest) / 2, rangeOf(dots.map(({ shear }) => shear))[1]) / MPA;
  const [across, up] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const pixels = Math.min(across / (1.05 * (most - least) || 1), up / (1.15 * tallest || 1e-9));
  const span = Math.min(across / pixels, 1.3 * (most - least) || 1);
  const left = MARGIN.left + (across - span * pixels) / 2;
  const bottom = height - MARGIN.bottom;
  const x = scaleLinear([least, least + span], [left, left + span * pixels]);
  const y = scaleLinear([0, up / pixels], [bottom, MARGIN.top]);
  const lineFor = (friction: number) => {
    const end = Math.min(least + span, up / pixels / friction);
    const isFaint = chosen.length > 0 && !chosen.some(({ fracture }) => frictionOf(fracture) === friction);
    return (
      <path
        key={friction}
        data-friction={friction}
        d={`M${x(0)} ${bottom}L${x(end)} ${y(friction * end)}`}
        stroke={INK.stress}
        strokeWidth={2.5}
        opacity={isFaint ? 0.35 : 1}
      />
    );
  };
  const circles = principal.flatMap((first, k) =>
    principal.slice(0, k).map((second) => rangeOf([first / MPA, second / MPA])),
  );
  const dotFor = (dot: Dot, index: number, isChosen: boolean) => (
    <circle
      key={index}
      data-dot={dot.fracture.id}
      data-chosen={isChosen}
      cx={x(dot.normal / MPA)}
      cy={y(dot.shear / MPA)}
      r={isChosen && chosen.length < 10 ? 7.5 : dots.length > 200 ? 3.5 : 5}
      fill={dot.slips ? INK.stress : 'var(--card)'}
      stroke={isChosen ? INK.selected : 'var(--text)'}
      strokeWidth={isChosen ? 2.5 : 1.2}
      cursor="pointer"
      onClick={() => onPick(dot)}
    >
      <title>{`${dot.fracture.id}: slip tendency ${readable(slipTendencyOf(dot), 2)}`}</title>
    </circle>
  );
  const sampled = (all: Dot[]) => all.filter((_, index) => index % Math.ceil(all.length / MOST_DOTS) === 0);
  return (
    <figure className="plot">
      <div ref={element}>
        {across > 0 && up > 0 && (
          <svg width={width} height={height} role="img" aria-label="Mohr diagram">
            <path className="marks" fill="none" d={`M${left} ${MARGIN.top}V${bottom}H${x(least + span)}`} />
            {x.ticks(clamp((span * pixels) / 70, 2, 8)).map((tick) => (
              <text key={tick} x={x(tick)} y={bottom + 16} textAnchor="middle">
                {readable(tick)}
              </text>
            ))}
            {y.ticks(clamp(up / 40, 2, 5)).map((tick) => (
              <text key={tick} x={left - 6} y={y(tick) + 4} textAnchor="end">
                {readable(tick)}
              </text>
            ))}
            <text className="label" x={Math.max(4, left - 36)} y={14}>
              Shear stress (MPa)
            </text>
            <text className="label" x={x(least + span / 2)} y={height - 5} textAnchor="middle">
              Normal stress (MPa)
            </text>
            <path
              className="marks"
              fill="none"
              strokeWidth={1.5}
              d={circles.map(([low, high]) => `M${x(low)} ${bottom}A1 1 0 0 1 ${x(high)} ${bottom}`).join('')}
            />
            {frictions.map(lineFor)}
            {sampled(dots).map((dot, index) => dotFor(dot, index, false))}
            {sampled(chosen).map((dot, index) => dotFor(dot, index, true))}
          </svg>
        )}
      </div>
    </figure>
  );
}

/** A set's fracture cannot be selected in the model, so its place is given. */
function describe({ fracture, owner, place, normal, shear }: Dot, { dimension, width }: DomainFrame): string {
  const coordinates = place.slice(0, dimension).map((x) => readable(tidy(x, width, 0.01), 9));
  const where = owner.kind === 'sets' ? `, at (${coordinates.join(', ')})` : '';
  const stresses = `${readable(normal / MPA, 3)} MPa normal, ${readable(shear / MPA, 3)} MPa shear`;
  return `${fracture.id}${where}: ${stresses}, friction ${readable(frictionOf(fracture))}.`;
}

export function Mohr({ stress }: { stress: Stress }) {
  const scenario = useScenario();
  const selection = useDocument((state) => state.selection);
  const dots = useMemo(
    () => dotsOf(scenario, stress).filter(({ normal, shear }) => Number.isFinite(normal + shear)),
    [scenario, stress],
  );
  const ids = new Set(selection?.group ?? [selection?.id]);
  const selected = dots.filter(({ owner }) => owner.kind === selection?.kind && ids.has(owner.id));
  // A set is selected as a whole, so the diagram itself remembers which of its fractures was clicked.
  const [click, setClick] = useState<{ id: string; selection: Selection | null }>();
  const clickedId = selection?.kind === 'sets' && click?.selection === selection ? click.id : undefined;
  const clicked = selected.filter(({ fracture }) => fracture.id === clickedId);
  const chosen = clicked.length > 0 ? clicked : selected;
  const pick = ({ fracture }: Dot): void => {
    selectFracture(fracture);
    setClick({ id: fracture.id, selection: useDocument.getState().selection });
  };
  const field = stressFieldOf(stress, scenario.domain);
  const frame = domainFrame(scenario.domain);
  const isOfOne = chosen.length === 1;
  const principal = field
    .principalAt(isOfOne ? chosen[0].place : frame.centre)
    .slice(0, isUpright(scenario.domain) ? 3 : 2);
  const frictions = dots.length > 0 ? [...new Set(dots.map(({ fracture }) => frictionOf(fracture)))] : [frictionOf({})];
  const [lowest, highest] = rangeOf(frictions).map((friction) => readable(friction));
  const line =
    frictions.length > 1
      ? `the line of their own friction, from ${lowest} to ${highest}`
      : `the line, a friction of ${lowest}`;
  const count = (some: Dot[]) => new Set(some.map(({ fracture }) => fracture)).size;
  const rows = () => [
    ['Fracture', 'Normal stress (MPa)', 'Shear stress (MPa)', 'Slip tendency'],
    ...dots.map((dot) => [dot.fracture.id, dot.normal / MPA, dot.shear / MPA, slipTendencyOf(dot)]),
  ];
  return (
    <div className="beside">
      <SaveNumbers name="stresses" rows={rows} />
      <Diagram
        dots={dots}
        chosen={chosen}
        principal={principal.filter(Number.isFinite)}
        frictions={frictions}
        onPick={pick}
      />
      <div className="aside">
        <p>
          <b>{`${count(dots.filter(({ slips }) => slips))} of ${count(dots)} are ready to slip`}</b>
        </p>
        {isOfOne && <p>{describe(chosen[0], frame)}</p>}
        <p className="hint">
          {`Each dot is a fracture. The red ones are above ${line}.`}
          {!field.isUniform && ` The circles are for ${isOfOne ? 'its centre' : 'the model’s middle'}.`}
        </p>
      </div>
    </div>
  );
}
