// Draws the imported fractures with the box on them. In 2D the box's sides can be dragged.
import { type PointerEvent, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { boxAround } from '../../geometry/piece';
import { boxSides } from '../../geometry/shapes';
import { mean, toVec3 } from '../../geometry/vector';
import { SIDE_NAMES } from '../../io/framing/sides';
import type { Bounds } from '../../io/import/reading';
import { regionBounds } from '../../scenario/defaults';
import { tidy } from '../../scenario/pose';
import { outlinePath, SketchedFractures, sketchProjection } from '../../view/Sketch';
import type { Preview } from '../../workers/import.worker';

const WIDTH = 640;
const HEIGHT = 440;
const MARGIN = 34;
/** A drag cannot make the box narrower than this many pixels. */
const NARROWEST = 12;

interface Props {
  preview: Preview;
  box: Bounds;
  onCrop: (box: Bounds) => void;
}

export function BoxMap({ preview: { scenario, extent, hairGaps }, box: asked, onCrop }: Props) {
  const [dragged, setDragged] = useState<Bounds | null>(null);
  const box = dragged ?? asked;
  const dimension = box.min.length;
  const projection = useMemo(() => {
    const { min, max } = regionBounds(scenario.domain);
    const all = boxAround([min, max, extent.min, extent.max].map(toVec3));
    const corners = { min: all.min.slice(0, min.length), max: all.max.slice(0, min.length) };
    return sketchProjection({ shape: 'box', ...corners }, WIDTH, HEIGHT, MARGIN);
  }, [scenario.domain, extent]);
  const sides = boxSides({ min: toVec3(box.min), max: toVec3(box.max) }, dimension);
  const outline = outlinePath({ shape: 'box', ...box }, projection);

  const follow = ({ currentTarget, clientX, clientY, pointerId }: PointerEvent<SVGGElement>, side: number): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()!.inverse());
    const axis = side >> 1;
    const least = NARROWEST / projection.scale;
    const level = tidy(projection.toPoint([x, y])[axis], 1 / projection.scale, 1);
    const moved =
      side % 2 === 0
        ? { min: box.min.with(axis, Math.min(level, box.max[axis] - least)) }
        : { max: box.max.with(axis, Math.max(level, box.min[axis] + least)) };
    // React would put this update off, and a quick drag could then be released without it.
    flushSync(() => setDragged({ ...box, ...moved }));
  };
  const release = (): void => {
    if (dragged) onCrop(dragged);
    setDragged(null);
  };

  return (
    <svg className="sketch box-map" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Preview of the fractures">
      <path className="rock" d={outline} />
      <SketchedFractures fractures={scenario.fractures} projection={projection} />
      {dimension === 2 && <path className="outside" d={`M0 0H${WIDTH}V${HEIGHT}H0Z${outline}`} />}
      {hairGaps?.places.slice(0, 300).map((place, k) => {
        const [x, y] = projection.toPixel(place);
        return <circle key={k} className="gap" cx={x} cy={y} r={6} />;
      })}
      {sides.map((corners, side) => {
        const name = SIDE_NAMES[side];
        const head = scenario.boundaries.find(({ on }) => on === name)?.head;
        const [x, y] = projection.toPixel(mean(corners));
        const path = projection.path(corners, dimension === 3);
        const grip = dimension === 2 && {
          cursor: side < 2 ? 'ew-resize' : 'ns-resize',
          onPointerDown: ({ currentTarget, pointerId }: PointerEvent<SVGGElement>) =>
            currentTarget.setPointerCapture(pointerId),
          onPointerMove: (move: PointerEvent<SVGGElement>) => follow(move, side),
          onLostPointerCapture: release,
        };
        return (
          <g key={name} data-side={name} {...grip}>
            {grip && <path className="reach" d={path} />}
            {head !== undefined && <path className="open-side" d={path} />}
            {head !== undefined && <rect className="pill" x={x - 26} y={y - 12} width={52} height={24} rx={12} />}
            {typeof head === 'number' && <text x={x} y={y + 5}>{`${head} m`}</text>}
            {head === undefined && grip && <rect className="grip" x={x - 6} y={y - 6} width={12} height={12} rx={3} />}
          </g>
        );
      })}
    </svg>
  );
}
