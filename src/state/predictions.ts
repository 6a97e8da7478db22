// Keeps what a student has predicted in a lesson or an exercise. It stays in this browser, and never goes into a link.
import { strToU8 } from 'fflate';
import * as z from 'zod';
import { unlessThrown } from '../io/unlessThrown';
import { checksum } from '../scenario/link';
import { browserStorage, tabStorage } from './storage';

const PREFIX = 'fissure.predictions.';

const point = z.array(z.number());

const prediction = z.object({
  guess: z.int().min(0).optional(),
  /** This is the answer to a question that asks for a number or a line. */
  answer: z.union([z.number(), z.array(point)]).optional(),
  isExplained: z.boolean().optional(),
  boreholes: z.array(z.object({ at: point, head: z.number().nullable() })).optional(),
  tests: z.array(z.object({ pumped: z.int(), rate: z.number(), drawdowns: z.array(z.number().nullable()) })).optional(),
});

/** Predictions are keyed by the number of their step. */
const predictions = z.record(z.string(), prediction);

export type Prediction = z.infer<typeof prediction>;
export type Predictions = z.infer<typeof predictions>;

/** A browser that stores nothing keeps them here, so that they at least outlast a visit to the lab. */
const unstored = new Map<string, string>();

/** What a teacher tries in a presentation is kept apart, and only in this tab. */
function storeOf<Value>(schema: z.ZodType<Value>, empty: Value, subject: unknown, isPresenter: boolean) {
  const storage = isPresenter ? tabStorage : browserStorage;
  const key = `${PREFIX}${isPresenter ? 'presenter.' : ''}${checksum(strToU8(JSON.stringify(subject))).toString(36)}`;
  return {
    read: (): Value => unlessThrown(() => schema.parse(JSON.parse(unstored.get(key) ?? storage.read(key)!))) ?? empty,
    write(value: Value): void {
      const json = JSON.stringify(value);
      if (storage.write(key, json)) unstored.delete(key);
      else unstored.set(key, json);
    },
  };
}

export const predictionsFor = (questions: unknown, isPresenter: boolean) =>
  storeOf<Predictions>(predictions, {}, questions, isPresenter);

/** Gives the store for the name of whoever is doing this homework. */
export const studentFor = (fingerprint: string, isPresenter: boolean) =>
  storeOf(z.string(), '', ['student', fingerprint], isPresenter);

/** Each presentation begins with no answer showing. */
export function forgetPresentersPredictions(): void {
  for (const key of [...tabStorage.keys(), ...unstored.keys()]) {
    if (!key.startsWith(`${PREFIX}presenter.`)) continue;
    tabStorage.remove(key);
    unstored.delete(key);
  }
}
