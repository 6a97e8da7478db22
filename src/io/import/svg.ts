// Traces drawn over a photograph. The file is only parsed: nothing in it is shown, fetched or run.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import svgPath from 'svgpath';
import { boundsOf } from '../../geometry/piece';
import { messageOf, refuse } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';
import { formatNumber } from '../format';
import { Ambiguity, type Answers } from './questions';
import { Census, checkCount, type Found, inGroups, type Reading } from './reading';

/** A curve's chords stray from it by about this share of its length. */
const FLATNESS = 0.005;
const GROUPS = /^(g|a|switch)$/;
const NOT_TRACES = /^(rect|circle|ellipse|text|image|use|svg)$/;
const DEEPEST = 200;

function pathOf({ attributes }: XmlElement, name: string): string | undefined {
  const { d = '', points = '', x1 = '0', y1 = '0', x2 = '0', y2 = '0' } = attributes;
  const paths = {
    path: d,
    line: `M${[x1, y1, x2, y2].join(' ').replaceAll('px', '')}`,
    polyline: `M${points}`,
    polygon: `M${points}Z`,
  };
  return Object.entries(paths).find(([tag]) => tag === name)?.[1];
}

/** Points along a Bezier curve, after its first. */
function alongCurve(controls: Point[]): Point[] {
  const between = (a: Point, b: Point, t: number) => a.map((x, axis) => x + t * (b[axis] - x));
  const at = (points: Point[], t: number): Point =>
    points.length === 1
      ? points[0]
      : at(
          points.slice(1).map((point, k) => between(points[k], point, t)),
          t,
        );
  const gap = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const length = controls.slice(1).reduce((sum, point, k) => sum + gap(point, controls[k]), 0);
  const excess = 1 - gap(controls[0], controls.at(-1)!) / length;
  const steps = Math.ceil(Math.sqrt(Math.sqrt(Math.max(excess, 0)) / (2 * FLATNESS))) || 1;
  return [...Array.from({ length: steps - 1 }, (_, k) => at(controls, (k + 1) / steps)), controls.at(-1)!];
}

/** One for each stroke of the pen; null if the path cannot be read. */
function polylinesOf(text: string, transform: string): Point[][] | null {
  const path = svgPath(text);
  if (path.err) return null;
  const lines: Point[][] = [];
  path
    .abs()
    .unarc()
    .unshort()
    .transform(transform)
    .iterate(([command, ...numbers], _index, x, y) => {
      const line = lines.at(-1)!;
      if (command === 'M') lines.push([numbers as Point]);
      else if (command === 'H') line.push([numbers[0]!, y]);
      else if (command === 'V') line.push([x, numbers[0]!]);
      else if (command === 'Z') line.push(line[0]);
      else line.push(...alongCurve([[x, y], ...inGroups(numbers as number[], 2)]));
    });
  return lines;
}

function rootOf(text: string): XmlElement {
  try {
    // Illustrator names its namespaces by entities of its own.
    return parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!;
  } catch (error) {
    return refuse('', `The SVG is not well formed: ${messageOf(error).split('\n')[0].slice(0, 200)}`);
  }
}

export function readSvg(text: string, { scale }: Answers): Reading {
  const fractures: Found[] = [];
  const others = new Census();
  let [drawn, vertices] = [0, 0];
  const visit = (parent: XmlElement, outer: string, depth: number): void => {
    if (depth > DEEPEST) refuse('', `The SVG's groups are nested more than ${DEEPEST} deep.`);
    for (const element of parent.children) {
      if (!(element instanceof XmlElement)) continue;
      const { transform = '', style = '', display, visibility, id } = element.attributes;
      const name = element.name.replace(/^svg:/, '');
      const path = pathOf(element, name);
      const isHidden =
        display === 'none' || visibility === 'hidden' || /display:\s*none|visibility:\s*hidden/.test(style);
      if (NOT_TRACES.test(name)) others.add(name);
      else if (isHidden) others.add(`hidden ${GROUPS.test(name) ? 'group' : name.slice(0, 30)}`);
      else if (GROUPS.test(name)) visit(element, `${outer} ${transform}`, depth + 1);
      else if (path !== undefined) {
        const place = `${name} ${id ? `"${id.slice(0, 40)}"` : drawn + 1}`;
        const lines = polylinesOf(path, `${outer} ${transform}`);
        drawn++;
        if (!lines) others.add(`unreadable ${name}`);
        for (const points of lines ?? []) {
          checkCount((vertices += points.length), 'vertices');
          // In a drawing, y runs down.
          checkCount(fractures.push({ place, points: points.map(([x, y]) => [x, 0 - y]) }), 'fractures');
        }
      }
    }
  };
  visit(rootOf(text), '', 0);
  if (fractures.length === 0) refuse('', 'The SVG holds no lines, polylines or paths.');
  if (scale === undefined) {
    const { min, max } = boundsOf(fractures.flatMap(({ points }) => points!));
    const extent = [0, 1].map((axis) => formatNumber(max[axis] - min[axis])).join(' by ');
    throw new Ambiguity(
      'scale',
      `A drawing has no scale. Its traces span ${extent} of its units: how many metres is one?`,
      [],
    );
  }
  return {
    format: 'SVG traces',
    fractures,
    system: { kind: 'plane', factor: 1 },
    remarks: [
      ...others.remark('Left out, as not traces'),
      'The top of the drawing is north, and curves become polylines.',
    ],
  };
}
