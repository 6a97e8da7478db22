// Shows which fractures are selected together, and the box that is selecting them.
import { useShallow } from 'zustand/react/shallow';
import { useDocument } from '../../state/document';
import { selectedFractures } from '../../state/group';
import { INK } from '../colours';
import { useMarquee } from '../gestures';
import { roundPiece, toScenario } from '../outlines';
import type { Projection } from '../projection';

export function GroupMarks({ projection }: { projection: Projection }) {
  const fractures = useDocument(useShallow(selectedFractures));
  const corners = useMarquee((state) => state.corners);
  const { frame } = projection;
  const isFlat = frame.dimension === 2;
  const outlines = (fractures.length > 1 ? fractures : []).flatMap((fracture) => {
    const points = isFlat ? fracture.points! : toScenario(roundPiece(fracture, frame)?.corners ?? [], frame);
    return points.length > 0 ? projection.path(points, !isFlat) : [];
  });
  return (
    <g fill="none" stroke={INK.selected} strokeLinecap="round" strokeLinejoin="round">
      <path
        data-selected-fractures
        d={outlines.join('')}
        strokeOpacity={isFlat ? 0.45 : 1}
        strokeWidth={!isFlat ? 3 : fractures.length < 30 ? 24 : 7}
      />
      {corners && (
        <path
          d={`M${corners[0].join(' ')}H${corners[1][0]}V${corners[1][1]}H${corners[0][0]}Z`}
          fill={`${INK.selected}22`}
          strokeWidth={1.5}
          strokeDasharray="5 4"
        />
      )}
    </g>
  );
}
