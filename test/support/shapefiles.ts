// Writes small shapefiles, by Esri's technical description of 1998.

/** Each feature is a list of lines, and each line a flat list of x and y. */
export function shp(features: number[][][]) {
  const records = features.map((lines, index) => {
    const numbers = lines.flat();
    const record = Buffer.alloc(52 + 4 * lines.length + 8 * numbers.length);
    record.writeInt32BE(index + 1, 0);
    record.writeInt32BE((record.length - 8) / 2, 4);
    record.writeInt32LE(3, 8);
    record.writeInt32LE(lines.length, 44);
    record.writeInt32LE(numbers.length / 2, 48);
    for (const part of lines.keys()) record.writeInt32LE(lines.slice(0, part).flat().length / 2, 52 + 4 * part);
    for (const [k, x] of numbers.entries()) record.writeDoubleLE(x, 52 + 4 * lines.length + 8 * k);
    return record;
  });
  const file = Buffer.concat([Buffer.alloc(100), ...records]);
  file.writeInt32BE(9994, 0);
  file.writeInt32BE(file.length / 2, 24);
  file.writeInt32LE(1000, 28);
  file.writeInt32LE(3, 32);
  return file;
}

export function dbf(rows: Record<string, string | number>[], deleted: number[] = []) {
  const WIDTH = 20;
  const fields = Object.entries(rows[0]).map(([name, value]) => {
    const field = Buffer.alloc(32);
    field.write(name.slice(0, 10));
    field.write(typeof value === 'number' ? 'N' : 'C', 11);
    field[16] = WIDTH;
    return field;
  });
  const header = Buffer.from([3, 124, 6, 1, ...Array(28).fill(0)]);
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(33 + 32 * fields.length, 8);
  header.writeUInt16LE(1 + WIDTH * fields.length, 10);
  const records = rows.map(
    (row, k) =>
      (deleted.includes(k) ? '*' : ' ') +
      Object.values(row)
        .map((value) => String(value).padEnd(WIDTH))
        .join(''),
  );
  return Buffer.concat([header, ...fields, Buffer.from(`\r${records.join('')}`, 'latin1')]);
}

const GLOBE =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';

export const PRJ = {
  lonlat: GLOBE,
  projected: (unit: string, metres: number) =>
    `PROJCS["Grid",${GLOBE},PROJECTION["Transverse_Mercator"],PARAMETER["Central_Meridian",9],UNIT["${unit}",${metres}]]`,
};

export function binaryStl(triangles: number[][]) {
  const file = Buffer.alloc(84 + 50 * triangles.length);
  file.write('solid, though binary');
  file.writeUInt32LE(triangles.length, 80);
  for (const [k, corners] of triangles.entries())
    for (const [at, x] of corners.entries()) file.writeFloatLE(x, 96 + 50 * k + 4 * at);
  return file;
}
