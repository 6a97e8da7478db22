// The open step tells the stage through this store what to hide, and what to draw of a student's field work.
import { useLayoutEffect } from 'react';
import { create } from 'zustand';
import { ALL_HIDDEN, type Hidden } from '../scenario/homework/hiding';
import type { Point } from '../scenario/schema';
import { useDocument } from './document';

export interface SurveyMap {
  boreholes: { at: Point; label: string }[];
  /** These name the wells and the rivers, whose numbers are listed. */
  landmarks: { at: Point; label: string }[];
  /** The next borehole would go here. */
  spot?: Point;
  /** These are the ends of the student's line, as far as they are given. */
  line: Point[];
  onPick?: (point: Point) => void;
}

/** `hidden` is null while no step is on show. */
export const useConcealment = create<{ hidden: Hidden | null; survey: SurveyMap | null }>(() => ({
  hidden: null,
  survey: null,
}));

const NONE_HIDDEN: Hidden = {};

/** Whether a lesson is open, or an exercise as students meet it. */
export const useHasSteps = (): boolean =>
  useDocument(({ scenario, view }) => Boolean(view.lesson ?? (view.present && scenario.exercise)));

/** The guide's code loads after the stage's. Until it has, nothing of an exercise or a lesson may show. */
export function useAwaitsStep(): boolean {
  const hasSteps = useHasSteps();
  return useConcealment(({ hidden }) => hidden === null) && hasSteps;
}

export function useHidden(): Hidden {
  const hidden = useConcealment((state) => state.hidden);
  return useAwaitsStep() ? ALL_HIDDEN : (hidden ?? NONE_HIDDEN);
}

/** Hides these things for as long as the calling component is shown. */
export function useHiding({ headline, field, chart, readings, rock, legend }: Hidden): void {
  useLayoutEffect(() => {
    useConcealment.setState({ hidden: { headline, field, chart, readings, rock, legend } });
    return () => useConcealment.setState({ hidden: null });
  }, [headline, field, chart, readings, rock, legend]);
}
