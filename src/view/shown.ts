import type { Scenario } from '../scenario/schema';
import type { Picture } from '../workers/protocol';
import type { Shading } from './shading';

/** A solution with its colours. */
export interface Shown {
  scenario: Scenario;
  picture: Picture;
  shading: Shading;
  /** In 3D, where the fractures show their flow rather than the rock's field. */
  sheets?: Shading;
}
