import { InputError, refuse } from '../scenario/errors';
import { toLink } from '../scenario/link';
import { LIMITS } from '../scenario/limits';
import type { Scenario } from '../scenario/schema';
import { wholeScenario } from './document';
import { SAVES_WORK } from './page';
import { hasBackdrop, withoutBackdrops } from '../scenario/site/backdrop';

/** Deflating takes seconds at this length of JSON, and coordinates do not shrink enough to fit. */
const HOPELESS = 4 * LIMITS.address;

export const appAddress = (): string => location.href.split(/[?#]/)[0];

/** Nobody else can open a link to this address. */
export const isAddressLocal = (): boolean =>
  !location.protocol.startsWith('http') || /^(localhost$|127\.|\[::1\])/.test(location.hostname);

export const lessonHash = (id: string, step: number): string => `#lesson=${id}&step=${step}`;

export function linkTo(scenario: Scenario, query = ''): string {
  const link =
    JSON.stringify(withoutBackdrops(scenario)).length < HOPELESS ? toLink(scenario, appAddress() + query) : null;
  return link && link.length <= LIMITS.address ? link : refuse('', 'tooLargeForLink');
}

export const currentLink = (query = ''): string => linkTo(wholeScenario(), query);

/** A reload must bring back a picture too, so the address of work that has one names its autosave instead. */
export function linkIfItFits(): string | null {
  if (hasBackdrop(wholeScenario()) && SAVES_WORK) return null;
  try {
    return currentLink(location.search);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
