declare module 'wkt-parser' {
  export default function parse(text: string): { projName?: string; to_meter?: number };
}

declare module 'shpjs' {
  /** GeoJSON geometries, in the file's own coordinates. */
  export function parseShp(shp: ArrayBuffer): unknown[];
  export function parseDbf(dbf: ArrayBuffer, encoding: ArrayBuffer): Record<string, unknown>[];
}
