import type * as z from 'zod';
import { checkScenario } from './checks';
import { InputError, messageOf, type Problem, problem, refuse } from './errors';
import { type Control, MOST_STEPS } from './exercise';
import { reasonIn } from './fields';
import { LIMITS } from './limits';
import { clause, inWords } from './messages';
import { namesNumber } from './parameters';
import { type Collections, type Scenario, scenarioSchema } from './schema';
import { populationOf } from './sets/generate';

const MOST_PROBLEMS = 10;

export const ID_STEMS: Record<keyof Collections, string> = {
  zones: 'zone',
  fractures: 'fracture',
  sets: 'set',
  boundaries: 'boundary',
  wells: 'well',
  pipes: 'pipe',
  rivers: 'river',
  probes: 'probe',
};

export function freshId(stem: string, taken: ReadonlySet<string>, first = 1): string {
  let number = first;
  while (taken.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

function formatPath(path: PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 60)}`));
  return parts.join('').replace(/^\./, '');
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  const { path, input } = issue;
  const reason = reasonIn(issue.message);
  const at = (where: string): Problem => ({ ...reason, path: where, message: inWords(reason) });
  if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => at(formatPath([...path, key])));
  if (input === undefined) return [problem(formatPath(path), 'required', { reason })];
  const where = formatPath(path) || 'scenario';
  if (typeof input === 'string')
    return [problem(where, 'found', { reason, found: JSON.stringify(input.slice(0, 60)) })];
  return [typeof input === 'number' ? problem(where, 'found', { reason, found: input }) : at(where)];
}

/** Gives each item that lacks one an id, which none of the `others` has either. */
function named<Item extends { id?: string }>(
  collection: keyof Collections,
  items: Item[] = [],
  others: { id?: string }[] = [],
) {
  const taken = new Set<string>();
  for (const [index, { id }] of items.entries()) {
    if (id === undefined) continue;
    if (taken.has(id)) refuse(`${collection}[${index}].id`, 'idTwice', { id });
    taken.add(id);
  }
  for (const { id } of others) if (id !== undefined) taken.add(id);
  return items.map((item, index) => {
    const id = item.id ?? freshId(ID_STEMS[collection], taken, index + 1);
    taken.add(id);
    return Object.assign({ id }, item, { id });
  });
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error));
    const where =
      position !== null && clause('onLine', { line: text.slice(0, Number(position[1])).split(/\r\n|\r|\n/).length });
    return refuse('', 'invalidJson', { where, detail: messageOf(error) });
  }
}

/** The schema copies a list before it counts it, so sheer size is refused first. */
function checkBulk(input: unknown): void {
  let room = 8 * LIMITS.vertices;
  const visit = (value: unknown, path: PropertyKey[]): void => {
    if (typeof value !== 'object' || !value || path.length > 6) return;
    const isList = Array.isArray(value);
    const limit = !isList
      ? LIMITS.listEntries
      : path.length === 1
        ? LIMITS.fractures
        : path[0] === 'probes'
          ? LIMITS.samples
          : LIMITS.vertices;
    const size = isList ? value.length : Object.keys(value).length;
    if (size > limit)
      refuse(formatPath(path), 'tooManyEntries', {
        size,
        limit: path.length === 1 && path[0] !== 'fractures' ? LIMITS.listEntries : limit,
      });
    if ((room -= size) < 0) refuse(formatPath(path.slice(0, 1)), 'tooManyVertices', { limit: LIMITS.vertices });
    for (const [key, part] of isList ? value.entries() : Object.entries(value))
      if (typeof part === 'object') visit(part, [...path, key]);
  };
  visit(input, []);
}

/** An edit to one step of an exercise should not check the other steps again. */
const soundModels = new Set<string>();

const WORDS = ['version', 'title', 'notes', 'exercise'];

/** Checks the scenario that a step or a pin holds. */
function checkModel(model: Record<string, unknown>, path: string, holder: 'step' | 'pin'): void {
  const misplaced = (holder === 'pin' ? [...WORDS, 'view'] : WORDS).find((field) => field in model);
  if (misplaced) refuse(`${path}.${misplaced}`, 'misplaced', { holder });
  try {
    // The schema comes first, as it refuses what is nested too deeply to be written out.
    checkBulk(model);
    const { data } = scenarioSchema.safeParse({ ...model, version: 1 });
    if (data?.view?.pinned) checkModel(data.view.pinned, 'view.pinned', 'pin');
    const key = data ? JSON.stringify(model) : '';
    if (soundModels.has(key)) return;
    parseScenario({ ...model, version: 1 });
    if (soundModels.size > 4 * MOST_STEPS) soundModels.clear();
    soundModels.add(key);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((own) => ({ ...own, path: `${path}.${own.path}` })));
  }
}

function checkParameterNames({ exercise, view }: Scenario): void {
  const check = (path: string, name = '') => {
    if (name.includes('.') && !namesNumber(name)) refuse(`${path}.parameter`, 'unknownParameter', { name });
  };
  const checkControls = (path: string, controls: Control[] = []) =>
    controls.forEach(({ parameter }, index) => check(`${path}.controls[${index}]`, parameter));
  check('view.sweep', view?.sweep?.parameter);
  checkControls('exercise', exercise?.controls);
  for (const [index, { controls, number, draws }] of exercise?.steps?.entries() ?? []) {
    const path = `exercise.steps[${index}]`;
    checkControls(path, controls);
    check(`${path}.number`, number?.parameter);
    draws?.forEach(({ parameter }, place) => check(`${path}.draws[${place}]`, parameter));
  }
}

function checkModels({ exercise, view }: Scenario): void {
  for (const [index, { model }] of exercise?.steps?.entries() ?? [])
    checkModel(model, `exercise.steps[${index}].model`, 'step');
  if (view?.pinned) checkModel(view.pinned, 'view.pinned', 'pin');
}

/** Checks the rules that span several fields. */
function checkRules(scenario: Scenario): void {
  const problems = checkScenario(scenario);
  if (problems.length > 0) throw new InputError(problems.slice(0, MOST_PROBLEMS));
  // An intensity's count of fractures is known only once they are drawn.
  populationOf(scenario);
  checkParameterNames(scenario);
}

/** Checks a scenario, given as data or as JSON text, and fills in its ids. Throws an InputError. */
export function parseScenario(input: unknown): Scenario {
  const given = typeof input === 'string' ? parseJson(input) : input;
  checkBulk(given);
  const parsed = scenarioSchema.safeParse(given, { reportInput: true });
  if (!parsed.success)
    throw new InputError(parsed.error.issues.slice(0, MOST_PROBLEMS).flatMap(problemsOf).slice(0, MOST_PROBLEMS));
  const { data } = parsed;
  const scenario: Scenario = {
    ...data,
    zones: named('zones', data.zones),
    fractures: named('fractures', data.fractures),
    sets: named('sets', data.sets),
    boundaries: named('boundaries', data.boundaries),
    wells: named('wells', data.wells),
    pipes: named('pipes', data.pipes),
    rivers: named('rivers', data.rivers, data.boundaries),
    probes: named('probes', data.probes),
  };
  checkRules(scenario);
  checkModels(scenario);
  return scenario;
}

/** Parses one field of a scenario. A list keeps the items that it had before, which are known to be well formed. */
function parseField(name: keyof Scenario, given: unknown, before: Scenario): unknown {
  const field = scenarioSchema.shape[name];
  if (!(name in ID_STEMS)) return field.parse(given);
  const kind = name as keyof Collections;
  const items = given as { id?: string }[];
  const known = new Set<unknown>(before[kind]);
  const parsed = field.parse(items.filter((item) => !known.has(item))) as typeof items;
  let next = 0;
  const merged = items.map((item) => (known.has(item) ? item : parsed[next++]));
  const keepsIds = merged.length === known.size && merged.every(({ id }, index) => id === before[kind][index].id);
  // Counting the list and naming its items is left to a full check, as a drag needs neither.
  return keepsIds ? merged : named(kind, field.parse(items) as typeof items);
}

/**
 * Checks an edit to a sound scenario, and throws as `parseScenario` does. What the edit leaves alone stays the same
 * object, so that the page can compare by reference. A field that is set to undefined is removed.
 */
export function parseEdit(before: Scenario, changes: Partial<Scenario>): Scenario {
  const edited: Record<string, unknown> = { ...before, ...changes };
  const names = Object.keys(changes) as (keyof Scenario)[];
  for (const name of names) if (changes[name] === undefined) delete edited[name];
  try {
    for (const name of names) {
      const parsed = parseField(name, changes[name], before);
      if (parsed !== undefined) edited[name] = parsed;
    }
  } catch {
    // The full check says what is wrong, and where.
    return parseScenario(edited);
  }
  const scenario = edited as unknown as Scenario;
  checkRules(scenario);
  if (changes.exercise ?? changes.view) checkModels(scenario);
  return scenario;
}

/** The scenario as it is written to links and files: without its empty lists. */
export function compact(scenario: Scenario): object {
  const kept = ([key, entry]: [string, unknown]) => key === 'boundaries' || !Array.isArray(entry) || entry.length > 0;
  return Object.fromEntries(Object.entries(scenario).filter(kept));
}

/** Indented JSON, with each list of numbers on one line. */
export function scenarioText(scenario: Scenario): string {
  const indented = JSON.stringify(compact(scenario), null, 2);
  return `${indented.replace(/\[\n[-+\d.e,\s]*\]/g, (numbers) => numbers.replace(/\s/g, '').replaceAll(',', ', '))}\n`;
}
