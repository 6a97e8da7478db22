import { parseScenario } from '../parse';
import type { Scenario } from '../schema';
import type { Entry } from './entry';
import { FLAT } from './flat';
import { GEOLOGY } from './geology';
import { IN_TIME } from './inTime';
import { METHODS } from './methods';
import { NETWORKS } from './networks';
import { SOLID } from './solid';
import { TRACERS } from './tracers';
import { WATERS } from './waters';
import { WATER_TABLES } from './waterTables';

const ENTRIES = {
  ...FLAT,
  ...SOLID,
  ...WATERS,
  ...WATER_TABLES,
  ...IN_TIME,
  ...TRACERS,
  ...NETWORKS,
  ...GEOLOGY,
  ...METHODS,
} satisfies Record<string, Entry>;

export type GalleryName = keyof typeof ENTRIES;

export const GALLERY_NAMES = Object.keys(ENTRIES) as GalleryName[];

export const galleryScenario = (name: GalleryName): Scenario => parseScenario({ version: 1, ...ENTRIES[name] });
