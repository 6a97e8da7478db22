import { BLOCK, type Entry, FAULT } from './entry';

export const SOLID = {
  'three-discs': {
    title: 'Three joints in a block',
    notes: 'Joints that touch share nearly one head, so the contours bunch up in the rock before and after them.',
    ...BLOCK,
    fractures: [
      { id: 'first', center: [30, 30, 34], radius: 21, dip: 28, dipDirection: 140, aperture: 5e-4 },
      { id: 'second', center: [54, 34, 30], radius: 22, dip: 72, dipDirection: 195, aperture: 5e-4 },
      { id: 'third', center: [74, 32, 30], radius: 17, dip: 35, dipDirection: 240, aperture: 5e-4 },
    ],
    view: { slices: { y: 0.85, z: 0.1 } },
  },
  'sealed-fault': {
    title: 'A sealed fault in 3D',
    notes: 'The head jumps across the fault on every slice, and the water escapes over its edges.',
    ...BLOCK,
    fractures: [
      {
        id: 'fault',
        points: [
          [46, 0, 0],
          [46, 52, 0],
          [58, 52, 44],
          [58, 0, 44],
        ],
        ...FAULT,
      },
    ],
    view: { slices: { y: 0.6, z: 0.15 }, camera: { azimuth: -48, elevation: 24, zoom: 1, pan: [0, 0] } },
  },
  borehole: {
    title: 'A borehole meets a joint',
    notes: 'Nearly all the water comes from the one joint that the screen passes through.',
    ...BLOCK,
    matrix: { conductivity: 1e-7, porosity: 0.1 },
    fractures: [{ id: 'joint', center: [50, 35, 30], radius: 30, dip: 20, dipDirection: 150, aperture: 3e-4 }],
    boundaries: [{ id: 'sides', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: 80 }],
    wells: [{ id: 'borehole', at: [50, 35, 55], to: [50, 35, 15], rate: -2e-4 }],
    view: { slices: { y: 0.5 } },
  },
  'single-fracture': {
    title: 'Benchmark: one tilted fracture',
    notes:
      'Water enters along the top and leaves through the conductive base; the fracture carries it across. From Berre et al. (2021).',
    domain: { shape: 'box', min: [0, 0, 0], max: [100, 100, 100] },
    matrix: { conductivity: 1e-6, porosity: 0.2 },
    zones: [{ id: 'base', region: { shape: 'box', min: [0, 0, 0], max: [100, 100, 10] }, conductivity: 1e-5 }],
    fractures: [
      {
        id: 'fracture',
        points: [
          [0, 0, 80],
          [100, 0, 20],
          [100, 100, 20],
          [0, 100, 80],
        ],
        aperture: 0.01,
        conductivity: 0.1,
      },
    ],
    boundaries: [
      { id: 'inlet', on: 'xmin', within: { min: [0, 0, 90], max: [0, 100, 100] }, head: 4 },
      { id: 'outlet', on: 'ymin', within: { min: [0, 0, 0], max: [100, 0, 10] }, head: 1 },
    ],
    view: {
      slices: { x: 0, y: 1, z: 0 },
      streamlines: true,
      camera: { azimuth: 35, elevation: 22, zoom: 1, pan: [0, 0] },
    },
  },
} satisfies Record<string, Entry>;
