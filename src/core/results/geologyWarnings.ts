// Warns of a stress or a factor that is valid, but is unlikely to be what was meant.
import { isUpright } from '../../scenario/defaults';
import { pathsThatUseZ } from '../../scenario/geology/checks';
import { PRINCIPAL_STRESSES, stressFieldOf } from '../../scenario/geology/stress';
import { type Message, message } from '../../scenario/messages';
import { domainFrame } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';

/** An expression that stays under this many Pa was most likely written in MPa. */
const SLIGHTEST_STRESS = 200;

function stressWarnings({ stress, domain, fractures, sets }: Scenario): Message[] {
  if (!stress) return [];
  if (![...fractures, ...sets].some(({ closure, hidden }) => closure && !hidden))
    return [message('stress', 'stressUnused')];
  const { min, centre, max } = domainFrame(domain);
  const field = stressFieldOf(stress, domain);
  const samples = [centre, min, max].map((point) => field.principalAt(point));
  const slight = PRINCIPAL_STRESSES.flatMap((name, k) => {
    const most = Math.max(...samples.map((principal) => Math.abs(principal[k])));
    const isSlight = typeof stress[name] === 'string' && most > 0 && most < SLIGHTEST_STRESS;
    return isSlight ? message(`stress.${name}`, 'stressInPascals', { field: `stress.${name}`, most }) : [];
  });
  const [greatest, least] = samples[0];
  return slight.length === 0 && least > greatest ? [message('stress', 'stressesCross')] : slight;
}

export function geologyWarnings(scenario: Scenario): Message[] {
  const [field] = isUpright(scenario.domain) ? [] : pathsThatUseZ(scenario);
  return field ? [message(field, 'noZInMap', { field })] : stressWarnings(scenario);
}
