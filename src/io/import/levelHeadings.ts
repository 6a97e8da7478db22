// Finds the quantity and the unit that a heading in a table of measurements names.
import { unitFactor } from '../units';
import type { AnswerTo } from './questions';

/** `depths` are down to the water, and `heights` of the water above a sensor. */
export type Meaning = AnswerTo<'meaning'> | 'concentrations' | 'rates';

export interface Heading {
  text: string;
  /** The name is the text without its unit. */
  name: string;
  unit: string;
  /** A `level` does not say from where it is measured, nor a `depth` whether it is to the water or of it. */
  role: Meaning | 'level' | 'depth' | 'time' | 'well' | 'id' | 'distance' | 'other' | 'unknown';
}

/** Fewer units of time are known here than in a typed field, as a column headed "year" or "month" is part of a date. */
export function secondsIn(unit: string): number | undefined {
  if (/^(ms|msecs?|milliseconds?)$/i.test(unit)) return 1e-3;
  return /^(s|sec(ond)?s?|min(ute)?s?|h|h(ou)?rs?|d|days?|yrs?|years)$/i.test(unit)
    ? unitFactor(unit, 'duration')
    : undefined;
}

/** A datum may follow the unit: "m asl", "ft below casing". */
export function metresIn(unit: string): number | undefined {
  const bare = unit.replace(/\s*(a\.?m?\.?s\.?l|a?od|ahd|bgl|bgs|b?toc|h2o|(above|below) .*)\.?$/i, '');
  return unitFactor(bare.replace(/^centimet(re|er)s?$/i, 'cm'), 'length');
}

/** Gives the unit's size in kg/m³. Journals write mg L⁻¹, and column names write mg_L. */
export function concentrationIn(unit: string): number | undefined {
  const plain = unit
    .normalize('NFKC')
    .replace(/^mcg/i, 'ug')
    .replace(/[\s.·*]*(m?l)\^?[-−]1$/i, '/$1')
    .replace(/[\s.·*]*m\^?[-−]3$/i, '/m3')
    .replace(/[\s_]per[\s_]|_/i, '/')
    .replace(/lit(re|er)$/i, 'L');
  return unitFactor(plain, 'concentration');
}

/** Gives the unit's size in m³/s. Drillers write lpm and l/sec. */
export const rateIn = (unit: string): number | undefined =>
  unitFactor(unit.normalize('NFKC').replace(/^lpm$/i, 'L/min').replace(/^lps$/i, 'L/s').replace('_', '/'), 'rate');

export const isUnit = (unit: string): boolean =>
  (secondsIn(unit) ?? metresIn(unit) ?? concentrationIn(unit)) !== undefined;

const OTHER_UNIT =
  /^([°º] ?[cf]|deg ?[cf]|[khm]?pa|m?bar|psi[ag]?|m?v|volts?|celsius|fahrenheit|%|gpm|.+\/(s|min|h|d|day|cm|l))$/i;

export const isAnyUnit = (cell: string): boolean =>
  /^[([].*[)\]]$|^[hmsdy]+([:/.-][hmsdy]+)+$|^-?$/i.test(cell) || isUnit(cell) || OTHER_UNIT.test(cell);

/** A heading takes the role of the first pattern that matches it. */
const ROLES: [RegExp, Heading['role']][] = [
  [
    /^((obs|observation|monitoring) )?(well|piezometer|borehole|bore|station|site|location|probe|series|name)( ?(id|name|no|number))?$/,
    'well',
  ],
  [/^id$/, 'id'],
  [/^(r|radius|(radial )?dist(ance)?( .*)?)$/, 'distance'],
  [
    /\b(temp|temperature|rate|discharge|flow|q|conductivity|ec|ph|baro\w*|battery|derivative|error|uncertainty|std|stdev|notes?|comments?|remarks?)\b|^(no|nr|n|#|index|row|record|x|y|z)$|\b(well|screen|pump|total|sensor) depth|\b(ground|casing) elev/,
    'other',
  ],
  [/\bconc(entrations?)?\d*\b/, 'concentrations'],
  [/\bdraw ?downs?\b|^(s|dd) ?\d*$/, 'drawdowns'],
  [/\b(change|delta|rise|recovery|displacement|difference|loss)\b/, 'level'],
  [/\b(above|over) (the )?(sensor|logger|transducer)\b|\b(water column|submergence|pressure head)\b/, 'heights'],
  [/\b(depths? (to|from)|dtw|dip|below|(m|ft)?(b?toc|bgl|bgs))\b/, 'depths'],
  [/\bdepths?\b/, 'depth'],
  [/\b(heads?|elev(ation)?|m?(am?sl|aod|ahd))\b|^h ?\d*$/, 'heads'],
  [
    /\b(time|date|datetime|timestamp|elapsed|clock|duration)\d*\b|^(t ?\d*|et|sec(ond)?s?|min(ute)?s?|h(ou)?rs?|days?)$/,
    'time',
  ],
  [/\b(levels?|s?wl)\b/, 'level'],
];

function nameAndUnit(text: string): [string, string] {
  const brackets = [...text.matchAll(/[([]([^()[\]]*)[)\]]/g)];
  const bracket = brackets.findLast(([, inside]) => isUnit(inside.trim())) ?? brackets.at(-1);
  if (bracket && isAnyUnit(bracket[1].trim())) return [text.replace(bracket[0], '').trim(), bracket[1].trim()];
  const [, solute = '', amount = ''] =
    /^(?:(.*?)(?:[\s_]in)?[\s_/,]+)?((?:[kmunμ]|mc)?g[\s_/.·]+(?:per[\s_])?[lm]\S*|pp[mb])$/i.exec(text) ?? [];
  if (concentrationIn(amount)) return [solute, amount];
  const [, name, unit] = /^(.*?[^\s_/,])(?:[\s_]in)?[\s_/,]+([^\s_/,]+)$/.exec(text) ?? [];
  // In "drawdown at 30 m" the metres are those of a distance, and in "Well D" there are no days.
  const isStated =
    name && !/(^|[\s=_])[\d.]+$/.test(name) && !(/^[A-Z]$/.test(unit) && /^(well|bore|piez|obs)/i.test(name));
  if (isStated && (isUnit(unit) || OTHER_UNIT.test(unit))) return [name, unit];
  // A logger may head a column with its unit alone.
  if (text.length > 1 && !/^in$/i.test(text) && metresIn(text)) return ['', text];
  return [text, text.length > 1 && (secondsIn(text) || (!text.includes('/') && OTHER_UNIT.test(text))) ? text : ''];
}

export function headingOf(cell: string, unitBelow = ''): Heading {
  const text = cell.slice(0, 200).normalize('NFKC').replace(/\s+/g, ' ');
  const [name, ownUnit] = nameAndUnit(text);
  const unit = unitBelow.normalize('NFKC').replace(/^[([]|[)\]]$|^-$/g, '') || ownUnit;
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[_.\s-]+/g, ' ')
    .trim();
  const roleOf = (said: string) => ROLES.find(([pattern]) => pattern.test(said))?.[1];
  let role = roleOf(words) ?? 'unknown';
  const isLength = metresIn(unit) !== undefined;
  if (role === 'level' || role === 'depth' || role === 'unknown')
    role = (unit.length > 2 && isLength && roleOf(unit.toLowerCase())) || role;
  if (role === 'well' && isLength) role = 'unknown';
  if (secondsIn(unit) && (role === 'unknown' || /^[sh]$/.test(words) || /^time\b/.test(words))) role = 'time';
  if (concentrationIn(unit)) role = role === 'other' ? role : 'concentrations';
  else if (OTHER_UNIT.test(unit)) role = 'other';
  return { text: /[:/]/.test(unitBelow) ? `${text} ${unitBelow}` : text, name, unit, role };
}
