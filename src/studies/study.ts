import { parseScenario } from '../scenario/parse';
import type { Scenario, ScenarioInput } from '../scenario/schema';
import type { Vec3 } from '../geometry/vector';

/** A field's value and then its gradient. `inside` is a point well within the same element, which tells the side of a fracture. */
export type Exact = (x: number, y: number, z: number, inside: Vec3) => [number, number, number, number];

export interface ExactSolution {
  rock: Exact;
  fracture: Exact;
}

export interface Trial {
  errors: Record<string, number>;
  unknowns: number;
  converged: boolean;
  /** At a point of the study's window. */
  headAt(point: Vec3): number;
}

export interface Study {
  /** The first is the default. */
  variants: string[];
  meshes: number[];
  /** The least and the greatest n. */
  range(variant: string): [number, number];
  exact: ExactSolution;
  /** The rectangle on which the fields are shown: a corner and its two sides. */
  window: [Vec3, Vec3, Vec3];
  /** Absolute errors with accurate quadrature. */
  run(variant: string, n: number): Trial;
  /** The errors in the convention of the paper's own table, where that differs. */
  asPrinted?(variant: string, n: number): Record<string, number>;
}

export const studyScenario = (fields: Omit<ScenarioInput, 'version'>): Scenario =>
  parseScenario({ version: 1, ...fields });
