import { useMemo } from 'react';
import { useResults } from '../state/results';
import { useViewOption } from '../state/view';
import type { Shown } from '../view/scene/Scene';
import { shade } from '../view/shading';

/** The latest picture, with its scenario and its colours. */
export function useShown(): Shown | null {
  const picture = useResults((state) => state.picture);
  const scenario = useResults((state) => state.solved);
  const field = useViewOption('field');
  const range = useViewOption('range');
  return useMemo(
    () => picture && scenario && { picture, scenario, shading: shade(picture, scenario.domain, field, range) },
    [picture, scenario, field, range],
  );
}
