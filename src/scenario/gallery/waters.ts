// Boreholes, rivers, springs and pipes.
import { BLOCK, type Entry } from './entry';

export const WATERS = {
  flowmeter: {
    title: 'A borehole through three joints',
    notes:
      'The hole has one water level, and each joint gives what it can. The widest is a dead end, and gives the least.',
    ...BLOCK,
    matrix: { conductivity: 1e-8, porosity: 0.02 },
    fractures: [
      { id: 'upper', center: [32, 35, 48], radius: 40, dip: 8, dipDirection: 270, aperture: 2e-4 },
      { id: 'pocket', center: [50, 35, 32], radius: 13, dip: 25, dipDirection: 170, aperture: 8e-4 },
      { id: 'lower', center: [68, 35, 15], radius: 40, dip: 10, dipDirection: 90, aperture: 3e-4 },
    ],
    boundaries: [
      { id: 'west', on: 'xmin', head: 84 },
      { id: 'east', on: 'xmax', head: 80 },
    ],
    wells: [{ id: 'borehole', at: [50, 35, 66], to: [50, 35, 6], rate: -2e-4, radius: 0.08 }],
    view: { slices: { y: 1 }, chart: 'flowmeter', camera: { azimuth: -18, elevation: 16, zoom: 1, pan: [0, 0] } },
  },
  springs: {
    title: 'A river and its springs',
    notes:
      'Rain on the plateaus feeds the river, and what the rock cannot carry there comes out on the slopes, shown green.',
    domain: {
      shape: 'polygon',
      plane: 'section',
      thickness: 1000,
      points: [
        [0, -60],
        [600, -60],
        [600, 110],
        [450, 100],
        [330, 20],
        [270, 20],
        [170, 90],
        [0, 100],
      ],
    },
    matrix: { conductivity: 1e-7, porosity: 0.05 },
    fractures: [
      {
        id: 'fault',
        points: [
          [560, 10],
          [375, 50],
        ],
        aperture: 2e-4,
      },
    ],
    boundaries: [
      { id: 'east rain', on: 'edge2', inflow: 2e-8 },
      { id: 'west rain', on: 'edge6', inflow: 2e-8 },
      { id: 'east slope', on: 'edge3', head: 'y', drain: true },
      { id: 'west slope', on: 'edge5', head: 'y', drain: true },
      { id: 'river', on: 'edge4', head: 21, leakance: 2e-8 },
    ],
    view: { streamlines: true },
  },
  cave: {
    title: 'A cave from sinkhole to spring',
    notes:
      'A sinking stream runs turbulent down the main passage. The side passage drains the limestone, and stays laminar.',
    ...BLOCK,
    matrix: { conductivity: 1e-6, porosity: 0.05 },
    fractures: [{ id: 'bedding', center: [62, 42, 22], radius: 22, dip: 35, dipDirection: 260, aperture: 4e-4 }],
    boundaries: [
      { id: 'rain', on: 'zmax', inflow: 1e-8 },
      { id: 'spring', on: 'xmax', within: { min: [100, 20, 4], max: [100, 32, 14] }, head: 62, drain: true },
    ],
    pipes: [
      {
        id: 'main',
        points: [
          [14, 24, 60],
          [18, 26, 36],
          [42, 20, 28],
          [62, 30, 18],
          [82, 22, 13],
          [100, 26, 9],
        ],
        diameter: 0.16,
        roughness: 0.02,
        inflow: 0.02,
      },
      {
        id: 'side',
        points: [
          [22, 62, 42],
          [44, 56, 28],
          [62, 30, 18],
        ],
        diameter: 0.15,
        roughness: 0.02,
      },
    ],
    view: { slices: { y: 1, z: 0 } },
  },
} satisfies Record<string, Entry>;
