// Problems with an exact flow that no mesh reproduces.
const box = (dimension: number, fields) => ({
  version: 1,
  domain: { shape: 'box', min: Array(dimension).fill(0), max: Array(dimension).fill(1) },
  matrix: { conductivity: 1 },
  boundaries: [
    { id: 'left', on: 'xmin', head: 1 },
    { id: 'right', on: 'xmax', head: 0 },
  ],
  ...fields,
});

/** A square that a reflection maps onto its dual (conductors for barriers, heads for closed sides) has unit conductance. */
const SELF_DUAL = [
  [
    [0.2, 0.6],
    [0.5, 0.85],
  ],
  [
    [0.6, 0.2],
    [0.85, 0.5],
  ],
];

const selfDual = (dimension: number) => {
  const [open, sealed] = SELF_DUAL.map(([a, b]) =>
    dimension === 2
      ? [a, b]
      : [
          [...a, 0],
          [...b, 0],
          [...b, 1],
          [...a, 1],
        ],
  );
  return box(dimension, {
    fractures: [
      { points: open, aperture: 1e-6, conductivity: 1e15 },
      { points: sealed, aperture: 1e-6, conductivity: 1e-15 },
    ],
  });
};

const halves = (dimension: number) => {
  const within = (x: number, y: number) => ({
    min: [x, y, 0].slice(0, dimension),
    max: [x + 0.5, y + 0.5, 1].slice(0, dimension),
  });
  // Four alternating half-sides, a quarter turn apart.
  return box(dimension, {
    boundaries: [
      { id: 'left', on: ['xmin', 'ymin'], within: within(0, 0), head: 1 },
      { id: 'right', on: ['xmax', 'ymax'], within: within(0.5, 0.5), head: 0 },
    ],
  });
};

const harmonic = (dimension: number) =>
  box(dimension, {
    boundaries: [
      { id: 'left', on: 'xmin', head: 'cos(y) * cosh(2)' },
      { id: 'right', on: 'xmax', head: 'cos(y) * cosh(1)' },
      { on: 'ymax', inflow: '-sin(1) * cosh(2 - x)' },
    ],
  });

const checkerboard = box(2, {
  zones: [
    [0, 0],
    [0.5, 0.5],
  ].map((min) => ({ region: { shape: 'box', min, max: min.map((x) => x + 0.5) }, conductivity: 4 })),
});

export const KNOWN_FLOWS = [
  { name: 'crack and barrier, 2D', scenario: selfDual(2), boundary: 'left', flow: 1 },
  { name: 'crack and barrier, 3D', scenario: selfDual(3), boundary: 'left', flow: 1 },
  { name: 'head patches, 2D', scenario: halves(2), boundary: 'left', flow: 1 },
  { name: 'head patches, 3D', scenario: halves(3), boundary: 'left', flow: 1 },
  { name: 'checkerboard, 2D', scenario: checkerboard, boundary: 'left', flow: 2 },
  { name: 'smooth field, 2D', scenario: harmonic(2), boundary: 'left', flow: Math.sin(1) * Math.sinh(2) },
  { name: 'smooth field, 3D', scenario: harmonic(3), boundary: 'left', flow: Math.sin(1) * Math.sinh(2) },
];
