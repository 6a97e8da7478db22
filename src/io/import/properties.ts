// A fracture's aperture and conductivity: which columns give them, in what units, and what a 0 means.
import { counted } from '../format';
import { type Column, isProperty } from './columns';
import { type Answers, answerTo, CHOICES, type Choice } from './questions';
import type { Found, Reading } from './reading';
import { partUnit } from './rows';

/** In m/s. Half a millimetre of it resists as much as 5,000 km of the default rock. */
const SEALED = 1e-18;
const FIELDS = ['conductivity', 'transmissivity', 'aperture'] as const;

/** A permeability is used only where nothing says more directly how the fracture conducts. */
export function propertyColumns(columns: Column[]): Column[] {
  const isDirect = columns.some(({ name }) => name === 'conductivity' || name === 'transmissivity');
  return columns.filter(({ name }) => isProperty(name) && !(isDirect && name === 'permeability'));
}

export const fieldOf = ({ name }: Column): string => (name === 'permeability' ? 'conductivity' : name);

/** Says which unit was taken for each column that names none, in its heading or its cells. */
export function unitsTaken(
  columns: Column[],
  cellsOf: (column: Column) => unknown[],
  answers: Answers,
): Pick<Reading, 'assumed' | 'remarks'> {
  const isBare = (cell: unknown) =>
    typeof cell === 'number' || (typeof cell === 'string' && /\d/.test(cell) && !partUnit(cell)[1]);
  const taken = columns
    .filter((column) => !column.unit && cellsOf(column).some(isBare))
    .map(({ name, heading }) => ({
      name,
      heading,
      unit: answers[name as Choice] ?? Object.keys(CHOICES[name as Choice])[0],
    }));
  return {
    assumed: Object.fromEntries(taken.map(({ name, unit }) => [name, unit])),
    remarks: taken.map(({ heading, unit }) => `"${heading}" names no unit, and is read in ${unit}.`),
  };
}

/** Of a fracture that nothing else says is conductive. */
const zeroOf = (found: Found) =>
  found.conductivity || found.transmissivity ? undefined : FIELDS.find((field) => found[field] === 0);

/** A GIS writes 0 for a value that is missing, and a geologist for a fracture that is sealed. */
export function withZerosSettled(reading: Reading, answers: Answers): Reading {
  const doubtful = reading.fractures.filter(zeroOf);
  const [first] = doubtful;
  const meaning =
    first &&
    answerTo(
      answers,
      'zero',
      `The ${zeroOf(first)} is 0 at ${first.place}${doubtful.length > 1 ? ` and ${doubtful.length - 1} more` : ''}. That could be a sealed fracture, or a value that was not measured.`,
    );
  const fractures = reading.fractures.map((found) => {
    if (!FIELDS.some((field) => found[field] === 0)) return found;
    const settled = { ...found };
    for (const field of FIELDS) if (settled[field] === 0) delete settled[field];
    return meaning === 'sealed' && zeroOf(found) ? { ...settled, conductivity: SEALED } : settled;
  });
  const outcome = meaning === 'sealed' ? `sealed, with a conductivity of ${SEALED} m/s` : 'not measured';
  const remarks = first ? [`A 0 is taken as ${outcome}, in ${counted(doubtful.length, 'fracture')}.`] : [];
  if (fractures.some(({ conductivity, transmissivity }) => conductivity && transmissivity))
    remarks.push('Where a fracture has both, its transmissivity is used, and not its conductivity.');
  return { ...reading, fractures, remarks: [...reading.remarks, ...remarks] };
}
