// The ranges of real rock and real sites, and the shapes that the families share.
import type { Random } from './family';
import { type Hole, type Rock, SQUARE_AS_DISC } from './wellTest';

export const drawRock = (random: Random, least = 1e-14, most = 1e-3): Rock => ({
  conductivity: random.logBetween(least, most),
  specificStorage: random.logBetween(3e-7, 1e-3),
});

export const drawAperture = (random: Random): number => random.logBetween(5e-5, 1e-3);
export const drawHalfWidth = (random: Random): number => random.logBetween(50, 10_000) / 2;

/** From a minute to a year. */
export const isUsualLength = (end: number): boolean => end > 60 && end < 3e7;

export const drawHole = (random: Random): Hole => ({
  radius: random.logBetween(0.03, 0.3),
  ...(random.chance(0.5) && { skin: random.logBetween(0.3, 20) }),
  ...(random.chance(0.5) && { casingRadius: random.logBetween(0.01, 0.15) }),
});

/** Draws again until the parameters suit, as an exact answer holds only within its own assumptions. */
export function drawUntil<Drawn>(draw: () => Drawn | false): Drawn {
  for (;;) {
    const drawn = draw();
    if (drawn) return drawn;
  }
}

const UPRIGHT_SIDES = ['xmin', 'xmax', 'ymin', 'ymax'];

/** A block about the origin, held at 0 on its upright sides. */
export const blockOf = (halfWidth: number, bottom: number, top: number) => ({
  version: 1,
  domain: { shape: 'box', min: [-halfWidth, -halfWidth, bottom], max: [halfWidth, halfWidth, top] },
  boundaries: [{ id: 'rim', on: UPRIGHT_SIDES, head: 0 }],
});

export const levelPlane = (halfWidth: number, z: number): number[][] =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => [x * halfWidth, y * halfWidth, z]);

export const levelBed = (halfWidth: number, bottom: number, top: number) => ({
  shape: 'box',
  min: [-halfWidth, -halfWidth, bottom],
  max: [halfWidth, halfWidth, top],
});

/** One confined layer, as a disc or a square in 2D or as a slab in 3D, with a borehole through its middle. */
export function drawLayer(random: Random, halfWidth: number, thickness: number) {
  if (random.chance(0.35))
    return {
      ground: blockOf(halfWidth, 0, thickness),
      rim: SQUARE_AS_DISC * halfWidth,
      screenAt: (x: number, y: number) => ({ at: [x, y, 0], to: [x, y, thickness] }),
      pointAt: (x: number, y: number) => [x, y, 0.4 * thickness],
    };
  const isDisc = random.chance(0.5);
  const domain = isDisc
    ? { shape: 'disc', center: [0, 0], radius: halfWidth, thickness }
    : { shape: 'box', min: [-halfWidth, -halfWidth], max: [halfWidth, halfWidth], thickness };
  return {
    ground: { version: 1, domain, boundaries: [{ id: 'rim', on: 'all', head: 0 }] },
    rim: (isDisc ? 1 : SQUARE_AS_DISC) * halfWidth,
    screenAt: (x: number, y: number) => ({ at: [x, y] }),
    pointAt: (x: number, y: number) => [x, y],
  };
}

/** At this distance from the origin, in any direction. */
export function drawPlace(random: Random, distance: number): [number, number] {
  const angle = random.between(0, 2 * Math.PI);
  return [distance * Math.cos(angle), distance * Math.sin(angle)];
}
