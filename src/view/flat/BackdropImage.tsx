import { memo, useId } from 'react';
import { type Backdrop, DEFAULT_COVER } from '../../scenario/site/backdrop';
import { useViewOption } from '../../state/view';
import type { Projection } from '../projection';

/** Gives the opacity of a 2D model's colours, which is less than 1 over a picture. */
export function useCover(dimension: number): number {
  const backdrop = useViewOption('backdrop');
  return backdrop && dimension === 2 ? (backdrop.cover ?? DEFAULT_COVER) : 1;
}

interface Props {
  projection: Projection;
  backdrop: Backdrop;
  /** What lies beyond the model's outline has this opacity. */
  beyond: number;
}

export const BackdropImage = memo(function BackdropImage({ projection, backdrop, beyond }: Props) {
  const [clip, image] = [useId(), useId()];
  const [[x, y], right, down] = backdrop.corners.map((corner) => projection.toPixel(corner));
  const matrix = [right[0] - x, right[1] - y, down[0] - x, down[1] - y].map((step) => step / 1000);
  return (
    <g data-backdrop>
      <defs>
        <clipPath id={clip}>
          <path d={projection.outline(projection.frame.domain)} />
        </clipPath>
        <image
          id={image}
          href={backdrop.image}
          width={1000}
          height={1000}
          preserveAspectRatio="none"
          transform={`matrix(${[...matrix, x, y].join(' ')})`}
        />
      </defs>
      {beyond > 0 && <use href={`#${image}`} opacity={beyond} />}
      <g clipPath={`url(#${clip})`}>
        <use href={`#${image}`} />
      </g>
    </g>
  );
});
