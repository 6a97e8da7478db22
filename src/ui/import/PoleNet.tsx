// Draws measured poles on a stereonet, with each fitted set's mean and the cone that holds two thirds of it.
import { type Attitude, attitudeFrame, attitudeOf } from '../../geometry/shapes';
import { weightedSum } from '../../geometry/vector';
import type { FittedSet } from '../../scenario/sets/fit';
import { SERIES_COLOURS } from '../../view/colours';
import { poleOf, RADIUS, Round } from '../explore/round';

const MOST_DRAWN = 3000;
const CONE_STEPS = 120;

function conePath(set: FittedSet): string {
  const { normal, strike, downDip } = attitudeFrame(set);
  // This inverts the Fisher distribution's cumulative probability at 2/3.
  const cosine = 1 + Math.log(1 / 3 + (2 / 3) * Math.exp(-2 * set.kappa)) / set.kappa;
  const sine = Math.sqrt(1 - cosine * cosine);
  const points = Array.from({ length: CONE_STEPS + 1 }, (_, step) => {
    const turn = (2 * Math.PI * step) / CONE_STEPS;
    return poleOf(
      attitudeOf(weightedSum([normal, strike, downDip], [cosine, sine * Math.cos(turn), sine * Math.sin(turn)])),
    );
  });
  // A cone that leaves by the rim comes back on the other side.
  const jumps = ([x, y]: number[], k: number) =>
    k === 0 || Math.hypot(x - points[k - 1][0], y - points[k - 1][1]) > RADIUS;
  return points.map((point, k) => `${jumps(point, k) ? 'M' : 'L'}${point.join(' ')}`).join('');
}

export function PoleNet({ groups }: { groups: (FittedSet | { members: Attitude[] })[] }) {
  return (
    <div className="pole-net">
      <Round title="Stereonet of the measured poles" isStereonet>
        {groups.map((group, k) => (
          <g key={k} stroke={SERIES_COLOURS[k]} strokeLinecap="round" fill="none">
            <path
              d={group.members
                .slice(0, MOST_DRAWN)
                .map((plane) => `M${poleOf(plane).join(' ')}h0`)
                .join('')}
              strokeWidth={3}
              opacity={0.75}
            />
            {'kappa' in group && <path d={conePath(group)} strokeWidth={1.2} />}
          </g>
        ))}
        {groups.map(
          (group, k) =>
            'kappa' in group && (
              <g key={k} transform={`translate(${poleOf(group).join(' ')})`}>
                <circle r={6.5} fill={SERIES_COLOURS[k]} stroke="#fff" strokeWidth={1.2} />
                <text y={3} fill="#fff" fontSize={8.5} fontWeight={700} textAnchor="middle">
                  {k + 1}
                </text>
              </g>
            ),
        )}
      </Round>
    </div>
  );
}
