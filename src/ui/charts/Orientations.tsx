import { angleOf, attitudeOfFracture } from '../../scenario/pose';
import { populationOf } from '../../scenario/sets/generate';
import { useScenario } from '../../state/document';
import { useFrame } from '../../state/view';
import { polar, poleOf, RADIUS, Round } from '../explore/round';
import { SERIES_COLOURS } from './Plot';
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

export function Orientations() {
  const scenario = useScenario();
  const isSolid = useFrame().dimension === 3;
  const { fractures, setOf } = populationOf(scenario);
  const groups = [...scenario.sets.map(({ id }) => id), 'listed'].map((name, set) => ({
    name,
    members: fractures.filter(
      ({ hidden }, index) => !hidden && setOf[index] === (set < scenario.sets.length ? set : -1),
    ),
  }));
  const rows = () => [
    ['Group', 'Fracture', ...(isSolid ? ['Dip (°)', 'Dip direction (°)'] : ['Angle (°)'])],
    ...groups.flatMap(({ name, members }) =>
      members.map((fracture) => {
        const attitude = isSolid && attitudeOfFracture(fracture);
        return [name, fracture.id, ...(attitude ? [attitude.dip, attitude.dipDirection] : [angleOf(fracture)])];
      }),
    ),
  ];
  return (
    <div className="beside">
      <SaveNumbers name="orientations" rows={rows} />
      <div className="dial">
        <Round title={isSolid ? 'Stereonet of the poles' : 'Rose diagram'} isStereonet={isSolid}>
          {isSolid ? (
            groups.map(({ members }, group) => (
              <path
                key={group}
                d={members.map((fracture) => `M${poleOf(attitudeOfFracture(fracture)).join(' ')}h0`).join('')}
                stroke={colourOf(group)}
                strokeWidth={5}
                strokeLinecap="round"
              />
            ))
          ) : (
            <Rose angles={groups.map(({ members }) => members.map(angleOf))} />
          )}
        </Round>
      </div>
      <div className="aside">
        {groups.map(
          ({ name, members }, group) =>
            members.length > 0 && (
              <p key={group}>
                <i className="swatch" style={{ background: colourOf(group) }} />
                {`${name}: ${members.length}`}
              </p>
            ),
        )}
        <p className="hint">
          {isSolid ? 'Poles, on the lower hemisphere, in equal area.' : 'A petal’s area shows how many lie that way.'}
        </p>
      </div>
    </div>
  );
}
