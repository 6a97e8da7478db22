// A world file places a picture. Its six lines give the steps in x and y for a column and for a row, and the middle of the first pixel.
import { refuseWith } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';

export const isWorldFile = (name: string): boolean => /\.(wld|[a-z]{2}w|(png|jpe?g|webp|tiff?|gif|bmp)w)$/i.test(name);

/** Gives the top left, top right and bottom left corners of a picture of so many pixels. */
export function cornersByWorldFile(text: string, width: number, height: number): Point[] {
  const words = text.match(/\S+/g) ?? [];
  if (words.length !== 6)
    refuseWith('', `A world file has six numbers, one on each line, and this has ${words.length}.`);
  const numbers = words.map((word, line) =>
    /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(word) && Number.isFinite(Number(word.replace(',', '.')))
      ? Number(word.replace(',', '.'))
      : refuseWith('', `Line ${line + 1} of the world file, "${word.slice(0, 30)}", is not a number.`),
  );
  const [xByColumn, yByColumn, xByRow, yByRow, x, y] = numbers;
  if (xByColumn * yByRow === yByColumn * xByRow) refuseWith('', 'The world file gives its pixels no area.');
  const at = (column: number, row: number): Point => [
    x + xByColumn * (column - 0.5) + xByRow * (row - 0.5),
    y + yByColumn * (column - 0.5) + yByRow * (row - 0.5),
  ];
  return [at(0, 0), at(width, 0), at(0, height)];
}
