// Lists what a student's boreholes and tests have read.
import { RATE_NOISE } from '../../experiments/survey';
import { clamp } from '../../geometry/vector';
import { readable, typeset } from '../../io/readable';
import type { Site } from '../../scenario/homework/schema';
import { newBoreholeRadius } from '../../scenario/pose';
import type { Domain } from '../../scenario/schema';
import type { Prediction } from '../../state/predictions';
import { useUnits } from '../../state/view';

export const boreholeName = (index: number): string => `B${index + 1}`;

/** A level is read to the first digit of its noise, and without noise to a thousandth of the drawdown. */
export function levelInWords(level: number | null | undefined, { noise, drawdown }: Site): string {
  const decimals = clamp(-Math.floor(Math.log10(noise || drawdown / 1000)), 0, 9);
  return level === undefined
    ? ''
    : level === null
      ? 'dry'
      : typeset(level.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));
}

export function FieldBook({ site, domain, prediction }: { site: Site; domain: Domain; prediction: Prediction }) {
  const { boreholes = [], tests = [] } = prediction;
  const units = useUnits();
  if (boreholes.length === 0) return null;
  return (
    <>
      <div className="table-room" tabIndex={0} role="group" aria-label="Your readings">
        <table className="field-book">
          <thead>
            <tr>
              {['Hole', 'x', 'y', 'Level', ...tests.map(({ pumped }) => `Fall in test of ${boreholeName(pumped)}`)].map(
                (heading) => (
                  <th key={heading} scope="col">
                    {heading}
                  </th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {boreholes.map(({ at, head }, index) => (
              <tr key={index}>
                <th scope="row">{boreholeName(index)}</th>
                <td>{readable(at[0], 9)}</td>
                <td>{readable(at[1], 9)}</td>
                <td>{levelInWords(head, site)}</td>
                {tests.map(({ pumped, drawdowns }) => (
                  <td key={pumped}>{levelInWords(drawdowns[index], site)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {tests.map(({ pumped, rate }) => (
        <p key={pumped}>
          {`Held ${readable(site.drawdown)} m down, ${boreholeName(pumped)} gave `}
          <b>{units.amount(rate, 'rate', 3)}</b>.
        </p>
      ))}
      <p className="hint">
        {`All in m. Levels are good to about ${readable(site.noise)} m`}
        {site.tests > 0
          ? `, and rates to ${100 * RATE_NOISE}%. Each hole has a radius of ${readable(newBoreholeRadius(domain))} m.`
          : '.'}
      </p>
    </>
  );
}
