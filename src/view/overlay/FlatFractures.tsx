import { memo, useId, useMemo } from 'react';
import { atFacet, facetCorner } from '../../core/mesh/slots';
import { facetPoints, passingFlow, type Solution } from '../../core/results/solution';
import { add, clamp, lerp, norm, normalize, vectorAt } from '../../geometry/vector';
import { fracturePressures } from '../../io/wetValues';
import type { Fracture } from '../../scenario/schema';
import { type Population, populationOf } from '../../scenario/sets/generate';
import { select } from '../../state/document';
import { useViewOption } from '../../state/view';
import { COLOUR_MAPS, INK } from '../colours';
import { dragItem, pixelOf, startDrag } from '../drag';
import { looksLikeBarrier } from '../outlines';
import { nearestTrace } from '../picking';
import { formatPixel, type Projection } from '../projection';
import type { Shown } from '../shown';
import { NO_VALUE } from '../../io/isolines';
import { type Shading } from '../shading';
import type { LayerProps } from './layer';

const WIDTHS = 14;
const ARROW_SPACING = 52;
/** With more fractures than this, a grip for each would stall the page, so they share one. */
const MOST_GRIPS = 1000;

/** Conductors swell with the share of all the flow that they carry; arrowheads point the way. */
function ribbons(projection: Projection, solution: Solution, widest: number) {
  const { rock, fractures, origin, thickness } = solution;
  const whole = passingFlow(solution);
  const byWidth = Array.from({ length: WIDTHS + 1 }, () => '');
  const arrows: string[] = [];
  for (let facet = 0; facet < fractures.isBarrier.length; facet++) {
    const flow = vectorAt(fractures.flow, facet);
    const share = Math.min(1, (thickness * norm(flow)) / whole);
    if (!(share > 0.01)) continue;
    const [from, to] = facetPoints({ rock, fractures }, facet).map((end) => projection.localToPixel(origin, end));
    const level = Math.round(WIDTHS * Math.sqrt(share));
    byWidth[level] += `M${formatPixel(from)}L${formatPixel(to)}`;
    const [dx, dy] = projection.onScreen(normalize(projection.stretched(flow)));
    const [start, end] = [from, to].map(([x, y]) => (x * dx + y * dy) / ARROW_SPACING);
    // An arrow stands wherever the distance along the flow passes a multiple of the spacing.
    if (share <= 0.04) continue;
    for (let mark = Math.ceil(Math.min(start, end)); mark < Math.max(start, end) && arrows.length < 2000; mark++) {
      const t = (mark - start) / (end - start);
      const [x, y] = [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
      const size = 2 + (0.28 * widest * level) / WIDTHS;
      const wing = (side: number) =>
        formatPixel([x - size * (0.6 * dx + side * dy), y - size * (0.6 * dy - side * dx)]);
      arrows.push(`M${wing(1)}L${formatPixel([x + 0.6 * size * dx, y + 0.6 * size * dy])}L${wing(-1)}`);
    }
  }
  return { byWidth, arrows: arrows.join('') };
}

/** Gives the path along the parts of the conductors that are above the water table. */
function dryParts(projection: Projection, solution: Solution): string {
  const pressures = fracturePressures(solution);
  let d = '';
  for (let facet = 0; pressures && facet < solution.fractures.isBarrier.length; facet++) {
    const own = atFacet(pressures, facet, 2);
    if (solution.fractures.isBarrier[facet] || Math.min(...own) >= 0) continue;
    const [a, b] = facetPoints(solution, facet);
    const ends = [a, b].map((end, k) => (own[k] < 0 ? end : lerp(a, b, own[0] / (own[0] - own[1]))));
    d += projection.path(ends.map((end) => add(solution.origin, end)));
  }
  return d;
}

const SHADES = 32;

/** Gives the fractures' own colours. Without rock they always have some, as there is nothing else to show the field on. */
const shadingOf = (shown: Shown | null) => shown?.sheets ?? (shown?.picture.fractures.cluster && shown.shading);

/** Gives a path for each shade. The first holds the lines with no value. */
function shadedLines(projection: Projection, { rock, fractures, origin }: Solution, shading: Shading): string[] {
  const paths = Array.from({ length: SHADES + 1 }, () => '');
  for (let facet = 0; facet < fractures.isBarrier.length; facet++) {
    const share = (shading.fractures[facetCorner(facet)] + shading.fractures[facetCorner(facet, 1)]) / 2;
    const [from, to] = facetPoints({ rock, fractures }, facet).map((end) =>
      formatPixel(projection.localToPixel(origin, end)),
    );
    paths[share === NO_VALUE ? 0 : 1 + Math.round((SHADES - 1) * clamp(share, 0, 1))] += `M${from}L${to}`;
  }
  return paths;
}

const traces = new WeakMap<Fracture, { projection: Projection; d: string }>();

/** A drag moves one fracture of perhaps thousands, so each keeps its path. */
function traceOf(projection: Projection, fracture: Fracture): string {
  if (traces.get(fracture)?.projection !== projection)
    traces.set(fracture, { projection, d: projection.path(fracture.points ?? []) });
  return traces.get(fracture)!.d;
}

/** Joins the fractures of each kind, and of each set, into one path. */
function tracesOf(projection: Projection, { fractures, setOf }: Population, sets: number, areBarriers: string) {
  const paths = { conductors: '', barriers: '', hidden: '', listed: '', ofSets: Array<string>(sets).fill('') };
  for (const [index, fracture] of fractures.entries()) {
    const d = traceOf(projection, fracture);
    paths[fracture.hidden ? 'hidden' : areBarriers[index] === '1' ? 'barriers' : 'conductors'] += d;
    if (setOf[index] >= 0) paths.ofSets[setOf[index]] += d;
    else if (!fracture.hidden) paths.listed += d;
  }
  return { ...paths, count: fractures.length };
}

interface GripsProps {
  projection: Projection;
  fractures: Fracture[];
  /** This path runs along all of them. */
  all: string;
  width: number;
}

function Grips({ projection, fractures, all, width }: GripsProps) {
  const dragNearest = (press: React.PointerEvent): void => {
    const pixel = pixelOf(press, press.currentTarget);
    dragItem(press, projection, 'fractures', nearestTrace(projection, pixel, fractures).id);
  };
  if (fractures.length > MOST_GRIPS)
    return <path className="grip" d={all} strokeWidth={6} onPointerDown={dragNearest} />;
  return fractures.map((fracture) => {
    const { id, hidden } = fracture;
    if (hidden) return null;
    const drag = (press: React.PointerEvent) => dragItem(press, projection, 'fractures', id);
    const d = traceOf(projection, fracture);
    return <path key={id} className="grip" data-fracture={id} d={d} strokeWidth={width} onPointerDown={drag} />;
  });
}

interface Props extends Omit<LayerProps, 'selection'> {
  shown: Shown | null;
  selectedSet: string | null;
}

export const FlatFractures = memo(function FlatFractures(props: Props) {
  const { projection, scenario, shown, selectedSet, isEditable } = props;
  const colours = useViewOption('colours');
  const clip = useId();
  const population = populationOf(scenario);
  // These flags are a string, so that a change to the rock joins the paths anew only if a fracture changes its look.
  const areBarriers = population.fractures.map((fracture) => Number(looksLikeBarrier(fracture, scenario))).join('');
  const setCount = scenario.sets.length;
  const { count, conductors, barriers, hidden, listed, ofSets } = useMemo(
    () => tracesOf(projection, population, setCount, areBarriers),
    [projection, population, setCount, areBarriers],
  );
  // The lines of a crowded network are thinner, and so are those of one that is drawn small.
  const room = clamp((projection.scale * projection.diagonal) / 700, 0.5, 1);
  const weight = count > 30 ? clamp((12 * room) / Math.sqrt(count), 0.15, 0.5) : projection.width < 500 ? 0.75 : 1;
  const { byWidth, arrows, shaded, dry } = useMemo(
    () => ({
      ...(shown ? ribbons(projection, shown.picture, 16 * weight) : { byWidth: [], arrows: '' }),
      dry: shown ? dryParts(projection, shown.picture) : '',
      shaded: shown && shadingOf(shown) ? shadedLines(projection, shown.picture, shadingOf(shown)!) : [],
    }),
    [projection, shown, weight],
  );
  const swellings = (extra: number) =>
    byWidth.map(
      (d, level) => d && <path key={level} d={d} strokeWidth={weight * (3 + (13 * level) / WIDTHS) + extra} />,
    );
  const colourOf = (shade: number) =>
    shade === 0 ? INK.isolated : COLOUR_MAPS[shadingOf(shown)?.colours ?? colours]((shade - 1) / (SHADES - 1));
  const inSet = (id: string | null) => ofSets[scenario.sets.findIndex((set) => set.id === id)];
  return (
    <g fill="none" strokeLinecap="round" strokeLinejoin="round">
      <clipPath id={clip}>
        <path d={projection.outline(scenario.domain)} />
      </clipPath>
      {/* What lies outside the domain is drawn only where it can be taken hold of. */}
      <g clipPath={isEditable ? undefined : `url(#${clip})`}>
        <path d={hidden} stroke={INK.casing} strokeWidth={1.5} strokeDasharray="2 6" />
        <path d={listed} stroke={INK.isolated} strokeWidth={Math.min(2, 4 * weight)} />
      </g>
      <g clipPath={`url(#${clip})`}>
        <path d={inSet(selectedSet)} stroke={INK.selected} strokeOpacity={0.35} strokeWidth={11} />
        {shaded.length > 0 ? (
          <>
            {/* Beside colours of the fractures' own, an orange glow would pass for one of them. */}
            <g stroke={shown?.sheets ? INK.water : INK.conductor} opacity={0.6}>
              {swellings(Math.min(9, 18 * weight))}
            </g>
            <path
              d={shaded.slice(1).join('')}
              stroke={INK.barrier}
              strokeOpacity={0.75}
              strokeWidth={7 * weight + Math.min(2, 4 * weight)}
            />
            {shaded.map((d, shade) => (
              <path key={shade} d={d} stroke={colourOf(shade)} strokeWidth={(shade === 0 ? 4 : 7) * weight} />
            ))}
          </>
        ) : (
          <>
            <g stroke={INK.casing}>
              <path d={conductors} strokeWidth={6 * weight} />
              {swellings(3 * weight)}
            </g>
            <path d={conductors} stroke={INK.conductor} strokeWidth={3 * weight} />
            <path d={dry} stroke={INK.dryFracture} strokeWidth={3 * weight + 0.5} />
            <g stroke={INK.conductor}>{swellings(0)}</g>
          </>
        )}
        <path d={arrows} stroke={INK.casing} strokeWidth={2.2 * weight} />
        <path d={barriers} stroke={INK.casing} strokeWidth={12 * weight} />
        <path d={barriers} stroke={INK.barrier} strokeWidth={9 * weight} />
        <path d={barriers} stroke={INK.casing} strokeWidth={5 * weight} strokeDasharray="1.5 7" strokeLinecap="butt" />
        {isEditable &&
          scenario.sets.map(({ id }) => (
            <path
              key={id}
              className="grip side"
              d={inSet(id)}
              strokeWidth={7}
              onPointerDown={(press) => startDrag(press, { click: () => select({ kind: 'sets', id }) })}
            />
          ))}
      </g>
      {isEditable && <Grips projection={projection} fractures={scenario.fractures} all={listed} width={26 * weight} />}
    </g>
  );
});
