// The moment that is shown of a model with time. Moving it solves nothing: the picture carries its whole timeline.
import { solutionAt } from '../core/results/moment';
import type { Scenario } from '../scenario/schema';
import type { View } from '../scenario/view';
import type { Picture } from '../workers/protocol';
import { useDocument } from './document';

/** Undefined for a steady model. */
export const momentOf = ({ scenario: { time }, view }: { scenario: Scenario; view: View }): number | undefined =>
  time && Math.min(view.moment ?? time.end, time.end);

export const useMoment = (): number | undefined => useDocument(momentOf);

export const useHasTime = (): boolean => useDocument((state) => state.scenario.time !== undefined);

export function atMoment(picture: Picture): Picture {
  const { timeline } = picture;
  if (!timeline) return picture;
  const moment = Math.min(momentOf(useDocument.getState()) ?? timeline.end, timeline.end);
  return moment === picture.moment ? picture : { ...solutionAt(picture, timeline, moment), moment };
}

export function onNewMoment(follow: () => void): void {
  useDocument.subscribe((state, before) => {
    if (momentOf(state) !== momentOf(before)) follow();
  });
}
