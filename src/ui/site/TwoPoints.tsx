import type { PointerEvent } from 'react';
import { clamp } from '../../geometry/vector';
import { INK } from '../../view/colours';
import type { Picture } from './picture';

interface Props {
  picture: Picture;
  /** These are in the picture's own pixels. */
  points: number[][];
  onChange: (points: number[][]) => void;
}

/** Shows a picture on which two points are marked by clicks. Once there are two, a press takes hold of the nearer. */
export function TwoPoints({ picture: { image, width, height }, points, onChange }: Props) {
  const pixelOf = ({ currentTarget, clientX, clientY }: PointerEvent<SVGSVGElement>): number[] => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()!.inverse());
    return [clamp(x, 0, width), clamp(y, 0, height)];
  };
  const withNearerAt = ([x, y]: number[]): number[][] => {
    const [first, second = Infinity] = points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    return points.with(Number(second < first), [x, y]);
  };
  const d = points.map((point) => `M${point.join(' ')}h0`).join('');
  const line = points.length > 1 ? `M${points.join('L')}` : '';
  return (
    <svg
      className="two-points"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label="The picture, to mark two points on"
      strokeLinecap="round"
      onPointerDown={(press) => {
        press.currentTarget.setPointerCapture(press.pointerId);
        onChange(points.length < 2 ? [...points, pixelOf(press)] : withNearerAt(pixelOf(press)));
      }}
      onPointerMove={(move) =>
        move.currentTarget.hasPointerCapture(move.pointerId) && onChange(withNearerAt(pixelOf(move)))
      }
    >
      <image href={image} width={width} height={height} />
      {[
        [line, INK.casing, 6],
        [line, INK.selected, 3],
        [d, INK.casing, 15],
        [d, INK.selected, 10],
      ].map(([path, stroke, strokeWidth], index) => (
        <path
          key={index}
          d={String(path)}
          stroke={String(stroke)}
          strokeWidth={strokeWidth}
          vectorEffect="non-scaling-stroke"
        />
      ))}
    </svg>
  );
}
