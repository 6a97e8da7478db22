import { pinResult, stopComparing, useBaseline } from '../../state/baseline';
import { setView } from '../../state/document';
import { useResults } from '../../state/results';
import { useViewOption } from '../../state/view';

export function ExploreButtons() {
  const isSweeping = useViewOption('sweep') !== undefined;
  const isBare = useViewOption('withoutFractures') ?? false;
  const showsDifference = useViewOption('difference') ?? false;
  const isPinned = useBaseline((state) => state.shown?.isPinned ?? false);
  const isDone = useResults((state) => state.status === 'done');
  return (
    <div className="chips" role="group" aria-label="Explore">
      <button
        type="button"
        aria-pressed={isSweeping}
        title="How the flow depends on a fracture's orientation"
        onClick={() => setView({ sweep: isSweeping ? undefined : {} })}
      >
        Sweep
      </button>
      <button
        type="button"
        aria-pressed={isBare}
        onClick={isBare ? stopComparing : () => setView({ withoutFractures: true })}
      >
        Without fractures
      </button>
      <button
        type="button"
        aria-pressed={isPinned}
        title="Keep this result, to compare with after a change"
        disabled={!isPinned && !isDone}
        onClick={isPinned ? stopComparing : pinResult}
      >
        Pin
      </button>
      <button
        type="button"
        aria-pressed={showsDifference && (isBare || isPinned)}
        title="The change from the pinned result, or from the rock without fractures"
        disabled={!isBare && !isPinned}
        onClick={() => setView({ difference: showsDifference ? undefined : true, range: undefined })}
      >
        Difference
      </button>
    </div>
  );
}

export function ComparisonLabels({ isSideBySide }: { isSideBySide: boolean }) {
  const baseline = useBaseline((state) => state.shown);
  const showsDifference = useViewOption('difference');
  if (!baseline || (!isSideBySide && !showsDifference)) return null;
  const name = baseline.isPinned ? 'Pinned' : 'Without fractures';
  return (
    <div className="comparison-labels">
      {isSideBySide && <span>{name}</span>}
      <span>
        {!isSideBySide
          ? baseline.isPinned
            ? 'Change since the pin'
            : 'Change made by the fractures'
          : showsDifference
            ? 'Now (a difference needs the same rock domain)'
            : 'Now'}
      </span>
    </div>
  );
}
