// Typical values, from the middle of the textbook ranges; real rock varies by orders of magnitude either way.
export const ROCKS = [
  { name: 'Granite', values: { conductivity: 1e-11, porosity: 0.01 } },
  { name: 'Sandstone', values: { conductivity: 1e-6, porosity: 0.2 } },
  { name: 'Limestone', values: { conductivity: 1e-7, porosity: 0.1 } },
  { name: 'Clay', values: { conductivity: 1e-10, porosity: 0.45 } },
];

/** The page offers these colours for a zone. */
export const ZONE_COLOURS = [
  ['#6b7280', 'Grey'],
  ['#c8961e', 'Ochre'],
  ['#2f7fb8', 'Blue'],
  ['#b5482f', 'Red'],
  ['#4d8b3c', 'Green'],
  ['#8a5cb5', 'Violet'],
] as const;

const PLAIN = { normalConductivity: undefined, exchange: undefined };

const OPEN_JOINT = { ...PLAIN, aperture: 5e-4, conductivity: undefined, porosity: undefined };
const GOUGE = { ...PLAIN, aperture: 0.1, conductivity: 1e-11, porosity: 0.3 };

export const FRACTURE_FILLS = [
  { name: 'Open joint', values: OPEN_JOINT },
  { name: 'Gouge-filled fault', values: GOUGE },
];

/** Whether giving it this material's values would change nothing. */
export const isMadeOf = (part: object, values: object): boolean =>
  Object.entries(values).every(([key, value]) => (part as Record<string, unknown>)[key] === value);
