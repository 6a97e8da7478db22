// What every reader gives, and how it asks when the content does not settle something.
import { InputError, refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import type { Fracture, Point } from '../../scenario/schema';

export const ANSWERS = {
  nine: ['triangles', 'ellipses'],
  angles: ['degrees', 'radians'],
  'first-row': ['domain', 'fracture'],
  coordinates: ['metres', 'lonlat'],
  comma: ['decimal', 'thousands'],
} as const;

export type Topic = keyof typeof ANSWERS;
export type Answers = { [Key in Topic]?: (typeof ANSWERS)[Key][number] };

/** The page puts the question; the command line names the flag. */
export class Ambiguity extends InputError {
  constructor(
    readonly topic: Topic,
    readonly question: string,
  ) {
    super([
      {
        path: '',
        message: `${question} Settle it with ${ANSWERS[topic].map((answer) => `--${topic} ${answer}`).join(' or ')}.`,
      },
    ]);
  }
}

export function answerTo<Key extends Topic>(answers: Answers, topic: Key, question: string): NonNullable<Answers[Key]> {
  const answer = answers[topic];
  if (answer === undefined) throw new Ambiguity(topic, question);
  return answer;
}

export interface Found extends Partial<Fracture> {
  /** Where it is in the file, as "line 12". */
  place: string;
  transmissivity?: number;
}

export interface Reading {
  format: string;
  fractures: Found[];
  domain?: { min: Point; max: Point };
  /** Whether the file says that its coordinates are longitude and latitude, or is of a kind that often means so. */
  geographic?: 'yes' | 'no' | 'perhaps';
  /** What was assumed or left out. */
  remarks: string[];
}

export function checkCount(count: number, limit: 'fractures' | 'vertices'): void {
  if (count > LIMITS[limit]) refuse('', `The file holds more than the limit of ${LIMITS[limit]} ${limit}.`);
}

export const inGroups = (numbers: number[], size: number): Point[] =>
  Array.from({ length: Math.floor(numbers.length / size) }, (_, k) => numbers.slice(k * size, (k + 1) * size));

/** The factor that gives degrees. An angle beyond a full turn in radians shows that they already are. */
export function degreesPer(angles: number[], answers: Answers, remarks: string[]): number {
  const isPlain = angles.every((angle) => angle === 0) || angles.some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01);
  const unit =
    answers.angles ??
    (isPlain ? 'degrees' : answerTo(answers, 'angles', 'No angle is above 6.3, so they could be degrees or radians.'));
  remarks.push(`Angles are read as ${unit}.`);
  return unit === 'degrees' ? 1 : 180 / Math.PI;
}
