import { addScaled, clamp, dot, unitVector, type Vec3 } from '../../geometry/vector';
import { tidy } from '../../scenario/pose';
import { setView } from '../../state/document';
import { useViewOption } from '../../state/view';
import type { Pixel, Projection } from '../projection';
import { Handle } from './Handle';

const AXES = ['x', 'y', 'z'] as const;

/** Each axis slice has a grip that slides along an edge of the box. */
export function SliceHandles({ projection }: { projection: Projection }) {
  const slices = useViewOption('slices');
  const { min, max, size } = projection.frame;
  return AXES.map((name, axis) => {
    const share = slices[name];
    if (share === undefined) return null;
    const side = axis === 2 ? projection.right : projection.up;
    const start = min.map((low, other) =>
      other !== axis && dot(unitVector(other), side) > 0 ? max[other] : low,
    ) as Vec3;
    const at = (fraction: number) => projection.toPixel(addScaled(start, unitVector(axis), fraction * size[axis]));
    const [[x0, y0], [x1, y1]] = [at(0), at(1)];
    const slide = ([x, y]: Pixel) => {
      const fraction = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1);
      setView({ slices: { ...slices, [name]: tidy(clamp(fraction, 0, 1), 1, 1e-3) } });
    };
    return <Handle key={name} at={at(share)} look="square" label={`Move the ${name} slice`} move={slide} />;
  });
}
