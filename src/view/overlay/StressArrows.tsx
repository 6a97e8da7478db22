// The arrows that stand round a model under stress. A horizontal one in a map or a block turns the stress, and any other scales it.
import { polygonContains } from 'd3-polygon';
import { addScaled, clamp, DEGREE, dot, subtract, unitVector, type Vec3 } from '../../geometry/vector';
import { readable } from '../../io/readable';
import type { Stress } from '../../scenario/geology/schema';
import { stressFieldOf } from '../../scenario/geology/stress';
import { MPA } from '../../scenario/unitSizes';
import { updateStress } from '../../state/stress';
import { INK } from '../colours';
import { snapDegrees, startDrag } from '../drag';
import { formatPixel, type Pixel, type Projection } from '../projection';
import { type Box, boxAt } from './LabelLayout';
import type { Label } from './Labels';

/** In pixels: the gap between an arrow and the model, and the lengths of the arrows for no stress and for the greatest. */
const ARROW = { gap: 5, shortest: 13, longest: 40, onPhone: 28 };

type Principal = 'maxHorizontal' | 'minHorizontal' | 'vertical';

interface Arrow {
  tip: Pixel;
  /** This unit vector points from the tip to the tail. */
  outward: Pixel;
  length: number;
  stress: number;
  /** A drag turns the stress so that this arrow, at this bearing from the azimuth, follows the pointer. */
  bearing?: number;
  /** Otherwise it scales these. */
  scales: Principal[];
}

/** Finds where a ray from the model's middle leaves its outline on screen. */
function exitOf({ silhouette, width, height }: Projection, [x, y]: Pixel, [dx, dy]: Pixel): Pixel {
  const at = (far: number): Pixel => [x + far * dx, y + far * dy];
  // Close up, the outline is off the screen, and the arrows keep to the screen's edge.
  let far = Math.min((width / 2 - 30) / Math.abs(dx), (height / 2 - 30) / Math.abs(dy));
  while (far > 0 && !polygonContains(silhouette, at(far))) far -= 2;
  return at(far + ARROW.gap);
}

export function stressArrowsOf(projection: Projection, stress: Stress): Arrow[] {
  const { domain, centre, dimension } = projection.frame;
  const field = stressFieldOf(stress, domain);
  const [greatest, least, vertical] = field.principalAt(centre);
  const level = (bearing: number): Vec3 => {
    const angle = ((stress.azimuth ?? 0) + bearing) * DEGREE;
    return [Math.sin(angle), Math.cos(angle), 0];
  };
  const isSection = dimension === 2 && domain.plane === 'section';
  const ways: (Pick<Arrow, 'stress' | 'bearing' | 'scales'> & { way: Vec3 })[] = isSection
    ? [
        {
          way: unitVector(0),
          stress: field.tractionOn(unitVector(0), centre).normal,
          scales: ['maxHorizontal', 'minHorizontal'],
        },
      ]
    : [0, 90].map((bearing) => ({ way: level(bearing), stress: bearing ? least : greatest, bearing, scales: [] }));
  if (isSection || dimension === 3)
    ways.push({ way: unitVector(dimension - 1), stress: vertical, scales: ['vertical'] });
  const largest = Math.max(...ways.map((own) => Math.abs(own.stress))) || 1;
  const longest = projection.width < 500 || dimension === 3 ? ARROW.onPhone : ARROW.longest;
  const middle: Pixel =
    projection.camera.zoom > 1.2 ? [projection.width / 2, projection.height / 2] : projection.toPixel(centre);
  return ways.flatMap(({ way, ...arrow }) => {
    const [x, y] = projection.onScreen(way);
    const foreshortened = Math.hypot(x, y);
    if (!(foreshortened > 0.05) || !Number.isFinite(arrow.stress)) return [];
    const length = ARROW.shortest + ((longest - ARROW.shortest) * Math.abs(arrow.stress)) / largest;
    return [1, -1].map((sign) => {
      const outward: Pixel = [(sign * x) / foreshortened, (sign * y) / foreshortened];
      return { ...arrow, outward, length, tip: exitOf(projection, middle, outward) };
    });
  });
}

const pointOn = ({ tip, outward }: Arrow, far: number): Pixel => [tip[0] + far * outward[0], tip[1] + far * outward[1]];

export const boxOfArrow = (arrow: Arrow): Box =>
  boxAt(pointOn(arrow, arrow.length / 2), arrow.length + 4, arrow.length + 4);

/** One arrow of each pair is labelled, with the stress in the model's middle. An arrow's tail may overhang the picture. */
export const stressTags = (arrows: Arrow[]): Label[] =>
  arrows
    .filter((_, index) => index % 2 === 0)
    .map((arrow) => ({
      text: `${readable(arrow.stress / MPA, 2)} MPa`,
      anchor: pointOn(arrow, arrow.length / 4),
      outward: Math.abs(arrow.outward[1]) > 0.5 ? [1, 0] : [0, -1],
      gap: arrow.length / 2 + 4,
      freedom: 60,
      coversIfNeeded: true,
      fill: INK.stress,
      hasNoLine: true,
    }));

/** Compression points at the model, and tension away from it. */
function outlineOf(arrow: Arrow): string {
  const { outward, length, stress } = arrow;
  const half = 2.5 + length / 9;
  const corner = ([along, across]: number[]) => {
    const [x, y] = pointOn(arrow, stress < 0 ? length - along : along);
    return formatPixel([x - across * outward[1], y + across * outward[0]]);
  };
  const head = Math.min(2.4 * half, 0.7 * length);
  const side = [
    [head, 2.1 * half],
    [head, half],
    [length, half],
  ];
  return `M${[[0, 0], ...side, ...side.map(([along, across]) => [along, -across]).reverse()].map(corner).join('L')}Z`;
}

/** Gives the bearing, from the model's middle, of the point under a pixel on the level plane through that middle. */
function bearingUnder(projection: Projection, pixel: Pixel): number {
  const { centre, dimension } = projection.frame;
  const { lineOfSight } = projection;
  const inView = subtract(projection.toPoint(pixel, centre), centre);
  const isEdgeOn = dimension === 2 || Math.abs(lineOfSight[2]) < 1e-3;
  const [east, north] = isEdgeOn
    ? inView
    : addScaled(inView, lineOfSight, -dot(inView, unitVector(2)) / lineOfSight[2]);
  return Math.atan2(east, north) / DEGREE;
}

function dragOf(projection: Projection, stress: Stress, arrow: Arrow) {
  const { bearing, scales, outward } = arrow;
  if (bearing !== undefined)
    return (pixel: Pixel, snaps: boolean) =>
      updateStress({ azimuth: (snapDegrees(bearingUnder(projection, pixel) - bearing, snaps) + 360) % 180 });
  if (scales.some((name) => typeof stress[name] !== 'number')) return null;
  return (pixel: Pixel, _: boolean, start: Pixel) => {
    const pulled = (pixel[0] - start[0]) * outward[0] + (pixel[1] - start[1]) * outward[1];
    const factor = clamp(Math.exp(pulled / 60), 0.01, 100);
    updateStress(
      Object.fromEntries(scales.map((name) => [name, Number((factor * Number(stress[name])).toPrecision(2))])),
    );
  };
}

interface Props {
  projection: Projection;
  stress: Stress;
  arrows: Arrow[];
  mayTurn: boolean;
  mayScale: boolean;
}

export function StressArrows({ projection, stress, arrows, mayTurn, mayScale }: Props) {
  return arrows.map((arrow, index) => {
    const move = (arrow.bearing === undefined ? mayScale : mayTurn) ? dragOf(projection, stress, arrow) : null;
    const label = arrow.bearing === undefined ? 'Pull to change the stress' : 'Turn the stress';
    const [x, y] = pointOn(arrow, arrow.length / 2);
    return (
      <g
        key={index}
        className={move ? 'handle' : undefined}
        data-handle={move ? label : undefined}
        data-stress
        onPointerDown={move ? (press) => startDrag(press, { move }) : undefined}
      >
        {move && <title>{label}</title>}
        {move && <circle cx={x} cy={y} r={22} fill="transparent" />}
        <path d={outlineOf(arrow)} fill={INK.stress} stroke={INK.casing} strokeWidth={1.5} strokeLinejoin="round" />
      </g>
    );
  });
}
