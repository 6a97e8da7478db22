// Finds the saved entry that a reloaded page, a bookmark or a file is the same work as.
import { unlessThrown } from '../io/unlessThrown';
import { compact } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { isForStudents, stepsAsWritten } from '../scenario/steps';
import { listWork, readWork, titleOf } from './savedWork';
import { sortedJson } from '../io/sortedJson';
import { hasBackdrop } from '../scenario/site/backdrop';

/** Only this many entries with the same title are compared, the newest first. */
const MOST_COMPARED = 30;

/**
 * The same work has the same identity, whatever its view, whichever step is open and whatever a student has tried.
 * A link has no picture, and so must never be saved over the work that has one.
 */
export function identityOf(scenario: Scenario): string {
  const { title, notes, exercise } = scenario;
  const content = exercise?.steps
    ? { title, notes, exercise: { ...exercise, steps: stepsAsWritten(scenario) } }
    : { ...compact(scenario), view: undefined };
  return sortedJson([isForStudents(scenario), hasBackdrop(scenario), content]);
}

/** Gives the entry's id. Work that is waiting to be saved counts in place of its stored entry. */
export async function findSameWork(scenario: Scenario, waiting: Map<string, Scenario>): Promise<string | undefined> {
  const title = titleOf(scenario);
  let identity: string | undefined;
  const isSame = (other: Scenario) =>
    titleOf(other) === title && identityOf(other) === (identity ??= identityOf(scenario));
  const namesakes = (await listWork()).filter((work) => work.title === title && !waiting.has(work.id));
  for (const [id, other] of waiting) if (isSame(other)) return id;
  for (const { id } of namesakes.slice(0, MOST_COMPARED)) {
    const entry = await readWork(id);
    // A damaged entry is not this work.
    if (entry && unlessThrown(() => isSame(JSON.parse(entry.text).scenario))) return id;
  }
  return undefined;
}
