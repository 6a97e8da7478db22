import { parseScenario } from '../parse';
import type { Scenario } from '../schema';
import type { Entry } from './entry';
import { FLAT } from './flat';
import { GEOLOGY } from './geology';
import { IN_TIME } from './inTime';
import { METHODS } from './methods';
import { NETWORKS } from './networks';
import { SITES } from './sites';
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
  ...SITES,
  ...METHODS,
} satisfies Record<string, Entry>;

export type GalleryName = keyof typeof ENTRIES;

export const GALLERY_NAMES = Object.keys(ENTRIES) as GalleryName[];

export const galleryScenario = (name: GalleryName): Scenario => parseScenario({ version: 1, ...ENTRIES[name] });

/** The page groups the entries by what one wants to do. Each is in one group. */
export const GALLERY_GROUPS: Record<string, GalleryName[]> = {
  'See what a crack does': [
    'crack-and-fault',
    'one-crack',
    'stepping-stones',
    'maze',
    'cut-conductor',
    'layered-rock',
    'three-discs',
    'sealed-fault',
  ],
  'Explore jointed rock': [
    'joint-sets',
    'jointed-sandstone',
    'granite-block',
    'stressed-joints',
    'stressed-block',
    'bedded-limestone',
  ],
  'Test a well': [
    'pumping-test',
    'slug-test',
    'double-porosity',
    'delayed-yield',
    'fractured-well',
    'borehole',
    'flowmeter',
  ],
  'Protect a supply, or follow a tracer': ['protection-zone', 'spill', 'tracer-test', 'rough-joint', 'repository'],
  'Find springs, seepage and inflows': [
    'valley',
    'fault-spring',
    'toth',
    'earth-dam',
    'tunnel',
    'springs',
    'cave',
    'storm',
  ],
  'Check a numerical method': [
    'regular-network',
    'single-fracture',
    'karst',
    'forchheimer',
    'two-grid',
    'branching',
    'superposed-well',
    'hexahedra',
  ],
};
