// Warns where a mesh may not hold the geometry as it was written.
import type { Model } from '../model/model';

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function geometryWarnings({ unresolved }: Model): string[] {
  if (!unresolved) return [];
  if (unresolved.kind === 'crowded')
    return [
      `More than ${unresolved.limit} pairs of fractures lie close together, which is too many to check, so which of them touch may depend on the mesh. Use fewer fractures.`,
    ];
  const { names, width, at } = unresolved;
  const where = `${names.length > 1 ? 'between' : 'in'} ${names.join(' and ')}, at (${at.map((x) => rounded(x, 9)).join(', ')})`;
  return [
    `A gap or an overlap of ${rounded(width, 2)} m ${where}, may be held by one mesh and lost by another. Make them meet exactly, or move them further apart.`,
  ];
}
