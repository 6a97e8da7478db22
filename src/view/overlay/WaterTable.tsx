// Draws the water table's line in a section, and the inverted triangle that marks any level of water.
import { memo } from 'react';
import { leastBy } from '../../core/lists';
import type { Solution } from '../../core/results/solution';
import { add, type Vec3 } from '../../geometry/vector';
import { INK } from '../colours';
import { formatPixel, type Pixel, type Projection } from '../projection';
import { slicePlanes } from '../surfaces';
import { connectedLines, piecesOf, tableTriangles, traceOn } from '../tableShape';

/** A stretch of the table gets a triangle if it is the longest, or spans this share of the picture. */
const SHORTEST = 0.12;
const MOST_TRIANGLES = 5;

/** The triangle's tip touches the water at the pixel. */
export function LevelMark({ at, projection }: { at: Pixel; projection: Projection }) {
  const d = 'M0-1l-8-13h16zM-8 5h16M-4 9.500h8';
  return (
    <g
      data-level
      transform={`translate(${formatPixel(at)}) scale(${projection.width < 500 ? 0.7 : 1})`}
      strokeLinejoin="round"
      strokeLinecap="round"
    >
      <path d={d} stroke={INK.casing} strokeWidth={4.5} />
      <path d={d} fill={INK.table} stroke={INK.table} strokeWidth={1.8} />
    </g>
  );
}

/** Gives the triangles' tips. Each separate table has its own, as on the two sides of a fault or on a perching bed. */
export function levelMarkPlaces({ width, height }: Projection, lines: Pixel[][]): Pixel[] {
  const stretches = lines
    .map((line) => line.filter(([x, y]) => x > 0 && x < width && y > 0 && y < height))
    .map((seen) => ({ seen, length: seen.length > 0 ? Math.abs(seen.at(-1)![0] - seen[0][0]) : 0 }))
    .sort((a, b) => b.length - a.length)
    .filter(({ length }, rank) => length > (rank === 0 ? 20 : SHORTEST * width));
  return stretches.slice(0, MOST_TRIANGLES).map(({ seen }) => {
    // It is off the middle, where a well or a divide so often is.
    const wanted = 0.7 * seen[0][0] + 0.3 * seen.at(-1)![0];
    return leastBy(seen, ([x]) => Math.abs(x - wanted))!;
  });
}

/** In a block the triangle stands on the table's trace along the side that most faces the viewer. */
function nearTrace({ toward }: Projection, solution: Solution): Vec3[] {
  const axis = Number(Math.abs(toward[1]) > Math.abs(toward[0]));
  const [plane] = slicePlanes({ [axis ? 'y' : 'x']: Number(toward[axis] > 0) }, solution.size);
  const tops = {
    ...solution.waterTable!,
    surface: solution.waterTable!.surface.subarray(0, 9 * solution.waterTable!.tops),
  };
  return traceOn(tableTriangles({ ...solution, waterTable: tops }), plane)
    .flat()
    .sort((a, b) => a[1 - axis] - b[1 - axis]);
}

/** Gives the lines of the water table that can bear a triangle, on the screen. */
export function tableLines(projection: Projection, solution: Solution): Pixel[][] {
  const { waterTable, origin, rock } = solution;
  if (!waterTable) return [];
  const lines =
    rock.dimension === 2
      ? connectedLines(piecesOf(waterTable.surface, 2).slice(0, waterTable.tops))
      : [nearTrace(projection, solution)];
  return lines.map((line) => line.map((point) => projection.localToPixel(origin, point)));
}

export const WaterTable = memo(function WaterTable({
  projection,
  solution,
}: {
  projection: Projection;
  solution: Solution;
}) {
  const { waterTable, origin, rock } = solution;
  if (!waterTable) return null;
  const segments = rock.dimension === 2 ? piecesOf(waterTable.surface, 2) : [];
  const d = projection.paths(segments.map((ends) => ends.map((end) => add(origin, end))));
  const weight = projection.width < 500 ? 0.7 : 1;
  return (
    <g fill="none" strokeLinecap="round">
      <path d={d} stroke={INK.casing} strokeWidth={6 * weight} />
      <path data-water-table d={d} stroke={INK.table} strokeWidth={3.5 * weight} />
      {levelMarkPlaces(projection, tableLines(projection, solution)).map((at, index) => (
        <LevelMark key={index} at={at} projection={projection} />
      ))}
    </g>
  );
});
