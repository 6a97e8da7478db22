import { sumBy } from '../../core/lists';
import type { Spring } from '../../core/results/solution';
import { interiorFlows, pointWellRate } from '../../io/answer';
import { warningOnPage } from '../../io/labels';
import { readable, readableAmong } from '../../io/readable';
import { tidy } from '../../scenario/pose';
import { useResults } from '../../state/results';
import { wetHeadSpread } from '../../state/scales';
import { useUnits } from '../../state/view';
import { casingFlow, wellsWithCasing } from '../time/casingFlows';

export function Warnings() {
  const { picture, solved, isStale } = useResults();
  if (!solved || !picture?.result.warnings.length) return null;
  return (
    <div className="warnings" data-stale={isStale}>
      {picture.warnings.map((warning, index) => (
        <p key={index} className="warning">
          {warningOnPage(warning, solved)}
        </p>
      ))}
    </div>
  );
}

/** A jointed hillside may have dozens of springs. The CSV lists them all. */
const MOST_SPRINGS = 12;

function Springs({ springs, size }: { springs: Spring[]; size: number }) {
  const units = useUnits();
  const rest = springs.slice(MOST_SPRINGS);
  return (
    <table aria-label="Springs">
      <thead>
        <tr>
          <th scope="col">Spring on</th>
          <th scope="col">At, m</th>
          <th scope="col">Out, {units.name('rate')}</th>
        </tr>
      </thead>
      <tbody>
        {springs.slice(0, MOST_SPRINGS).map(({ of, at, outflow }, index) => (
          <tr key={index}>
            <th scope="row">{of}</th>
            <td>{at.map((x) => readable(tidy(x, size, 0.01), 9)).join(', ')}</td>
            <td>{units.number(outflow, 'rate', 3)}</td>
          </tr>
        ))}
        {rest.length > 0 && (
          <tr>
            <th scope="row" colSpan={2}>{`${rest.length} smaller`}</th>
            <td>
              {units.number(
                sumBy(rest, ({ outflow }) => outflow),
                'rate',
                3,
              )}
            </td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

export function WaterBudget() {
  const { picture, solved, isStale } = useResults();
  const units = useUnits();
  if (!picture) return null;
  const { boundaries, boreholes, sources, storage = 0, imbalance, flow, springs = [], history } = picture.result;
  const span = wetHeadSpread(picture);
  const net = (name: string, inflow: number, meanHead: number | null = null) => ({
    name,
    meanHead,
    entering: Math.max(0, inflow),
    leaving: Math.max(0, -inflow),
  });
  const { timeline, moment = timeline?.end } = picture;
  const casings =
    timeline && solved && moment
      ? wellsWithCasing(solved).map((well) => ({ id: well.id, released: casingFlow(timeline, well, moment) }))
      : [];
  const fromCasings = sumBy(casings, ({ released }) => released);
  const rows = [
    ...Object.entries(boundaries).map(([name, own]) => ({ name, ...own })),
    ...interiorFlows(picture.result).map((own) => ({ ...own, meanHead: null })),
    ...Object.entries(boreholes).map(([id, { rate, head }]) => net(id, rate, head)),
    ...Object.entries({
      [picture.boreholes.length > 0 ? 'other wells' : 'all wells']: pointWellRate(picture.result),
      'all sources': sources,
      storage: storage - fromCasings,
    }).flatMap(([name, inflow]) => (inflow === 0 ? [] : net(name, inflow))),
    ...casings.map(({ id, released }) => net(`casing of ${id}`, released)),
  ];
  const isMixed = sumBy(rows, ({ entering }) => entering) < 0.99 * flow;
  const written = (water: number) =>
    water <= 1e-6 * Math.max(flow, Math.abs(fromCasings)) ? '0' : units.number(water, 'rate', 3);
  const runoffs = Object.entries(boundaries).flatMap(([id, { runoff = 0 }]) =>
    runoff > 1e-6 * flow ? `Of “${id}”, another ${units.amount(runoff, 'rate', 3)} runs off and never enters. ` : [],
  );
  return (
    <div className="budget" data-stale={isStale}>
      <table aria-label="Water budget">
        <thead>
          <tr>
            <th scope="col">Through</th>
            <th scope="col">In, {units.name('rate')}</th>
            <th scope="col">Out, {units.name('rate')}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, entering, leaving, meanHead }, index) => (
            <tr key={index}>
              <th scope="row">
                {name}
                {meanHead !== null && <small>{`head ${readableAmong(meanHead, span)} m`}</small>}
              </th>
              <td>{written(entering)}</td>
              <td>{written(leaving)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        {runoffs}
        {history && 'With time, a row is a net flow, except under rain. '}
        {isMixed &&
          !history &&
          'Sources and wells both give and take: their row is the net, while the flow counts all that enters. '}
        In and out balance to {readable(Math.max(Math.abs(imbalance), 1e-16), 1)} of the flow.
      </p>
      {springs.length > 0 && <Springs springs={springs} size={Math.min(...picture.size.filter(Boolean))} />}
    </div>
  );
}
