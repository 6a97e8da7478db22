// A refusal names a field by its path, which suits a file. On the page it is named as the panel names it.
import { dimensionOf } from '../scenario/defaults';
import { sideOutlines } from '../scenario/outlines';
import { sideLabel } from '../scenario/sides';
import type { Collections, Scenario } from '../scenario/schema';
import { formatNumber } from './format';
import { typeset, unitAfter, Units } from './readable';

/** A field takes the entry whose key is the longest ending of its path, or else its own name in words. */
const LABELS: Record<string, string> = {
  matrix: 'rock',
  'matrix.conductivity': 'rock conductivity',
  'matrix.porosity': 'rock porosity',
  'matrix.source': 'rock source',
  'domain.min': 'lowest corner of the domain',
  'domain.max': 'opposite corner of the domain',
  'domain.points': 'corners of the domain',
  'domain.radius': 'radius of the domain',
  'region.min': 'lowest corner',
  'region.max': 'opposite corner',
  'region.points': 'corners',
  'within.min': 'patch from',
  'within.max': 'patch to',
  'size.value': 'size',
  'size.min': 'least size',
  'size.max': 'greatest size',
  'size.median': 'median size',
  'aperture.value': 'aperture',
  'aperture.median': 'median aperture',
  'orientation.angle': 'mean angle',
  'orientation.dip': 'mean dip',
  'orientation.dipDirection': 'mean dip direction',
  'controls.min': 'least',
  'controls.max': 'most',
  'wells.head': 'water level',
  'wells.active': 'active period',
  'wells.to': 'screen end',
  'pipes.exchange': 'wall exchange',
  'pipes.inflow': 'sinkhole inflow',
  'method.kind': 'method',
  'time.end': 'duration',
  'time.initial': 'starting head',
  'matrix.specificStorage': 'rock specific storage',
  'tracer.end': "tracer's duration",
  'tracer.outputs': "tracer's output times",
  releases: 'spills',
  halfLife: 'half-life',
  'matrix.dispersivity': 'rock dispersivity',
  'matrix.diffusion': 'rock diffusion',
  'matrix.retardation': 'rock retardation',
  'concentration.steps': 'concentration',
  id: 'name',
  at: 'position',
  on: 'sides',
  center: 'centre',
  normalConductivity: 'conductivity across',
  forchheimer: 'Forchheimer β',
  xi: 'closure ξ',
  kappa: 'concentration κ',
  sigma: 'spread σ',
  coarse: 'coarse grid',
};

const LISTS = new Set(['zones', 'fractures', 'sets', 'boundaries', 'wells', 'pipes', 'probes']);

function labelOf(path: string, scenario: Scenario): string {
  const keys = path.replace(/\[\d+\]/g, '').split('.');
  const index = /^\w+\[(\d+)\]/.exec(path)?.[1];
  const item = index && LISTS.has(keys[0]) ? scenario[keys[0] as keyof Collections][Number(index)] : undefined;
  if (item && keys.length === 1) return `"${item.id}"`;
  const spill = /^tracer\.releases\[(\d+)\]/.exec(path)?.[1];
  if (spill && keys.length === 2) return `Spill ${Number(spill) + 1}`;
  const owner = spill ? `spill ${Number(spill) + 1}` : item && `"${item.id}"`;
  const known = keys.map((_, start) => keys.slice(start).join('.')).find((key) => Object.hasOwn(LABELS, key));
  const inWords = keys.at(-1)!.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const size = dimensionOf(scenario.domain) === 2 ? 'length' : 'diameter';
  const label = (known ? LABELS[known] : inWords).replace('size', size);
  return `${label[0].toUpperCase()}${label.slice(1)}${owner ? ` of ${owner}` : ''}`;
}

const PATH = /^([a-z]\w*(?:\.\w+|\[\d+\])*): /gm;
const MENTIONED = /\b(?:mesh|method|matrix|domain)\.[a-z]\w*|\b[a-z]+\[\d+\](?:\.\w+)*/g;

const SECONDS = /"[^"]*"|(?<![\w.])(\d+(?:\.\d+)?(?:e[-+]?\d+)?) s\b/g;

/** Each time in a unit that suits it. Those that are near each other share one, and have the digits that tell them apart. */
function withDurations(line: string): string {
  const times = [...new Set([...line.matchAll(SECONDS)].flatMap(([, time]) => (time ? Number(time) : [])))];
  const written = (time: number, digits: number): string => {
    const [unit, length] = new Units().timeUnit(Math.min(...times.filter((own) => own >= time / 100 && own <= time)));
    const figure = formatNumber(time / length, digits);
    return `${figure} ${unitAfter(figure, unit)}`;
  };
  let digits = 4;
  while (digits < 12 && new Set(times.map((time) => written(time, digits))).size < times.length) digits++;
  return line.replace(SECONDS, (found, time?: string) => (time ? written(Number(time), digits) : found));
}

/** An InputError's message, or a warning, as the page shows it. */
export const inPageWords = (message: string, scenario: Scenario): string =>
  typeset(
    message
      .replace(/\.active to \[(\S+), (\S+)\]/g, '.active from $1 s to $2 s')
      .replace(/.+/g, withDurations)
      .replace(PATH, (_, path: string) => `${labelOf(path, scenario)}: `)
      .replace(MENTIONED, (path) => labelOf(path, scenario))
      .replace(/(?<=\bon )side ([xyz]m(?:in|ax))\b/g, (words, name: string) => {
        const side = sideOutlines(scenario.domain).find((outline) => outline.name === name);
        return side ? `the ${sideLabel(side, scenario.domain)} side` : words;
      })
      .replace(/(?<=\b(?:about|limit(?: in \dD)? is) )\d{5,}\b/g, (count) => Number(count).toLocaleString('en-US'))
      .replace(/ \(found [^)]*\)$/gm, '')
      // The limit is in the stored unit, which may not be the one that was typed.
      .replace(/must be within ±\S+/g, 'is too large')
      .replace(' (at least 1e-40)', ''),
  );
