import { isUpright } from '../../scenario/defaults';
import type { Step } from '../../scenario/exercise';
import { siteOf } from '../../scenario/homework/hiding';
import { capitalised, type Parameter, parameterAt } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';
import { parameterFor } from '../../scenario/vary';
import { useUnits } from '../../state/view';
import { digitsFor } from './NumberAnswer';

/** These can be seen from the surface of a hidden site. The rock's source is its recharge. */
const IN_SIGHT = /^(domain|boundaries|wells|rivers|probes|matrix\.source)\b/;

interface Props {
  step: Step;
  start: Scenario;
  /** Only a named student draws numbers. */
  hasDrawn: boolean;
  isAnswered: boolean;
}

/** Puts a number in a student's terms, as they know neither the editor's names nor its rule of signs. */
function asGiven(parameter: Parameter, { domain }: Scenario): Parameter {
  const { path, name, value = 0 } = parameter;
  if (path === 'domain.base') return { ...parameter, name: 'base of the unconfined aquifer' };
  if (path === 'matrix.source' && !isUpright(domain))
    return { ...parameter, name: 'recharge', unit: 'inflow', value: value * (domain.thickness ?? 1) };
  if (!/^wells\[\d+\]\.rate$/.test(path)) return parameter;
  return { ...parameter, name: `${value < 0 ? 'pumping' : 'injection'} ${name}`, value: Math.abs(value) };
}

function Numbers({ heading, listed }: { heading: string; listed: Parameter[] }) {
  const units = useUnits();
  if (listed.length === 0) return null;
  return (
    <section>
      <h3>{heading}</h3>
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

/** The map labels the boundaries, but not these. An idle well and a level river need no row. */
function numbersAtSurface(scenario: Scenario): Parameter[] {
  const paths = [
    ...(scenario.unconfined && !isUpright(scenario.domain) ? ['domain.base'] : []),
    'domain.thickness',
    'matrix.source',
    ...scenario.wells.map(({ head }, index) => `wells[${index}].${head === undefined ? 'rate' : 'head'}`),
    ...scenario.rivers.flatMap((_, index) => [`rivers[${index}].head`, `rivers[${index}].fall`]),
  ];
  return paths
    .flatMap((path) => parameterAt(scenario, path) ?? [])
    .filter(({ path, value }) => value !== 0 || /head|base/.test(path));
}

/** Lists the numbers that this student drew, and those that a hidden site shows, less those that they are to find. */
export function GivenNumbers({ step, start, hasDrawn, isAnswered }: Props) {
  const { number } = step;
  const draws = (hasDrawn && step.draws) || [];
  const site = siteOf(step);
  const { quantity, parameter, of } = number ?? {};
  // A well's level may be asked for as a result, though it is held.
  const reference =
    quantity?.kind === 'well' ? { parameter: 'wells.head', of: quantity.id } : parameter && { parameter, of };
  const asked = reference && parameterFor(start, reference)?.path;
  const isGiven = ({ path, value }: Parameter) =>
    value !== undefined && (isAnswered || (path !== asked && (!site || IN_SIGHT.test(path))));
  const drawn = draws.flatMap((draw) => parameterFor(start, draw) ?? []).filter(({ path }) => path !== 'seed');
  const isDrawn = (own: Parameter) => drawn.some(({ path }) => path === own.path);
  const atSurface = site ? numbersAtSurface(start).filter((own) => !isDrawn(own)) : [];
  const given = (all: Parameter[]) => all.filter(isGiven).map((own) => asGiven(own, start));
  return (
    <>
      <Numbers heading="Your numbers" listed={given(drawn)} />
      <Numbers heading="Known at the site" listed={given(atSurface)} />
    </>
  );
}
