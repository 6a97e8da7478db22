import { attitudeFrame } from '../../geometry/shapes';
import { addScaled, dot, subtract } from '../../geometry/vector';
import {
  angleOf,
  attitudeOfFracture,
  centreOf,
  pointIn,
  resized,
  sizeOf,
  tilted,
  translated,
} from '../../scenario/pose';
import type { Fracture } from '../../scenario/schema';
import { turnedTo, updateItem } from '../../state/items';
import { INK } from '../colours';
import { roundPiece, toScenario } from '../outlines';
import { type Pixel, pixelsApart, type Projection } from '../projection';
import { Handle } from './Handle';
import { PointHandles } from './PointHandles';
import { LineTurner, PlaneTurner } from './TurnHandle';

interface Props {
  projection: Projection;
  fracture: Fracture;
}

function FlatHandles({ projection, fracture }: Props) {
  return (
    <>
      <PointHandles
        projection={projection}
        points={fracture.points ?? []}
        bends="open"
        onChange={(points) => updateItem('fractures', fracture.id, { points })}
      />
      <LineTurner
        projection={projection}
        centre={centreOf(fracture)}
        angle={angleOf(fracture)}
        onTurn={(angle) => updateItem('fractures', fracture.id, turnedTo(fracture, angle))}
      />
    </>
  );
}

function SolidHandles({ projection, fracture }: Props) {
  const { frame, toward } = projection;
  const centre = centreOf(fracture);
  const size = sizeOf(fracture);
  const axes = attitudeFrame(attitudeOfFracture(fracture));
  const middle = projection.toPixel(centre);
  // The rim's grip goes along whichever of the plane's axes is least foreshortened.
  const spoke = Math.abs(dot(axes.strike, toward)) < Math.abs(dot(axes.downDip, toward)) ? axes.strike : axes.downDip;
  const rim = projection.toPixel(addScaled(centre, spoke, size / 2));
  const piece = roundPiece(fracture, frame);
  const outline = piece && projection.path(toScenario(piece.corners, frame), true);
  const update = (changes: Partial<Fracture>) => updateItem('fractures', fracture.id, changes);
  const fromMiddle = (pixel: Pixel) => pixelsApart(pixel, middle);

  const move = (pixel: Pixel, _: boolean, start: Pixel) =>
    update(translated(fracture, pointIn(frame, subtract(projection.toPoint(pixel), projection.toPoint(start)))));
  const resize = (pixel: Pixel) =>
    update(resized(fracture, Number(((size * Math.max(fromMiddle(pixel), 4)) / fromMiddle(rim)).toPrecision(3))));
  return (
    <>
      {outline && <path d={outline} fill="none" stroke={INK.selected} strokeWidth={3} />}
      <PlaneTurner
        projection={projection}
        centre={centre}
        normal={axes.normal}
        onTurn={(attitude) => update(tilted(fracture, attitude))}
      />
      <Handle at={middle} label="Move" move={move} />
      <Handle at={rim} look="square" label="Resize" move={resize} />
    </>
  );
}

export const FractureHandles = (props: Props) =>
  props.projection.frame.dimension === 2 ? <FlatHandles {...props} /> : <SolidHandles {...props} />;
