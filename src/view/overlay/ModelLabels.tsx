// Lists the labels round the model, the most important first. Placing them is costly, so it is done only when one changes.
import type { Spring } from '../../core/results/solution';
import type { Point, Probe } from '../../scenario/schema';
import type { Bounded } from '../../scenario/sides';
import { useUnits, useViewOption } from '../../state/view';
import type { PageColours } from '../colours';
import { memoByValue } from '../memoByValue';
import type { Projection } from '../projection';
import { axisLabels, exaggerationLabels } from './axisLabels';
import { boundaryTags, closedTags } from './boundaryTags';
import { type Box, boxAt } from './LabelLayout';
import { type Label, Labels } from './Labels';
import { type SliceGrip, sliceGrips } from './sliceGrips';
import { springTags } from './Springs';

const invitation = ({ frame }: Projection): Label => ({
  text: frame.dimension === 2 ? 'Drag a fracture' : 'Click a fracture',
  anchor: [0, 14],
  outward: [1, 0],
  gap: 14,
  fill: '#c2410c',
  hasNoLine: true,
});

const sliceTag = ({ width, height }: Projection, { text, at }: SliceGrip, isFigure: boolean): Label => ({
  text,
  anchor: at,
  outward: [at[0] - width / 2, at[1] - height / 2],
  gap: isFigure ? 0 : 10,
  fill: '#566274',
});

const piezometerTag = (projection: Projection, { id, points }: Probe, isDry: boolean): Label => ({
  text: id.slice(0, 24) + (isDry ? ': dry' : ''),
  anchor: projection.toPixel(points![0]),
  outward: [0, -1],
  gap: 12,
  fill: '#6b3fb8',
  // In a close view the model fills the screen.
  mayCover: projection.camera.zoom > 1.2,
});

interface Props {
  projection: Projection;
  bounded: Bounded;
  /** Boundaries that vary in time are labelled as they are at this moment. */
  moment?: number;
  piezometers: Probe[];
  /** The piezometers with these ids are in dry rock. */
  dryProbes: string[];
  springs: Spring[];
  keyTags: Label[];
  /** These name the stresses and the layers. */
  featureTags: Label[];
  /** The stress's arrows fill these boxes. */
  arrows: Box[];
  /** The labels keep off the wells and the spills at these places. */
  wells: Point[];
  spills: Point[];
  hasSlices: boolean;
  isInviting: boolean;
  isEditable: boolean;
  isFigure: boolean;
  colours: PageColours;
}

function ListedLabels(props: Props) {
  const { projection, bounded, moment, piezometers, keyTags, wells, spills, isFigure } = props;
  const showsAxes = useViewOption('axes');
  const slices = useViewOption('slices');
  const units = useUnits();
  const grips = props.hasSlices ? sliceGrips(projection, slices) : [];
  const axes = [0, 1, 2].slice(0, showsAxes ? projection.frame.dimension : 0);
  const numbers = axes.flatMap((axis) => axisLabels(projection, axis));
  const closed = closedTags(projection, bounded);
  const labels: Label[] = [
    ...exaggerationLabels(projection),
    ...grips.map((grip) => sliceTag(projection, grip, isFigure)),
    ...boundaryTags(projection, bounded, units, moment),
    ...piezometers.map((probe) => piezometerTag(projection, probe, props.dryProbes.includes(probe.id))),
    ...props.featureTags,
    ...keyTags,
    ...springTags(projection, props.springs, units),
    // A section's elevations matter more than the word for a side that is hatched anyway.
    ...(bounded.domain.plane === 'section' ? [...numbers, ...closed] : [...closed, ...numbers]),
    ...(props.isInviting ? [invitation(projection)] : []),
  ];
  const obstacles = [
    ...props.arrows,
    ...grips.map(({ at }) => boxAt(at, 16, 16)),
    ...wells.map((at) => boxAt(projection.toPixel(at), 44, 60)),
    ...spills.map((at) => boxAt(projection.toPixel(at), 26, 68)),
  ];
  return <Labels {...{ projection, labels, obstacles }} colours={props.colours} isEditable={props.isEditable} />;
}

export const ModelLabels = memoByValue(ListedLabels);
