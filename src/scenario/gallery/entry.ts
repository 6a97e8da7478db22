import type { ScenarioInput } from '../schema';

/** A gallery scenario. Its notes say what to notice. */
export type Entry = Omit<ScenarioInput, 'version'> & { title: string; notes: string };

export const LEFT_TO_RIGHT = [
  { id: 'left', on: 'xmin', head: 10 },
  { id: 'right', on: 'xmax', head: 0 },
];

const SANDSTONE = { conductivity: 1e-6, porosity: 0.2 };

export const SHEET = {
  domain: { shape: 'box', min: [0, 0], max: [100, 60] },
  matrix: SANDSTONE,
  boundaries: LEFT_TO_RIGHT,
} satisfies Partial<Entry>;

export const BLOCK = {
  domain: { shape: 'box', min: [0, 0, 0], max: [100, 70, 60] },
  matrix: SANDSTONE,
  boundaries: LEFT_TO_RIGHT,
} satisfies Partial<Entry>;

export const FAULT = { aperture: 0.1, conductivity: 1e-11 };
