/** Each limit is checked before the memory it guards is allocated. */
export const LIMITS = {
  fileBytes: 64e6,
  linkInflatedBytes: 16e6,
  /** This counts characters. Firefox opens up to 1 MiB, and Chromium 2 MB. */
  address: 1_000_000,
  /** Firefox bookmarks no longer address. */
  bookmark: 65_536,
  fractures: 50_000,
  vertices: 1_000_000,
  polygonVertices: 2_000,
  crossings2d: 500_000,
  crossings3d: 60_000,
  unknowns: 3_000_000,
  samples: 200_000,
  listEntries: 1_000,
  /** This limits the outputs, a signal's steps, and one observation's readings. */
  times: 10_000,
  /** This limits the probes' points, boundaries and boreholes together, times the outputs. */
  historyValues: 2_000_000,
  /** This limits the fields that vary in time. One that varies in space as well may count as several. */
  signals: 32,
  /** This limits the straight pieces that follow one expression in time. */
  signalPieces: 200_000,
  releases: 100,
  particles: 2_000_000,
  expressionLength: 1_000,
  expressionDepth: 40,
  textLength: 20_000,
  /** A picture is kept as text of at most this length, which holds 3 MB. A larger one is shrunk to fit. */
  pictureCharacters: 4e6,
  /** Products of a few such numbers stay far from overflow and underflow. */
  largest: 1e30,
  smallest: 1e-40,
} as const;
