// One scenario for each of the papers' methods.
import { BLOCK, type Entry, SHEET } from './entry';

/** A quadratic Bezier curve as a polyline. */
function curve(from: number[], via: number[], to: number[]): number[][] {
  return Array.from({ length: 13 }, (_, k) => k / 12).map((t) =>
    from.map((x, axis) => Number(((1 - t) ** 2 * x + 2 * t * (1 - t) * via[axis] + t * t * to[axis]).toFixed(3))),
  );
}

const branch = (id: string, from: number[], via: number[], to: number[]) => ({
  id,
  points: curve(from, via, to),
  aperture: 0.01,
  conductivity: 1e4,
});

export const METHODS = {
  karst: {
    title: 'A karst conduit and its spring',
    notes:
      'Rain seeps into the conduits, which carry it to the spring. The rock beside them stands a little higher: that is the exchange term.',
    domain: { shape: 'box', min: [0, 0], max: [1000, 600] },
    matrix: { conductivity: 1e-5, porosity: 0.1, source: 3e-10 },
    fractures: [
      {
        id: 'conduit',
        points: [
          [1000, 300],
          [760, 270],
          [560, 330],
          [330, 300],
          [130, 380],
        ],
        aperture: 0.5,
        conductivity: 0.2,
        exchange: 2e-7,
      },
      {
        id: 'tributary',
        points: [
          [560, 330],
          [470, 200],
          [250, 120],
        ],
        aperture: 0.3,
        conductivity: 0.1,
        exchange: 2e-7,
      },
    ],
    boundaries: [{ id: 'spring', on: 'xmax', within: { min: [1000, 290], max: [1000, 310] }, head: 0 }],
    method: { kind: 'fitted', order: 2 },
  },
  forchheimer: {
    title: 'Fast flow near a well',
    notes:
      'Inertia adds a loss that grows with the square of the flow, so the head drops steeply along the fracture near the well.',
    domain: { shape: 'disc', center: [0, 0], radius: 100 },
    matrix: { conductivity: 1e-4, porosity: 0.2 },
    fractures: [
      {
        id: 'fracture',
        points: [
          [-60, 0],
          [60, 0],
        ],
        aperture: 4e-3,
        forchheimer: 5e4,
      },
    ],
    boundaries: [{ id: 'rim', on: 'rim', head: 30 }],
    wells: [{ id: 'well', at: [0, 0], rate: -4e-3 }],
    probes: [{ id: 'profile', from: [-100, 0], to: [100, 0], samples: 201 }],
  },
  'two-grid': {
    title: 'Two grids, three problems',
    notes:
      "After one coarse solve, the two sides and the leaky fault are solved apart, side by side. Chen and Rui's algorithm.",
    ...SHEET,
    fractures: [
      {
        id: 'fault',
        points: [
          [42, 0],
          [58, 60],
        ],
        aperture: 0.5,
        conductivity: 2e-4,
        normalConductivity: 1e-8,
      },
    ],
    boundaries: [
      { id: 'left', on: 'xmin', head: '6 + y / 15' },
      { id: 'right', on: 'xmax', head: 0 },
    ],
    method: { kind: 'two-grid', sequential: true },
  },
  branching: {
    title: 'Branching cracks, laid over the mesh',
    notes:
      "The mesh ignores the cracks and is only refined near them. Burman, Hansbo and Larson's method and parameters.",
    domain: { shape: 'box', min: [0, 0], max: [13, 9.5] },
    matrix: { conductivity: 1 },
    fractures: [
      branch('trunk', [1.2, 4.4], [3, 5.4], [5, 4.8]),
      branch('upper', [5, 4.8], [6.2, 6.9], [8.4, 6.9]),
      branch('lower', [5, 4.8], [7.5, 2], [11.6, 2.4]),
      branch('twig', [8.4, 6.9], [9.6, 8.3], [11.2, 8.3]),
      branch('shoot', [8.4, 6.9], [10, 5.3], [11.8, 5.4]),
    ],
    boundaries: [
      { id: 'left', on: 'xmin', head: 1 },
      { id: 'right', on: 'xmax', head: 0 },
    ],
    method: { kind: 'superposed' },
  },
  'superposed-well': {
    title: 'A fractured well, superposed',
    notes:
      "A crack of finite conductivity spreads the well's water along itself. Burman, Hansbo and Larson's case with alpha = 1.",
    domain: { shape: 'disc', center: [0, 0], radius: 2.5 },
    matrix: { conductivity: 1 },
    fractures: [
      {
        id: 'crack',
        points: [
          [-1, 0],
          [1, 0],
        ],
        aperture: 0.01,
        conductivity: 628.3,
      },
    ],
    boundaries: [{ id: 'rim', on: 'rim', head: 0.25 }],
    wells: [{ id: 'well', at: [0, 0], rate: 1 }],
    probes: [{ id: 'crack', from: [0, 0], to: [1, 0], samples: 21 }],
    method: { kind: 'superposed' },
  },
  hexahedra: {
    title: 'A bedding plane on hexahedra',
    notes:
      "Recharge sinks to an inclined bedding plane, which drains it sideways. Liu, Cui and Wang's element, on layers that follow the plane.",
    ...BLOCK,
    fractures: [
      {
        id: 'plane',
        points: [
          [0, 0, 36],
          [100, 0, 18],
          [100, 70, 18],
          [0, 70, 36],
        ],
        aperture: 6e-4,
      },
    ],
    boundaries: [
      { id: 'recharge', on: 'zmax', inflow: '1.2e-7 * (1 + sin(pi*x/50) * sin(pi*y/70))' },
      { id: 'outlet', on: 'xmax', head: 60 },
    ],
    method: { kind: 'hexahedral', element: 'quasi-anisotropic' },
    view: { slices: { x: 0.97, y: 0.8 } },
  },
} satisfies Record<string, Entry>;
