// Payload: base64url of [format byte, 4-byte FNV-1a checksum of the JSON, deflated JSON].
import { deflateSync, Inflate, strFromU8, strToU8 } from 'fflate';
import { InputError, refuse } from './errors';
import { LIMITS } from './limits';
import { compact, parseScenario } from './parse';
import type { Scenario } from './schema';
import { withoutBackdrops } from './site/backdrop';

const FORMAT = 1;
const HEADER_BYTES = 5;
/** Deflate expands at most about 1,000-fold, so a slice this small cannot overshoot the limit by much. */
const SLICE_BYTES = 1024;

/** Part of format 1: a single changed character would break every link ever made. */
const DICTIONARY = strToU8(
  '"normalConductivity":,"xi":,"exchange":,"forchheimer":,"source":,"hidden":true,"method":{"kind":"fitted"},' +
    '"zones":[{"id":"zone1","region":{"shape":"polygon","plane":"section","within":{"inflow":' +
    '"wells":[{"id":"well1","at":[,"rate":-"probes":[{"id":"probe1","from":[],"to":[],"samples":101}],' +
    '"mesh":{"unknowns":20000},"view":{"field":"pressure","slices":{"x":0.5,"y":0.5,"z":0.5},"contours":false,' +
    '"particles":true,"streamlines":true,"camera":{"position":[],"target":[],"zoom":,"notes":" the water flow rock ' +
    '{"version":1,"title":"","domain":{"shape":"box","min":[0,0,0],"max":[100,60]},' +
    '"matrix":{"conductivity":0.000001,"porosity":0.1},"fractures":[{"id":"fracture1","points":[[]],"aperture":0.0005},' +
    '{"id":"fracture2","center":[],"radius":,"dip":,"dipDirection":,"aperture":0.1,"conductivity":1e-11}],' +
    '"boundaries":[{"id":"left","on":"xmin","head":10},{"id":"right","on":"xmax","head":0}]',
);

export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}

export const toBase64Url = (bytes: Uint8Array): string =>
  btoa(strFromU8(bytes, true)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

export const fromBase64Url = (text: string): Uint8Array =>
  strToU8(atob(text.replaceAll('-', '+').replaceAll('_', '/')), true);

function encodePayload(scenario: Scenario): string {
  const json = strToU8(JSON.stringify(compact(withoutBackdrops(scenario))));
  if (json.length > LIMITS.linkInflatedBytes) refuse('', 'tooLargeForLink');
  const deflated = deflateSync(json, { level: 9, dictionary: DICTIONARY });
  const bytes = new Uint8Array(HEADER_BYTES + deflated.length);
  bytes[0] = FORMAT;
  new DataView(bytes.buffer).setUint32(1, checksum(json));
  bytes.set(deflated, HEADER_BYTES);
  return toBase64Url(bytes);
}

/** Stops early, returning null, once the text passes the limit. */
function inflateWithinLimit(deflated: Uint8Array): Uint8Array | null {
  const parts: Uint8Array[] = [];
  let length = 0;
  const inflater = new Inflate({ dictionary: DICTIONARY }, (part) => {
    parts.push(part);
    length += part.length;
  });
  for (let start = 0; start < deflated.length; start += SLICE_BYTES) {
    inflater.push(deflated.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= deflated.length);
    if (length > LIMITS.linkInflatedBytes) return null;
  }
  const whole = new Uint8Array(length);
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    return refuse('', 'damagedLink');
  }
}

function decodePayload(payload: string): Scenario {
  const bytes = orDamaged(() => fromBase64Url(payload));
  if (bytes.length <= HEADER_BYTES) refuse('', 'damagedLink');
  if (bytes[0] !== FORMAT) refuse('', 'unknownLinkFormat');
  const json = orDamaged(() => inflateWithinLimit(bytes.subarray(HEADER_BYTES)));
  if (!json) refuse('', 'linkUnpacksTooFar', { megabytes: LIMITS.linkInflatedBytes / 1e6 });
  if (checksum(json) !== new DataView(bytes.buffer).getUint32(1)) refuse('', 'damagedLink');
  return parseScenario(strFromU8(json));
}

/** Whether a link that was refused may be whole, and merely use what a later release added. */
export const mayBeNewer = (refusal: unknown): boolean =>
  !(refusal instanceof InputError && refusal.problems[0].code === 'damagedLink');

export const isLink = (text: string): boolean => /#(?:.*&)?s=/.test(text);

export const toLink = (scenario: Scenario, base: string): string =>
  `${base.split('#')[0]}#s=${encodePayload(scenario)}`;

export function fromLink(given: string): Scenario {
  // A program without types may pass anything, and should get an InputError for it.
  const link = typeof given === 'string' ? given : '';
  const payload = new URLSearchParams(link.slice(link.indexOf('#') + 1)).get('s');
  return decodePayload(payload?.trim() ?? '');
}
