// The model's sides: how they look, which is selected, and in 2D their grips.
import { sideOutlines } from '../../scenario/outlines';
import type { Scenario } from '../../scenario/schema';
import { partsOf } from '../../scenario/sides';
import { selectSide } from '../../state/boundaries';
import type { Selection } from '../../state/document';
import { INK, type PAGE_COLOURS } from '../colours';
import { addsToSelection } from '../drag';
import { navigate } from '../gestures';
import { nearestSide } from '../picking';
import type { Projection } from '../projection';
import { Faces } from './Faces';
import { Shores } from './Shores';

interface Props {
  projection: Projection;
  scenario: Scenario;
  selection: Selection | null;
  colours: (typeof PAGE_COLOURS)['light'];
  isEditable: boolean;
}

export function Sides({ projection, scenario, selection, colours, isEditable }: Props) {
  const isFlat = projection.frame.dimension === 2;
  const sides = sideOutlines(scenario.domain);
  const selected = [
    ...sides.filter(({ name }) => selection?.kind === 'side' && selection.id === name),
    ...scenario.boundaries
      .filter(({ id }) => selection?.kind === 'boundaries' && selection.id === id)
      .flatMap((boundary) => partsOf(boundary, scenario.domain)),
  ];
  return (
    <>
      {isFlat ? (
        <Shores projection={projection} scenario={scenario} colours={colours} />
      ) : (
        <Faces projection={projection} scenario={scenario} />
      )}
      <path
        d={selected.map(({ corners }) => projection.path(corners, !isFlat)).join('')}
        fill={isFlat ? 'none' : `${INK.selected}22`}
        stroke={INK.selected}
        strokeWidth={isFlat ? 5 : 3.5}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
      {isFlat &&
        isEditable &&
        sides.map(({ name, corners }) => (
          <path
            key={name}
            className="grip side"
            d={projection.path(corners)}
            fill="none"
            strokeWidth={18}
            onPointerDown={(press) =>
              addsToSelection(press) ||
              navigate(press, projection, (pixel) =>
                selectSide(name, nearestSide(projection.toPoint(pixel), scenario).foot),
              )
            }
          />
        ))}
    </>
  );
}
