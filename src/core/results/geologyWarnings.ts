// Warns of a stress or a factor that is valid, but is unlikely to be what was meant.
import { isUpright } from '../../scenario/defaults';
import { pathsThatUseZ } from '../../scenario/geology/checks';
import { compileValue, PRINCIPAL_STRESSES, stressFieldOf } from '../../scenario/geology/stress';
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
  const slight = PRINCIPAL_STRESSES.slice(0, isUpright(domain) ? 3 : 2).flatMap((name) => {
    const field = `stress.${name}`;
    const range = compileValue(stress[name] ?? 0, field).over?.(min, max) ?? [0];
    const most = Math.max(...range.map(Math.abs));
    return most > 0 && most < SLIGHTEST_STRESS ? message(field, 'stressInPascals', { field, most }) : [];
  });
  if (slight.length > 0) return slight;
  const [greatest, least] = stressFieldOf(stress, domain).principalAt(centre);
  if (least > greatest) return [message('stress', least > 0 ? 'stressesCross' : 'stressIsTension')];
  return [];
}

export function geologyWarnings(scenario: Scenario): Message[] {
  const [field] = isUpright(scenario.domain) ? [] : pathsThatUseZ(scenario);
  return field ? [message(field, 'noZInMap', { field })] : stressWarnings(scenario);
}
