// The tracer at the moment shown: a haze where it is in the rock, and bright beads in fractures and pipes.
import { type Dots, plumeAt } from '../../core/results/plume';
import { vectorAt, type Vec3 } from '../../geometry/vector';
import { useMoment } from '../../state/clock';
import type { Picture } from '../../workers/protocol';
import { INK } from '../colours';
import { formatPixel, type Projection } from '../projection';

/** Decay is drawn in so many steps. */
const FADES = 8;
/** Dots in one path do not darken each other, so the rock's are dealt among several, and a dense plume looks it. */
const VEILS = 5;

/** For each step of fading that has any, the dots of one medium, dealt into so many paths. */
function dotPaths(projection: Projection, origin: Vec3, dots: Dots, inRock: number, veils: number) {
  const paths = Array<string>(FADES * veils).fill('');
  for (const [dot, strength] of dots.strengths.entries()) {
    const fade = Math.round(FADES * Math.sqrt(strength));
    if (dots.inRock[dot] !== inRock || fade === 0) continue;
    const pixel = projection.localToPixel(origin, vectorAt(dots.points, dot));
    paths[(fade - 1) * veils + (dot % veils)] += `M${formatPixel(pixel)}h.01`;
  }
  return paths.flatMap((d, key) => (d ? { key, d, strength: ((Math.floor(key / veils) + 1) / FADES) ** 2 } : []));
}

export function Plume({ projection, picture: { plume, origin } }: { projection: Projection; picture: Picture }) {
  const moment = useMoment();
  if (!plume || moment === undefined || moment > plume.end) return null;
  const dots = plumeAt(plume, moment);
  const size = projection.width < 500 ? 0.7 : 1;
  return (
    <g className="plume" fill="none" strokeLinecap="round">
      <g data-medium="rock" stroke={INK.inRock} strokeWidth={7 * size}>
        {dotPaths(projection, origin, dots, 1, VEILS).map(({ key, d, strength }) => (
          <path key={key} d={d} strokeOpacity={0.4 * strength} />
        ))}
      </g>
      <g data-medium="fractures">
        {dotPaths(projection, origin, dots, 0, 1).map(({ key, d, strength }) => (
          <g key={key} opacity={strength}>
            <path d={d} stroke={INK.barrier} strokeWidth={6.5 * size} />
            <path d={d} stroke={INK.inFractures} strokeWidth={4.5 * size} />
          </g>
        ))}
      </g>
    </g>
  );
}
