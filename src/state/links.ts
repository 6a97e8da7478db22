import { InputError, refuse } from '../scenario/errors';
import { toLink } from '../scenario/link';
import { LIMITS } from '../scenario/limits';
import { wholeScenario } from './document';

/** Deflating takes seconds at this length of JSON, and coordinates do not shrink enough to fit. */
const HOPELESS = 4 * LIMITS.address;

export const appAddress = (): string => location.origin + location.pathname;

export function currentLink(query = ''): string {
  const scenario = wholeScenario();
  const link = JSON.stringify(scenario).length < HOPELESS ? toLink(scenario, appAddress() + query) : null;
  return link && link.length <= LIMITS.address
    ? link
    : refuse('', 'This scenario is too large for a link. Share it as a file.');
}

export function linkIfItFits(): string | null {
  try {
    return currentLink(location.search);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
