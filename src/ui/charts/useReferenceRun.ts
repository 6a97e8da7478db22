import { useMemo } from 'react';
import type { TracerResult } from '../../core/results/tracerResult';
import type { Timeline } from '../../core/results/timeline';
import type { Scenario } from '../../scenario/schema';
import { useBaseline } from '../../state/baseline';
import { modelKey } from '../../state/results';
import { useStepStart } from '../../state/stepStart';
import { baselineName } from '../explore/Compare';

export interface ReferenceRun {
  name: string;
  scenario: Scenario;
  timeline?: Timeline;
  tracer?: TracerResult;
}

/** What a chart draws faintly behind the curves of this scenario: a comparison, or else a step as it began. */
export function useReferenceRun(drawn: Scenario): ReferenceRun | undefined {
  const baseline = useBaseline((state) => state.shown);
  const start = useStepStart((state) => state.run);
  const hasChanged = useMemo(() => start !== null && modelKey(start.scenario) !== modelKey(drawn), [start, drawn]);
  const run = baseline ?? (hasChanged ? start : null);
  const name = baseline ? baselineName(baseline.isPinned) : 'Before your change';
  // Not the picture itself, which is new at each moment.
  const [scenario, timeline, tracer] = [run?.scenario, run?.picture.timeline, run?.picture.result.tracer];
  return useMemo(() => scenario && { name, scenario, timeline, tracer }, [name, scenario, timeline, tracer]);
}
