// Circular diagrams, drawn in a square from -118 to 118.
import type { PointerEvent as ReactPointerEvent, ReactNode } from 'react';
import type { Attitude } from '../../geometry/shapes';
import { DEGREE } from '../../geometry/vector';
import { holdUntilRelease } from '../inputs/hold';

export const RADIUS = 100;
export const COMPASS = ['E', 'N', 'W', 'S'];

export const polar = (degrees: number, radius: number): [number, number] => [
  radius * Math.cos(degrees * DEGREE),
  -radius * Math.sin(degrees * DEGREE),
];

/** A plane's pole on the lower hemisphere, in the equal-area projection. */
export const poleOf = ({ dip, dipDirection }: Attitude): [number, number] =>
  polar(270 - dipDirection, RADIUS * Math.SQRT2 * Math.sin((dip / 2) * DEGREE));

export function attitudeAt(x: number, y: number): Attitude {
  const dip = (2 * Math.asin(Math.min(1, Math.hypot(x, y) / RADIUS) / Math.SQRT2)) / DEGREE;
  return { dip, dipDirection: (630 - Math.atan2(-y, x) / DEGREE) % 360 };
}

/** Calls back with each place, in the drawing's own units, from a press until its release. The whole drag is one step of undo. */
export function dragOnDrawing(
  press: ReactPointerEvent<SVGGraphicsElement>,
  onPlace: (x: number, y: number) => void,
): void {
  const toDrawing = press.currentTarget.getScreenCTM()!.inverse();
  const listeners = holdUntilRelease();
  const follow = ({ clientX, clientY }: { clientX: number; clientY: number }): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toDrawing);
    onPlace(x, y);
  };
  follow(press);
  addEventListener('pointermove', follow, listeners);
}

interface Props {
  title: string;
  isStereonet: boolean;
  /** These name the four ends of the axes, counter-clockwise from the right. */
  ends?: string[];
  onPlace?: (x: number, y: number) => void;
  /** This is drawn beneath the grid. */
  backdrop?: ReactNode;
  /** These labelled rings replace the usual ones. */
  rings?: { radius: number; label: string }[];
  children?: ReactNode;
}

export function Round({ title, isStereonet, ends, onPlace, backdrop, rings: given, children }: Props) {
  const dips = [30, 60].map((dip) => ({ radius: Math.hypot(...poleOf({ dip, dipDirection: 0 })), label: `${dip}°` }));
  const rings = given ?? (isStereonet ? dips : []);
  return (
    <svg
      className="round"
      viewBox="-122 -116 244 232"
      role="img"
      aria-label={title}
      data-turns={onPlace && ''}
      onPointerDown={onPlace && ((press) => dragOnDrawing(press, onPlace))}
    >
      {backdrop}
      {[RADIUS, ...rings.map(({ radius }) => radius)].map((radius, ring) => (
        <circle key={ring} className="grid" r={radius} />
      ))}
      <path className="grid" d={`M${-RADIUS} 0H${RADIUS}M0 ${-RADIUS}V${RADIUS}`} />
      {(ends ?? (isStereonet ? COMPASS : ['0°', '90°', '0°', '90°'])).map((label, quarter) => {
        const [x, y] = polar(90 * quarter, RADIUS + 9);
        return (
          <text key={quarter} x={1.02 * x} y={y + 4} textAnchor="middle">
            {label}
          </text>
        );
      })}
      {children}
      {rings.map(({ radius, label }) => (
        <text key={radius} className="ring" x={3} y={-radius + 9}>
          {label}
        </text>
      ))}
    </svg>
  );
}
