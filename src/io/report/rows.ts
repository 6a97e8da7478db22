// Words a fit's values and readings, for the panel and for the printed report alike.
import { rangeOf } from '../../core/arrays';
import type { Calibration } from '../../experiments/calibrate';
import type { UnitKind } from '../../scenario/description';
import type { ReadingKind } from '../../scenario/observations';
import type { Parameter } from '../../scenario/parameters';
import { concentrationUnit, readable, type Units } from '../readable';

export const READING_NAMES: Record<ReadingKind, string> = {
  heads: 'Head',
  drawdowns: 'Drawdown',
  rates: 'Flow in',
  concentrations: 'Concentration',
};

/** Gives the name and the size of the unit in which some readings are shown. */
export const unitOfReadings = (kind: UnitKind, values: number[], units: Units): [string, number] =>
  kind === 'concentration' ? concentrationUnit(rangeOf(values)[1]) : [units.name(kind), units.size(kind)];

export function misfitInWords(rms: number, kind: UnitKind, units: Units): string {
  const [unit, size] = unitOfReadings(kind, [rms], units);
  return `${readable(rms / size, 2)} ${unit}`;
}

/** Lists the fitted numbers, and then the transmissivities and the storativity that they amount to. */
export function fittedRows(
  { values, ranges, derived }: Calibration,
  fitted: Pick<Parameter, 'name' | 'unit'>[],
  units: Units,
) {
  const row = (name: string, unit: UnitKind, value: number, ends: number[] | null) => {
    const range = ends && units.range(Math.min(...ends), Math.max(...ends), unit);
    return { name, value: units.amount(value, unit, range?.digits ?? 3), range: range?.text };
  };
  return [
    ...fitted.map(({ name, unit }) => row(name, unit, values[name], ranges[name])),
    ...derived.map(({ quantity, of, value, range }) =>
      row(of ? `${quantity} of ${of}` : quantity, quantity === 'storativity' ? 'none' : quantity, value, range),
    ),
  ];
}
