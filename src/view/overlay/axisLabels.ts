import { scaleLinear } from 'd3-scale';
import { clamp, addScaled, dot, unitVector, type Vec3 } from '../../geometry/vector';
import { formatNumber } from '../../io/format';
import type { Pixel, Projection } from '../projection';

const NAMES = ['x', 'y', 'z'];
const COMPASS = ['x east', 'y north', 'z up'];

/** The box's edge along an axis that lies outermost on screen: the lowest, or for an upright one the leftmost. */
function outerEdge(projection: Projection, axis: number): { start: Vec3; outward: Pixel } {
  const { min, size, dimension } = projection.frame;
  const [dx, dy] = [dot(unitVector(axis), projection.right), -dot(unitVector(axis), projection.up)];
  const isUpright = axis === dimension - 1;
  const sign = (isUpright ? dy > 0 : dx > 0) ? 1 : -1;
  const length = Math.hypot(dx, dy) || 1;
  const outward: Pixel = [(-sign * dy) / length, (sign * dx) / length];
  const start = min.map((low, other) => {
    const away =
      dot(unitVector(other), projection.right) * outward[0] - dot(unitVector(other), projection.up) * outward[1];
    return other !== axis && away > 1e-9 ? low + size[other] : low;
  }) as Vec3;
  return { start, outward };
}

function Axis({ projection, axis }: { projection: Projection; axis: number }) {
  const { min, max, size, dimension } = projection.frame;
  const { start, outward } = outerEdge(projection, axis);
  const at = (value: number) => projection.toPixel(addScaled(start, unitVector(axis), value - min[axis]));
  const [from, to] = [at(min[axis]), at(max[axis])];
  const pixels = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (pixels < 50) return null;
  const digits = Math.ceil(Math.log10(Math.max(Math.abs(min[axis]), Math.abs(max[axis])) / size[axis])) + 4;
  const ticks = scaleLinear([min[axis], max[axis]], [0, 1]).ticks(clamp(pixels / (digits > 6 ? 170 : 110), 2, 40));
  const anchor = Math.abs(outward[0]) < 0.35 ? 'middle' : outward[0] < 0 ? 'end' : 'start';
  return (
    <g textAnchor={anchor}>
      {ticks.map((value) => {
        const [x, y] = at(value);
        // In a narrow picture the side's own tag needs the room.
        if (dimension === 2 && axis === 1 && x < 64 && Math.abs(y - (from[1] + to[1]) / 2) < 56) return null;
        // In 3D the axes meet at corners, where their numbers would collide.
        if (dimension === 3 && axis < 2 && (value === min[axis] || value === max[axis])) return null;
        return (
          <text key={value} x={x + 9 * outward[0]} y={y + 13 * outward[1] + 4.5}>
            {formatNumber(value, digits)}
          </text>
        );
      })}
      {dimension === 3 && (
        <text
          x={(from[0] + to[0]) / 2 + 40 * outward[0]}
          y={(from[1] + to[1]) / 2 + 38 * outward[1] + 4.5}
          fontWeight={600}
        >
          {(projection.width > 500 ? COMPASS : NAMES)[axis]}
        </text>
      )}
    </g>
  );
}

export function Axes({ projection, colour }: { projection: Projection; colour: string }) {
  const most = 90 / projection.scale;
  const decade = 10 ** Math.floor(Math.log10(most));
  const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
  const [right, bottom] = [projection.width - 14, projection.height - 10];
  return (
    <g fontSize={13} fill={colour}>
      {NAMES.slice(0, projection.frame.dimension).map((name, axis) => (
        <Axis key={name} projection={projection} axis={axis} />
      ))}
      <path
        d={`M${right} ${bottom - 5}v5h${-length * projection.scale}v-5`}
        fill="none"
        stroke={colour}
        strokeWidth={1.5}
      />
      <text x={right - length * projection.scale - 6} y={bottom + 1} textAnchor="end">
        {formatNumber(length)} m
      </text>
    </g>
  );
}
