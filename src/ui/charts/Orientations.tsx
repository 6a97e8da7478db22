import { memo } from 'react';
import { attitudeFrame } from '../../geometry/shapes';
import { DEGREE, type Vec3 } from '../../geometry/vector';
import { bearingInWords, orientationInWords } from '../../io/orientations';
import { isUpright } from '../../scenario/defaults';
import type { Stress } from '../../scenario/geology/schema';
import { slipTendencyOf, stressFieldOf } from '../../scenario/geology/stress';
import { angleOf, attitudeOfFracture, domainFrame, strikeOf } from '../../scenario/pose';
import type { Domain } from '../../scenario/schema';
import { populationOf } from '../../scenario/sets/generate';
import { useScenario } from '../../state/document';
import { useFrame } from '../../state/view';
import { COLOUR_MAPS, INK, SERIES_COLOURS } from '../../view/colours';
import { SLIP_SCALE } from '../../view/fractureValues';
import { barTicks } from '../../view/shading';
import { COMPASS, polar, poleOf, RADIUS, Round } from '../explore/round';
import { Ramp } from '../Legend';
import { SaveNumbers } from './SaveNumbers';

const PETAL_DEGREES = 10;

const colourOf = (group: number) => SERIES_COLOURS[group % SERIES_COLOURS.length];

/** Petals are stacked by group, and their areas go as their counts. */
function Rose({ angles }: { angles: number[][] }) {
  const totals = Array<number>(180 / PETAL_DEGREES).fill(0);
  const stacked = angles.map((group) => {
    for (const angle of group) totals[Math.floor(angle / PETAL_DEGREES)]++;
    return [...totals];
  });
  const petal = (count: number, bin: number) => {
    const radius = RADIUS * Math.sqrt(count / Math.max(...totals, 1));
    return [0, 180]
      .map(
        (half) =>
          `M0 0L${polar(half + bin * PETAL_DEGREES, radius).join(' ')}L${polar(half + (bin + 1) * PETAL_DEGREES, radius).join(' ')}Z`,
      )
      .join('');
  };
  return stacked
    .map((counts, group) => <path key={group} d={counts.map(petal).join('')} fill={colourOf(group)} />)
    .reverse();
}

/** A rose in a map has its bearings from north, between the points of the compass. */
function Bearings() {
  return [30, 60, 120, 150, 210, 240, 300, 330].map((bearing) => {
    const [x, y] = polar(90 - bearing, RADIUS + 11);
    return (
      <g key={bearing}>
        <path className="grid" d={`M0 0L${polar(90 - bearing, RADIUS).join(' ')}`} opacity={0.5} />
        <text x={1.04 * x} y={y + 4} textAnchor="middle">
          {bearingInWords(bearing)}
        </text>
      </g>
    );
  });
}

/** Each ring and each sector of the backdrop spans this many degrees. */
const CELL_DEGREES = 6;

/** Colours each orientation by its slip tendency in the model's middle. In 2D it fills only a rim. */
const SlipBackdrop = memo(function SlipBackdrop({ stress, domain }: { stress: Stress; domain: Domain }) {
  const { centre, dimension } = domainFrame(domain);
  const field = stressFieldOf(stress, domain);
  const starts = (end: number) => Array.from({ length: end / CELL_DEGREES }, (_, k) => k * CELL_DEGREES);
  const cell = (corners: number[][], normal: Vec3) => {
    const share = slipTendencyOf(field.tractionOn(normal, centre)) / SLIP_SCALE[1];
    const colour = COLOUR_MAPS.property(Math.min(share, 1));
    const d = `M${corners.map((corner) => corner.map((x) => x.toFixed(1)).join(' ')).join('L')}Z`;
    return <path key={d} d={d} fill={colour} stroke={colour} strokeWidth={0.7} />;
  };
  const cells = starts(360).flatMap((from) => {
    const [middle, to] = [from + CELL_DEGREES / 2, from + CELL_DEGREES];
    if (dimension === 2) {
      const rim = [polar(from, RADIUS), polar(to, RADIUS), polar(to, RADIUS - 9), polar(from, RADIUS - 9)];
      return cell(rim, [-Math.sin(middle * DEGREE), Math.cos(middle * DEGREE), 0]);
    }
    return starts(90).map((dip) => {
      const at = (steeper: number, dipDirection: number) => poleOf({ dip: dip + steeper, dipDirection });
      const { normal } = attitudeFrame({ dip: dip + CELL_DEGREES / 2, dipDirection: middle });
      return cell([at(0, from), at(0, to), at(CELL_DEGREES, to), at(CELL_DEGREES, from)], normal);
    });
  });
  return <g data-slip>{cells}</g>;
});

export function Orientations() {
  const scenario = useScenario();
  const isSolid = useFrame().dimension === 3;
  const { stress, domain } = scenario;
  const isMap = !isUpright(domain);
  const { fractures, setOf } = populationOf(scenario);
  const groups = [...scenario.sets.map(({ id }) => id), 'listed'].map((name, set) => ({
    name,
    lie: orientationInWords(scenario.sets[set]?.orientation, domain),
    members: fractures.filter(
      ({ hidden }, index) => !hidden && setOf[index] === (set < scenario.sets.length ? set : -1),
    ),
  }));
  const rows = () => [
    [
      'Group',
      'Fracture',
      ...(isSolid ? ['Dip (°)', 'Dip direction (°)'] : ['Angle (°)', ...(isMap ? ['Strike (°)'] : [])]),
    ],
    ...groups.flatMap(({ name, members }) =>
      members.map((fracture) => {
        const attitude = isSolid && attitudeOfFracture(fracture);
        if (attitude) return [name, fracture.id, attitude.dip, attitude.dipDirection];
        return [name, fracture.id, angleOf(fracture), ...(isMap ? [strikeOf(angleOf(fracture))] : [])];
      }),
    ),
  ];
  return (
    <div className="beside">
      <SaveNumbers name="orientations" rows={rows} />
      <div className="dial">
        <Round
          title={isSolid ? 'Stereonet of the poles' : 'Rose diagram'}
          isStereonet={isSolid}
          ends={isMap ? COMPASS : undefined}
          backdrop={stress && <SlipBackdrop stress={stress} domain={domain} />}
        >
          {isMap && <Bearings />}
          {isSolid ? (
            groups.map(({ members }, group) => {
              const d = members.map((fracture) => `M${poleOf(attitudeOfFracture(fracture)).join(' ')}h0`).join('');
              return (
                <g key={group} strokeLinecap="round">
                  {stress && <path d={d} stroke={INK.casing} strokeWidth={8} />}
                  <path d={d} stroke={colourOf(group)} strokeWidth={5} />
                </g>
              );
            })
          ) : (
            <g transform={stress && 'scale(0.88)'}>
              <Rose angles={groups.map(({ members }) => members.map(angleOf))} />
            </g>
          )}
        </Round>
      </div>
      <div className="aside">
        {groups.map(
          ({ name, lie, members }, group) =>
            members.length > 0 && (
              <p key={group}>
                <i className="swatch" style={{ background: colourOf(group) }} />
                {`${name}: ${members.length}`} <span className="hint">{lie}</span>
              </p>
            ),
        )}
        <p className="hint">
          {isSolid ? 'Poles, on the lower hemisphere, in equal area.' : 'A petal’s area shows how many lie that way.'}
          {stress && ` ${isSolid ? 'Behind them' : 'On the rim'} is the slip tendency:`}
        </p>
        {stress && (
          <div>
            <Ramp colours="property" ticks={barTicks({ range: SLIP_SCALE, isLogarithmic: false, unit: '' }, 4)} />
          </div>
        )}
      </div>
    </div>
  );
}
