import { parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { barriers, cubicLaw, darcy, orientation } from './foundations';
import { karst, percolation, trust, wells } from './applications';
import type { Lesson } from './lesson';

export const LESSONS: Lesson[] = [darcy, orientation, barriers, cubicLaw, percolation, karst, wells, trust];

/** Steps count from 1. */
export function stepScenario({ id, title, steps }: Lesson, step: number): Scenario {
  const { scenario, controls } = steps[step - 1];
  return parseScenario({
    version: 1,
    ...scenario,
    title,
    notes: undefined,
    exercise: { controls },
    view: { ...scenario.view, lesson: { id, step } },
  });
}
