import { rangeOf } from '../../core/arrays';
import { clamp } from '../../geometry/vector';
import type { PageColours } from '../colours';
import { startDrag } from '../drag';
import { formatPixel, type Pixel, pixelsApart, type Projection } from '../projection';
import { type Box, LabelLayout, textWidth, type Placement } from './LabelLayout';

export interface Label extends Omit<Placement, 'width' | 'height'> {
  text: string;
  /** A label with a fill is a tag, which has a line to its anchor if it stands far from that. */
  fill?: string;
  ink?: string;
  isBold?: boolean;
  hasNoLine?: boolean;
  /** A solid line could be taken for a part of what it points at. */
  isLineDotted?: boolean;
  /** If it finds no room within its `freedom`, it lies on the model and is not left out. */
  coversIfNeeded?: boolean;
  /** A label with no fill may have the page's colour behind it, so that it can be read over the model. */
  hasBacking?: boolean;
  /** A number on an axis gives that axis here. The first of them to find room gets the unit. */
  unitOf?: number;
  side?: string;
  click?: () => void;
}

interface Props {
  projection: Projection;
  /** The most important label comes first. Those that find no room are left out. */
  labels: Label[];
  /** The labels must also keep off these boxes. */
  obstacles: Box[];
  colours: PageColours;
  isEditable: boolean;
}

function placed({ projection, labels, obstacles }: Props) {
  const layout = new LabelLayout(projection);
  for (const box of obstacles) layout.reserve(box);
  const [left, right] = rangeOf(projection.silhouette.map(([x]) => x));
  const withUnit = new Set<number>();
  const place = (label: Label, text: string) => {
    const { fill, outward, gap, side } = label;
    const size = (fill ? 15 : 14) * (projection.width < 500 ? 0.8 : 1);
    const [long, thick] = fill ? [textWidth(text, size) + size, 1.6 * size] : [textWidth(text, size), size];
    const room = outward[0] < 0 ? left : projection.width - right;
    const isUpright =
      side !== undefined && projection.frame.dimension === 2 && Math.abs(outward[0]) > 0.9 && room < gap + long + 4;
    const [width, height] = isUpright ? [thick, long] : [long, thick];
    const middle =
      layout.place({ ...label, width, height }) ??
      (label.coversIfNeeded && layout.place({ ...label, width, height, freedom: Infinity, mayCover: true }));
    return middle ? { ...label, text, size, middle, width, height, isUpright } : null;
  };
  return labels.flatMap((label) => {
    const { text, unitOf } = label;
    const first = unitOf !== undefined && !withUnit.has(unitOf) && place(label, `${text} m`);
    if (first) withUnit.add(unitOf);
    return first || (place(label, text) ?? []);
  });
}

export function Labels(props: Props) {
  const { colours, isEditable, projection } = props;
  const labels = placed(props);
  return (
    <g className="labels" textAnchor="middle">
      {labels.map(({ fill, hasNoLine, isLineDotted, anchor, middle, width, height, gap }, index) => {
        const near = [width, height].map((size, axis) =>
          clamp(anchor[axis], middle[axis] - size / 2 + 8, middle[axis] + size / 2 - 8),
        ) as Pixel;
        const isFar = pixelsApart(near, anchor) > gap + 22;
        if (!fill || hasNoLine || !(isFar || (projection.frame.dimension === 3 && gap === 0))) return null;
        return (
          <g key={index} stroke={fill}>
            <path
              d={`M${formatPixel(anchor)}L${formatPixel(near)}`}
              strokeWidth={1.5}
              strokeDasharray={isLineDotted ? '2 4' : undefined}
            />
            <circle cx={anchor[0]} cy={anchor[1]} r={3.5} fill={fill} stroke="#fff" />
          </g>
        );
      })}
      {labels.map(
        (
          { text, size, middle, width, height, isUpright, fill, ink = '#fff', isBold, hasBacking, side, click },
          index,
        ) => (
          <g
            key={index}
            className={isEditable && click ? 'tag' : undefined}
            data-label
            data-side={side}
            transform={`translate(${formatPixel(middle)})`}
            onPointerDown={isEditable && click ? (press) => startDrag(press, { click }) : undefined}
          >
            <rect
              x={-width / 2}
              y={-height / 2}
              width={width}
              height={height}
              rx={0.8 * size}
              fill={fill ?? (hasBacking ? colours.paper : 'none')}
            />
            <text
              y={0.35 * size}
              transform={isUpright ? 'rotate(-90)' : undefined}
              fontSize={size}
              fontWeight={fill || isBold ? 600 : 400}
              fill={fill ? ink : colours.faint}
            >
              {text}
            </text>
          </g>
        ),
      )}
    </g>
  );
}
