// Boils the EPSG registry, as the package epsg-index has it, down to what an import needs: each system's kind and unit.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const UNITS = { m: 1, km: 1000, ft: 0.3048, 'us-ft': 1200 / 3937, link: 0.201168 };

function systemOf({ proj4, unit, code }) {
  const setting = (name) => new RegExp(`\\+${name}=(\\S+)`).exec(proj4 ?? '')?.[1];
  if (setting('proj') === 'longlat') return { kind: 'lonlat', factor: unit === 'grad' ? 0.9 : 1 };
  if (code === '3857' || code === '3395') return { kind: 'mercator', factor: 1 };
  const factor = Number(setting('to_meter') ?? UNITS[setting('units')]);
  return setting('proj') && setting('proj') !== 'geocent' && factor ? { kind: 'plane', factor } : null;
}

const groups = new Map();
for (const entry of Object.values(createRequire(import.meta.url)('epsg-index/all.json'))) {
  const [system, code] = [systemOf(entry), Number(entry.code)];
  if (!system) continue;
  const key = JSON.stringify(system);
  if (!groups.has(key)) groups.set(key, { ...system, ranges: [] });
  const { ranges } = groups.get(key);
  if (ranges.at(-1)?.at(-1) === code - 1) ranges.at(-1)[1] = code;
  else ranges.push([code]);
}

writeFileSync(
  'src/io/import/epsg.generated.ts',
  `// Made by \`npm run generate\`, from the EPSG Dataset of the IOGP.
import type { CoordinateSystem } from './reading';

export const EPSG: (CoordinateSystem & { ranges: number[][] })[] = ${JSON.stringify([...groups.values()])};
`,
);
