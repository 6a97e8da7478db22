export interface Principal {
  value: number;
  direction: number[];
}

/** Of a small symmetric matrix, by Jacobi's rotations; the greatest first. */
export function principalAxes(matrix: number[][]): Principal[] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0; sweep < 8; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (a[p][q] === 0) continue;
        const angle = Math.atan((2 * a[p][q]) / (a[p][p] - a[q][q])) / 2;
        const rotate = (row: number[]): void => {
          [row[p], row[q]] = [
            Math.cos(angle) * row[p] + Math.sin(angle) * row[q],
            Math.cos(angle) * row[q] - Math.sin(angle) * row[p],
          ];
        };
        for (const row of [...a, ...vectors]) rotate(row);
        for (let k = 0; k < a.length; k++) {
          const column = a.map((row) => row[k]);
          rotate(column);
          [a[p][k], a[q][k]] = [column[p], column[q]];
        }
      }
    }
  }
  return a
    .map((row, k) => ({ value: row[k], direction: vectors.map((vector) => vector[k]) }))
    .sort((first, second) => second.value - first.value);
}
