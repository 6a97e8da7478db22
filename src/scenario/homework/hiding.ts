// Says what a step keeps from a student until it is answered.
import type { Step } from '../exercise';
import type { Domain, Scenario } from '../schema';
import { dimensionOf } from '../defaults';
import type { Hide, Site } from './schema';

/** `rock` stands for all that is in the ground: its fractures and its zones. */
export type Hidden = Hide & { rock?: boolean; legend?: boolean };

export const ALL_HIDDEN: Hidden = { headline: true, field: true, chart: true, editor: true, rock: true };

export const canBeSurveyed = ({ domain, time }: Pick<Scenario, 'domain' | 'time'>): boolean =>
  dimensionOf(domain) === 2 && !time;

/** A teacher may have given the model a time since. The editor then warns, and the step is an ordinary one. */
export const siteOf = ({ site, model }: Step): Site | undefined =>
  canBeSurveyed(model as { domain: Domain }) ? site : undefined;

/** The legend can colour the model by its conductivity or its apertures, so it goes while one of its numbers is asked for. */
export const hiddenBy = (step: Step): Hidden =>
  siteOf(step) ? ALL_HIDDEN : { ...step.hide, legend: step.number?.parameter !== undefined };

export const hidesAnything = (step: Step): boolean =>
  Object.values(hiddenBy(step)).some((part) => (Array.isArray(part) ? part.length > 0 : part));

/** Gives what can be seen of a site from its surface. */
export const withRockConcealed = (scenario: Scenario): Scenario => ({
  ...scenario,
  fractures: [],
  sets: [],
  zones: [],
  pipes: [],
});
