export interface Plume {
  end: number;
}

/** A plume at one moment. The dots of one source each stand for the same mass, less what has decayed. */
export interface Dots {
  /** x, y and z of each, from the solution's origin. */
  points: Float32Array;
  /** 1 where it is in the rock, and 0 in a fracture or a pipe. */
  inRock: Uint8Array;
  /** The share of it that has not decayed. */
  strengths: Float32Array;
}

export function plumeAt(_plume: Plume, _time: number): Dots {
  return { points: new Float32Array(), inRock: new Uint8Array(), strengths: new Float32Array() };
}
