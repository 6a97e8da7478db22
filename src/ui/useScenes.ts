import { useMemo } from 'react';
import { useBaseline } from '../state/baseline';
import { useResults } from '../state/results';
import { useViewOption } from '../state/view';
import { differenceOf } from '../view/difference';
import type { Shown } from '../view/scene/Scene';
import { fieldValues, shade } from '../view/shading';

/** The latest picture with its colours and, when comparing side by side, the other on the same scale. */
export function useScenes(): { shown: Shown | null; beside: Shown | null } {
  const picture = useResults((state) => state.picture);
  const scenario = useResults((state) => state.solved);
  const baseline = useBaseline((state) => state.shown);
  const field = useViewOption('field');
  const range = useViewOption('range');
  const showsDifference = useViewOption('difference');
  return useMemo(() => {
    if (!picture || !scenario) return { shown: null, beside: null };
    const values = fieldValues(picture, scenario.domain, field);
    if (baseline?.picture.rock.dimension !== picture.rock.dimension)
      return { shown: { picture, scenario, shading: shade(values, range) }, beside: null };
    const others = fieldValues(baseline.picture, baseline.scenario.domain, field);
    const difference = showsDifference && differenceOf(picture, values, baseline.picture, others);
    if (difference)
      return {
        shown: { picture, scenario, shading: { ...shade(difference, range), colours: 'difference' } },
        beside: null,
      };
    const both: [number, number] = [
      Math.min(values.range[0], others.range[0]),
      Math.max(values.range[1], others.range[1]),
    ];
    const scaled = (own: typeof values) => shade({ ...own, range: both }, range);
    // A network's flow per width and the rock's flux cannot share a scale.
    return {
      shown: { picture, scenario, shading: scaled(values) },
      beside: others.unit === values.unit ? { ...baseline, shading: scaled(others) } : null,
    };
  }, [picture, scenario, baseline, field, range, showsDifference]);
}
