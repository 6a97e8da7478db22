// How the reader of measured levels stops to ask.

/** The answers so far, by topic. */
export type Settled = Record<string, string>;

export interface Query {
  topic: string;
  question: string;
  options: [answer: string, words: string][];
  /** With these, the answer may also be a length for each, parted by commas. `size` is that of its unit, in m. */
  lengths?: { name: string; unit: string; size: number }[];
}

export class Unsettled extends Error {
  constructor(readonly query: Query) {
    super(query.question);
  }
}

/** An answer that is not among the options, as one left from another file, is asked for again. */
export function settle<Answer extends string>(
  settled: Settled,
  topic: string,
  question: string,
  options: [Answer, string][],
): Answer {
  const chosen = options.find(([answer]) => answer === settled[topic]);
  if (!chosen) throw new Unsettled({ topic, question, options });
  return chosen[0];
}
