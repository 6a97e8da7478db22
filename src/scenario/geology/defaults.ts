// What the page starts from when a stress, a closure or a variation is switched on.
import { DEGREE } from '../../geometry/vector';
import { domainFrame, roughly } from '../pose';
import type { Domain } from '../schema';
import { MPA } from '../unitSizes';
import type { Closure, Stress, Variation } from './schema';

/**
 * These are effective stresses some hundreds of metres down. The greatest is four times the least, so the planes that lie best are
 * just past slipping. A section sees that only if the vertical stress is the greatest, as it is where normal faults form.
 */
export function defaultStress({ plane }: Domain): Stress {
  return plane === 'section'
    ? { azimuth: 0, maxHorizontal: 6 * MPA, minHorizontal: 3 * MPA, vertical: 12 * MPA }
    : { azimuth: 60, maxHorizontal: 12 * MPA, minHorizontal: 3 * MPA, vertical: 6 * MPA };
}

/** The effective vertical stress grows by about this many Pa for each metre of depth: the weight of rock, less that of water. */
export const OVERBURDEN_GRADIENT = 16_000;

/** A fracture is half shut by this normal stress, and this shear stress beyond friction opens it by half its aperture. */
const RESPONSE = { halfShut: 6 * MPA, halfOpened: 0.75 * MPA, dilation: 5 };

/** Wide fractures are softer than narrow ones, so the stiffnesses follow the aperture. */
export function stiffnessesFor(aperture: number): { stiffness: number; shearStiffness: number } {
  const { halfShut, halfOpened, dilation } = RESPONSE;
  const shearStiffness = roughly((halfOpened * Math.tan(dilation * DEGREE)) / (aperture / 2));
  return { stiffness: roughly(halfShut / aperture), shearStiffness };
}

export const defaultClosure = (aperture: number): Closure => ({
  ...stiffnessesFor(aperture),
  dilation: RESPONSE.dilation,
});

/** An open crack's flow goes as the cube of its aperture, so it needs less deviation than rock to show channels. */
export const defaultVariation = (domain: Domain, of: 'aperture' | 'conductivity'): Variation => ({
  sigma: of === 'aperture' ? 0.5 : 1,
  length: roughly(domainFrame(domain).width / (domainFrame(domain).dimension === 2 ? 10 : 6)),
});
