// Keeps the moment that is shown, in a model with time or a tracer. Moving it solves nothing, as the picture carries
// the whole run.
import { solutionAt } from '../core/results/moment';
import { endOf } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import type { View } from '../scenario/view';
import type { Picture } from '../workers/protocol';
import { useDocument } from './document';
import { setPlaying } from './page';

type Viewed = { scenario: Scenario; view: View };

export function momentOf({ scenario, view }: Viewed): number | undefined {
  const end = endOf(scenario);
  return end && Math.min(view.moment ?? end, end);
}

/** This is undefined for a steady flow, so that the flow is not drawn again as a tracer moves. */
const flowMomentOf = (state: Viewed): number | undefined => state.scenario.time && momentOf(state);

export const useMoment = (): number | undefined => useDocument(momentOf);

export const useFlowMoment = (): number | undefined => useDocument(flowMomentOf);

export const useHasTime = (): boolean => useDocument((state) => state.scenario.time !== undefined);

export function atMoment(picture: Picture): Picture {
  const { timeline } = picture;
  if (!timeline) return picture;
  const moment = Math.min(momentOf(useDocument.getState()) ?? timeline.end, timeline.end);
  return moment === picture.moment ? picture : { ...solutionAt(picture, timeline, moment), moment };
}

export function onNewFlowMoment(follow: () => void): () => void {
  return useDocument.subscribe((state, before) => {
    if (flowMomentOf(state) !== flowMomentOf(before)) follow();
  });
}

/** Playing does not carry over into another scenario, or outlast what it played. */
export function startClock(): void {
  useDocument.subscribe(({ scenario, opening }, before) => {
    if (opening !== before.opening || (endOf(before.scenario) && !endOf(scenario))) setPlaying(false);
  });
}
