// Keeps the run with which a step of a lesson or an exercise began, to draw behind what the student makes of it.
import { create } from 'zustand';
import { endOf } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import type { Picture } from '../workers/protocol';
import { Scheduler } from '../workers/scheduler';
import { useDocument } from './document';
import { useResults } from './results';
import { isSameModel } from './sameModel';

export const useStepStart = create<{ run: { scenario: Scenario; picture: Picture } | null }>(() => ({ run: null }));

export function startKeepingStepStarts(): void {
  const scheduler = new Scheduler();
  let start: { scenario: Scenario; isSought: boolean } | null = null;

  const follow = (): void => {
    const { scenario, view, past } = useDocument.getState();
    const hasCurves = Boolean(view.lesson ?? view.present) && endOf(scenario) !== undefined;
    // A step opens with no history, so a different model with none is another step.
    const isAnotherStep = past.length === 0 && start && !isSameModel(scenario, start.scenario);
    if (start && (!hasCurves || isAnotherStep)) {
      start = null;
      scheduler.cancel();
      useStepStart.setState({ run: null });
    }
    if (!hasCurves) return;
    const own = (start ??= { scenario, isSought: false });
    if (own.isSought) return;
    const { status, picture, solved } = useResults.getState();
    if (status === 'done' && picture && solved && isSameModel(solved, own.scenario)) {
      own.isSought = true;
      useStepStart.setState({ run: { scenario: solved, picture } });
    } else if (!isSameModel(scenario, own.scenario)) {
      // The student was quicker than the solve.
      own.isSought = true;
      scheduler.submit({
        job: { scenario: own.scenario, paths: null, acceptedSeconds: Infinity, wanted: { kind: 'final' } },
        onPicture: (found) =>
          found.result.converged && useStepStart.setState({ run: { scenario: own.scenario, picture: found } }),
      });
    }
  };
  follow();
  useDocument.subscribe(follow);
  useResults.subscribe(follow);
}
