import type { Step } from '../../scenario/exercise';
import { keysOf } from '../../scenario/fieldTree';
import { siteOf } from '../../scenario/homework/hiding';
import { capitalised } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';
import { parameterFor } from '../../scenario/vary';
import { useUnits } from '../../state/view';
import { digitsFor } from './NumberAnswer';

/** These can be seen from the surface of a hidden site. */
const IN_SIGHT = new Set(['domain', 'boundaries', 'wells', 'rivers', 'probes']);

/** Lists the numbers that this student drew, less those that they are to find. */
export function OwnNumbers({ step, start, isAnswered }: { step: Step; start: Scenario; isAnswered: boolean }) {
  const units = useUnits();
  const { draws = [], number } = step;
  const site = siteOf(step);
  const asked = number?.parameter && parameterFor(start, { parameter: number.parameter, of: number.of })?.path;
  const listed = draws
    .flatMap((draw) => parameterFor(start, draw) ?? [])
    .filter(({ path, value }) => value !== undefined && path !== 'seed')
    .filter(({ path }) => isAnswered || (path !== asked && (!site || IN_SIGHT.has(keysOf(path)[0]))));
  if (listed.length === 0) return null;
  return (
    <section>
      <h3>Your numbers</h3>
      <table className="own-numbers">
        <tbody>
          {listed.map(({ path, name, value, unit }) => (
            <tr key={path}>
              <th scope="row">{capitalised(name)}</th>
              <td>{units.amount(value!, unit, digitsFor(value!, unit))}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
