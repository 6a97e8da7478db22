import { polygonLength } from 'd3-polygon';
import { memo, useMemo } from 'react';
import { rangeOf } from '../../core/arrays';
import { distanceToOutline } from '../../geometry/polygon';
import { readable } from '../../io/readable';
import { wetRange } from '../../io/wetValues';
import { allFractures } from '../../scenario/sets/generate';
import { useViewOption } from '../../state/view';
import { INK } from '../colours';
import { type Box, boxAt, overlaps, textWidth } from '../overlay/LabelLayout';
import { layerTagBoxes } from '../overlay/LayerHandles';
import { levelMarkPlaces, tableLines } from '../overlay/WaterTable';
import { type Pixel, pixelsApart, type Projection } from '../projection';
import type { Shown, ShownProps } from '../shown';
import { isolines, type Levels } from '../../io/isolines';
import { toPixels } from './pixelLines';

/** With more fractures than this, a contour's label cannot keep clear of them all. */
const MOST_AVOIDED = 100;
const MOST_VALUES = 60;
/** A contour this near the end of the field's range would only trace the side whose head is fixed there. */
const AT_END = 1e-4;

export function levelsOf({ picture, shading }: Pick<Shown, 'picture' | 'shading'>): Levels {
  const {
    rock,
    contours: [first, step],
    isLogarithmic,
  } = shading;
  const [least, most] = wetRange(picture, rock);
  // A locked range leaves values beyond its ends, but not so far that their lines would merge.
  const reach = isLogarithmic ? 0 : 2;
  const start = first + step * Math.ceil((Math.max(least, -reach) + AT_END - first) / step);
  const end = Math.min(most, 1 + reach) - AT_END;
  return { first: start, step, count: step > 0 ? Math.max(0, Math.ceil((end - start) / step)) : 0 };
}

interface Contour {
  /** This is its value as written. */
  text: string;
  /** Its value is this many contour intervals. */
  rank: number;
  pixels: Pixel[];
}

/** Adds points between those that are far apart, as places for a label. */
const subdivided = (line: Pixel[]): Pixel[] =>
  line.slice(1).flatMap(([x, y], k) => {
    const [dx, dy] = [x - line[k][0], y - line[k][1]];
    const count = Math.min(20, Math.ceil(Math.hypot(dx, dy) / 4));
    return Array.from({ length: count }, (_, part): Pixel => [x - (dx * part) / count, y - (dy * part) / count]);
  });

/** Where the values would not fit side by side, only the rounder ones are written. */
function thinned(lines: Contour[], room: number, size: number): Contour[] {
  const texts = [...new Set(lines.map(({ text }) => text))];
  const needed = texts.reduce((sum, text) => sum + textWidth(text, size) + 2 * size, 0);
  const stride = [1, 2, 5, 10].find((every) => needed / every <= room) ?? 20;
  return lines.filter(({ rank }) => rank % stride === 0);
}

/** A line that is followed out and back is an outline, so `distanceToOutline` serves for it. */
const outAndBack = (line: Pixel[]): number[] => [...line, ...line.toReversed()].flat();

/** Gives each contour at most one label, as near the top as is clear of the fractures, the wells and all other labels. */
function placeValues(projection: Projection, { scenario, picture }: Shown, lines: Contour[], size: number) {
  const { width, height, silhouette } = projection;
  const fractures = allFractures(scenario).filter(({ hidden }) => !hidden);
  const marks = [...(fractures.length > MOST_AVOIDED ? [] : fractures), ...scenario.pipes, ...scenario.rivers].map(
    ({ points = [] }) => outAndBack(points.map((point) => projection.toPixel(point))),
  );
  const outline = [...silhouette, ...silhouette.slice(0, 1), ...silhouette.toReversed()].flat();
  const tables = tableLines(projection, picture);
  const tableOutlines = tables.map(outAndBack);
  const taken = [
    ...scenario.wells.map(({ at }) => boxAt(projection.toPixel(at), 44, 60)),
    ...layerTagBoxes(projection, scenario.zones),
    ...levelMarkPlaces(projection, tables).map((tip) => boxAt(tip, 24, 32)),
  ];
  // Values that stand close together are hard to match to their lines, so each keeps a wide berth where it can.
  const berths: Box[] = [];
  const said = new Set<string>();
  const [left, right] = rangeOf(silhouette.map(([x]) => x));
  const byLength = thinned(lines, Math.min(width, right - left), size)
    .map((line) => ({ ...line, length: polygonLength(line.pixels) }))
    .sort((a, b) => b.length - a.length);
  return byLength.slice(0, MOST_VALUES).flatMap(({ text, pixels, length }) => {
    // A short line gets a value only if no other has shown it.
    if (length < (said.has(text) ? 1.2 * height : 3 * size)) return [];
    const wide = textWidth(text, size);
    const isClear = ([x, y]: Pixel) =>
      x > wide &&
      x < width - wide &&
      y > size &&
      y < height - size &&
      !taken.some((box) => overlaps(box, boxAt([x, y], wide + 6, size + 4))) &&
      distanceToOutline(outline, x, y) > Math.max(wide / 2, size) + 2 &&
      tableOutlines.every((table) => distanceToOutline(table, x, y) > size) &&
      !marks.some((mark) => distanceToOutline(mark, x, y) < wide / 2 + 12);
    // A contour that ends on the water table keeps its label clear of that line.
    const ends = picture.waterTable ? [pixels[0], pixels.at(-1)!] : [];
    const places = subdivided(pixels)
      .filter((pixel) => ends.every((end) => pixelsApart(end, pixel) > 1.7 * size))
      .sort((a, b) => a[1] - b[1]);
    const isRoomy = (pixel: Pixel) => !berths.some((berth) => overlaps(berth, boxAt(pixel, wide, size)));
    const place = places.find((pixel) => isRoomy(pixel) && isClear(pixel)) ?? places.find(isClear);
    if (!place) return [];
    taken.push(boxAt(place, wide + 6, size + 4));
    berths.push(boxAt(place, wide + 3 * size, 3 * size));
    said.add(text);
    return { text, place };
  });
}

export function useContours(projection: Projection, shown: Shown, isOn: boolean): Contour[] {
  const { picture, shading } = shown;
  const lines = useMemo(() => {
    if (!isOn) return [];
    const levels = levelsOf({ picture, shading });
    const [low, high] = shading.range;
    return isolines(picture.rock, shading.rock, levels, { pressures: picture.waterTable?.pressure }).flatMap(
      (own, level) => {
        const share = levels.first + level * levels.step;
        const rank = Math.round((low + share * (high - low)) / shading.interval);
        const value = rank * shading.interval;
        const text = shading.isLogarithmic ? readable(10 ** value, 2) : readable(value, 9);
        return own.map((line) => ({ text, rank, line }));
      },
    );
  }, [picture, shading, isOn]);
  return useMemo(
    () => lines.map(({ line, ...rest }) => ({ ...rest, pixels: toPixels(projection, picture.origin, line, 2) })),
    [lines, projection, picture],
  );
}

export const ContourValues = memo(function ContourValues({ projection, shown }: ShownProps) {
  const lines = useContours(projection, shown, useViewOption('contours'));
  const size = projection.width < 500 ? 11 : 15;
  return (
    <g data-values fontSize={size} fontWeight={650} textAnchor="middle">
      {placeValues(projection, shown, lines, size).map(({ text, place: [x, y] }, index) => (
        <g key={index} transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}>
          <rect
            x={-textWidth(text, size) / 2 - 3}
            y={-size / 2 - 1}
            width={textWidth(text, size) + 6}
            height={size + 2}
            rx={5}
            fill={INK.casing}
            fillOpacity={0.88}
          />
          <text y={0.36 * size} fill={INK.contour}>
            {text}
          </text>
        </g>
      ))}
    </g>
  );
});
