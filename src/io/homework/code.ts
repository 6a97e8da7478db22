// The code that a student hands in. After its prefix comes base64url of a 4-byte checksum, and then of JSON:
// [the homework's fingerprint, the name, an answer or null for each step]. The checksum finds damage, and not forgery.
import { strFromU8, strToU8 } from 'fflate';
import * as z from 'zod';
import { MOST_STEPS, type Step } from '../../scenario/exercise';
import { checksum, fromBase64Url, toBase64Url } from '../../scenario/link';
import { compact } from '../../scenario/parse';
import { scenarioAt } from '../../scenario/steps';
import { sortedJson } from '../sortedJson';
import { unlessThrown } from '../unlessThrown';
import type { Answer } from './question';

export const CODE_PREFIX = 'fissure1.';
export const LONGEST_NAME = 80;
const CHECKSUM_BYTES = 4;

export interface HandIn {
  fingerprint: string;
  name: string;
  answers: (Answer | null)[];
}

const line = z.array(z.array(z.number()).length(2)).length(2);
const contents = z.tuple([
  z.string(),
  z.string().min(1).max(LONGEST_NAME),
  z.array(z.union([z.null(), z.number(), line])).max(MOST_STEPS),
]);

/**
 * Names a homework by its models and its questions. The view, the explanations, the tolerances and the right choices are
 * left out, so that a teacher can mend those and mark again.
 */
export function fingerprintOf(steps: Step[]): string {
  const essentials = steps.map((step) => {
    const { question, choices = [], number, draws = [], site } = step;
    const model = { ...compact(scenarioAt(step, {}, {})), view: undefined };
    const asked = [number?.quantity, number?.parameter, number?.of, site?.locate?.of];
    return [model, question, choices.map(({ text }) => text), asked, draws];
  });
  return checksum(strToU8(sortedJson(essentials))).toString(36);
}

export function codeOf({ fingerprint, name, answers }: HandIn): string {
  const json = strToU8(JSON.stringify([fingerprint, name, answers]));
  const bytes = new Uint8Array(CHECKSUM_BYTES + json.length);
  new DataView(bytes.buffer).setUint32(0, checksum(json));
  bytes.set(json, CHECKSUM_BYTES);
  return CODE_PREFIX + toBase64Url(bytes);
}

/** Null if the code is damaged. */
export function handInOf(code: string): HandIn | null {
  const bytes = code.startsWith(CODE_PREFIX) && unlessThrown(() => fromBase64Url(code.slice(CODE_PREFIX.length)));
  if (!bytes || bytes.length <= CHECKSUM_BYTES) return null;
  const json = bytes.subarray(CHECKSUM_BYTES);
  if (checksum(json) !== new DataView(bytes.buffer).getUint32(0)) return null;
  const read = unlessThrown(() => contents.parse(JSON.parse(strFromU8(json))));
  return read ? { fingerprint: read[0], name: read[1], answers: read[2] } : null;
}
