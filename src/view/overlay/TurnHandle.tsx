// The knob on a stalk that turns a line in 2D, or a plane in 3D, about a point.
import { type Attitude, attitudeOf } from '../../geometry/shapes';
import { addScaled, DEGREE, dot, norm, normalize, scale, subtract, type Vec3 } from '../../geometry/vector';
import { INK } from '../colours';
import { snapDegrees } from '../drag';
import { formatPixel, type Pixel, type Projection } from '../projection';
import { Handle } from './Handle';

const STALK_PIXELS = { 2: 46, 3: 84 };

function Knob({ from, to, move }: { from: Pixel; to: Pixel; move: (pixel: Pixel, snaps: boolean) => void }) {
  const d = `M${formatPixel(from)}L${formatPixel(to)}`;
  return (
    <>
      <path d={d} stroke={INK.casing} strokeWidth={4} pointerEvents="none" />
      <path d={d} stroke={INK.selected} strokeWidth={2} pointerEvents="none" />
      <Handle at={to} look="turn" label="Turn" move={move} />
    </>
  );
}

interface Props<Turned> {
  projection: Projection;
  centre: Vec3;
  onTurn: (to: Turned) => void;
}

/** The angle is in degrees, counter-clockwise from +x. */
export function LineTurner({ projection, centre, angle, onTurn }: Props<number> & { angle: number }) {
  const middle = projection.toPixel(centre);
  const { exaggeration } = projection;
  // The stalk is square to the line as it is drawn, but the angle that it sets and snaps to is the true one.
  const drawn = Math.atan2(exaggeration * Math.sin(angle * DEGREE), Math.cos(angle * DEGREE));
  const knob: Pixel = [middle[0] - STALK_PIXELS[2] * Math.sin(drawn), middle[1] - STALK_PIXELS[2] * Math.cos(drawn)];
  const turn = ([x, y]: Pixel, snaps: boolean) =>
    onTurn(snapDegrees(Math.atan2((middle[0] - x) / exaggeration, middle[1] - y) / DEGREE, snaps, exaggeration));
  return <Knob from={middle} to={knob} move={turn} />;
}

export function PlaneTurner({ projection, centre, normal, onTurn }: Props<Attitude> & { normal: Vec3 }) {
  const { toward } = projection;
  const reach = STALK_PIXELS[3] / projection.scale;
  const stalk = projection.stretchedNormal(normal);
  const tip = addScaled(centre, projection.unstretched(stalk), dot(stalk, toward) < 0 ? -reach : reach);
  const turn = (pixel: Pixel, snaps: boolean) => {
    // The knob rides on the near half of a ball around the centre.
    const inView = scale(projection.stretched(subtract(projection.toPoint(pixel, centre), centre)), 1 / reach);
    const turned = normalize(addScaled(inView, toward, Math.sqrt(Math.max(0, 1 - norm(inView) ** 2))));
    const { dip, dipDirection } = attitudeOf(projection.stretched(turned));
    onTurn({
      dip: snapDegrees(dip, snaps, projection.exaggeration),
      dipDirection: snapDegrees(dipDirection, snaps) % 360,
    });
  };
  return <Knob from={projection.toPixel(centre)} to={projection.toPixel(tip)} move={turn} />;
}
