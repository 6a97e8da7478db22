// Evenly spaced fractures. They lie on parallel planes of the mean orientation, each centred on its plane's cut through the host.
//
//      ──────      ──────      Fractures that are too small to span the host stand in columns, which are staggered so that they
//            ──────            do not join into one. Each column has the full spacing, and so the set has its intensity.
//      ──────      ──────
import { boxAround } from '../../geometry/piece';
import { addScaled, distance, dot, mean, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { cutOfBox } from '../geology/layers';
import { meanOverSizes, portableFrame } from './distributions';
import type { Host } from './Host';
import { cosine, mix, sine } from './portable';
import type { FractureSet } from './schema';
import type { Site } from './stationary';

/** Gives the mean plane's normal, and then its own axes. */
function meanFrame({ orientation }: FractureSet, dimension: number): Vec3[] {
  const { angle = 0, dip = 0, dipDirection = 0 } = orientation ?? {};
  if (dimension === 3) return portableFrame(dip, dipDirection).map(toVec3);
  return [
    [-sine(angle), cosine(angle), 0],
    [cosine(angle), sine(angle), 0],
  ];
}

/** Lists every second whole number from -most to most, of one parity. */
const everyOther = (most: number, parity: number): number[] =>
  Array.from({ length: 2 * most + 1 }, (_, k) => k - most).filter((index) => (index & 1) === parity);

/** Gives the sites, or null if there would be over `most`. With a count there is one column of so many. */
export function regularSites(set: FractureSet, key: number, host: Host, most: number): Site[] | null {
  const dimension = host.bounds.min.length;
  const box = boxAround([host.bounds.min, host.bounds.max].map(toVec3));
  const [normal, first, second = [0, 0, 0] as Vec3] = meanFrame(set, dimension);
  const [lowest, highest] = [box.min, box.max].map((end, k) =>
    dot(normal, toVec3(normal.map((part, axis) => (part >= 0 ? end : k === 0 ? box.max : box.min)[axis]))),
  );
  const spacing = set.intensity ? 1 / set.intensity : (highest - lowest) / set.count!;
  if ((highest - lowest) / spacing > most) return null;
  const size = meanOverSizes(set.size, (own) => own);
  // A column is as wide as a fracture is long, or in 3D has a disc's area.
  const width = dimension === 2 ? size : Math.sqrt(meanOverSizes(set.size, (own) => (Math.PI * own * own) / 4));

  const sites: Site[] = [];
  // Columns of one parity along both axes share their planes. The middle column's are half a spacing from the host's ends.
  for (const [parity, shift] of [0.5, 0, 0.25, 0.75].slice(0, 2 * dimension - 2).entries()) {
    for (let plane = shift === 0 ? 1 : 0; lowest + (plane + shift) * spacing < highest; plane++) {
      const cut = cutOfBox({ normal, offset: lowest + (plane + shift) * spacing }, box, dimension);
      const corners = cut ? host.partsOf(cut).flat() : [];
      if (corners.length === 0) continue;
      const middle = mean(corners);
      const isSpanned =
        set.count !== undefined || corners.every((corner) => distance(corner, middle) <= 0.500001 * size);
      const columnsAlong = (axis: Vec3) =>
        isSpanned
          ? 0
          : Math.ceil(Math.max(...corners.map((own) => Math.abs(dot(subtract(own, middle), axis)))) / width - 0.5);
      if (sites.length + (columnsAlong(first) + 1) * (columnsAlong(second) + 1) > most) return null;
      for (const i of everyOther(columnsAlong(first), parity & 1))
        for (const j of everyOther(columnsAlong(second), parity >> 1)) {
          const centre = addScaled(addScaled(middle, first, i * width), second, j * width);
          sites.push({ key: [plane, i, j].reduce(mix, key), centre: centre.slice(0, dimension) });
        }
    }
  }
  return sites;
}
