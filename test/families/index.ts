// All the families, and how a draw is judged.
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { drainingBlocks } from './blocks';
import { dam, damInBlock, damUnderRain, damWithCore, damWithFault } from './dams';
import { type Draw, type Family, Random } from './family';
import { GEOLOGY } from './geology';
import { doublePorosity, fractureInTightRock, levelBeds, sandBetweenClays } from './layered';
import { stepAtMouth, twoAquifers } from './linearFlow';
import { NARROW_GEOMETRY } from './narrowGeometry';
import { anisotropy, casingAndSkin, latePulse, nearSide, slug } from './porous';
import { intactPacker, shortScreen } from './shortScreen';
import { SITE } from './site';
import { dippingFracture, wellOnFracture } from './tilted';
import { convergentTracer, monitoringWell } from './tracers';
import { bankOfFracture, delayedYield, drainingBank, dupuitWell } from './unconfined';
import { peakOf } from './wellTest';

export const FAMILIES: Record<string, Family> = {
  casingAndSkin,
  slug,
  fractureInTightRock,
  dippingFracture,
  wellOnFracture,
  sandBetweenClays,
  doublePorosity,
  drainingBlocks,
  stepAtMouth,
  twoAquifers,
  levelBeds,
  shortScreen,
  intactPacker,
  anisotropy,
  nearSide,
  latePulse,
  convergentTracer,
  monitoringWell,
  ...NARROW_GEOMETRY,
  dam,
  damUnderRain,
  damWithCore,
  damWithFault,
  damInBlock,
  dupuitWell,
  drainingBank,
  bankOfFracture,
  delayedYield,
  ...GEOLOGY,
  ...SITE,
};

/** As shares of a curve's peak: the error of a draw that counts as right, and one that need not be stated. */
export const [RIGHT, UNSTATED] = [0.03, 0.01];

/** Each family has a stream of its own for each seed. */
export const drawOf = (name: string, seed: number): Draw =>
  FAMILIES[name](new Random(name.split('').reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), seed)));

export function judge({ scenario, curves }: Draw) {
  const { result } = solve(parseScenario(scenario));
  const errors = curves.map((curve) => ({
    name: curve.name,
    error: peakOf(curve.read(result).map((value, k) => value - curve.exact[k])) / peakOf(curve.exact),
    stated: curve.stated(result),
  }));
  return {
    errors,
    warnings: result.warnings,
    isRight: errors.every(({ error }) => error <= RIGHT),
    isWithinStated: errors.every(({ error, stated }) => error <= Math.max(stated, UNSTATED)),
  };
}
