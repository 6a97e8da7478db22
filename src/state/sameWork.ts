// Finds the saved entry that a reloaded page, a bookmark or a file is the same work as.
import { compact } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { isForStudents, stepsAsWritten } from '../scenario/steps';
import { listWork, readWork, titleOf } from './savedWork';

/** Of the entries with one title, the newest. */
const MOST_COMPARED = 30;

const withSortedKeys = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Alike for the same work, whatever its view, whichever step is open and whatever a student has tried. */
export function identityOf(scenario: Scenario): string {
  const { title, notes, exercise } = scenario;
  const content = exercise?.steps
    ? { title, notes, exercise: { ...exercise, steps: stepsAsWritten(scenario) } }
    : { ...compact(scenario), view: undefined };
  return JSON.stringify([isForStudents(scenario), content], withSortedKeys);
}

/** Its id. What is waiting to be saved counts in place of the stored entry. */
export async function findSameWork(scenario: Scenario, waiting: Map<string, Scenario>): Promise<string | undefined> {
  const title = titleOf(scenario);
  let identity: string | undefined;
  const isSame = (other: Scenario) =>
    titleOf(other) === title && identityOf(other) === (identity ??= identityOf(scenario));
  const namesakes = (await listWork()).filter((work) => work.title === title && !waiting.has(work.id));
  for (const [id, other] of waiting) if (isSame(other)) return id;
  for (const { id } of namesakes.slice(0, MOST_COMPARED)) {
    const entry = await readWork(id);
    try {
      if (entry && isSame(JSON.parse(entry.text).scenario)) return id;
    } catch {
      // A damaged entry is not this work.
    }
  }
  return undefined;
}
