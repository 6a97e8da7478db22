// Lists what the Share dialog can hand out. For an exercise or a lesson, the first is always what students should get.
import type { Scenario } from '../scenario/schema';
import { forStudents, isForStudents } from '../scenario/steps';
import { wholeScenario } from './document';
import { workInHand } from './exercise';
import { appAddress, lessonHash, linkTo } from './links';

export interface Handout {
  name: string;
  about: string;
  scenario: Scenario;
  link(query?: string): string;
  /** Gives what a file of it holds. */
  contents(): Promise<Scenario>;
  /** A frame has no editor, so a teacher's copy cannot be embedded. */
  isEmbeddable: boolean;
}

const handout = (name: string, about: string, scenario: Scenario, isEmbeddable = true): Handout => ({
  name,
  about,
  scenario,
  link: (query) => linkTo(scenario, query),
  contents: () => Promise.resolve(scenario),
  isEmbeddable,
});

export function handouts(): Handout[] {
  const now = wholeScenario();
  const lesson = now.view?.lesson;
  const asItIs = handout('As it is now', 'It opens at this step, with your changes but not your predictions.', now);
  if (lesson) {
    const link = (query = '') => appAddress() + query + lessonHash(lesson.id, 1);
    const contents = async () => (await import('./lessons')).lessonStart(lesson.id) ?? now;
    return [{ ...handout('From its start', 'It opens the lesson at its first step.', now), link, contents }, asItIs];
  }
  if (!now.exercise) return [{ ...asItIs, about: 'The link holds the whole scenario and this view of it.' }];
  const work = workInHand();
  const about = 'They get the exercise from its start, with only its controls.';
  const start = handout('For students', about, forStudents(work));
  return isForStudents(work)
    ? [{ ...start, name: 'From its start', about: 'It opens the exercise as it was written.' }, asItIs]
    : [start, handout('For teachers', 'It opens in the editor, with the answers in view.', work, false)];
}
