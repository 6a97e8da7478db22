import type { FlowSystems } from '../core/particles/flowSystems';
import type { Scenario } from '../scenario/schema';
import type { Picture } from '../workers/protocol';
import type { Projection } from './projection';
import type { Shading } from './shading';

/** This is a solution with its colours. */
export interface Shown {
  scenario: Scenario;
  picture: Picture;
  shading: Shading;
  /** This is set where the fractures have colours of their own, rather than the rock's field. */
  sheets?: Shading;
  /** These take the place of the field's colours, if the view asks for them. */
  systems?: FlowSystems;
}

/** Whatever draws a solution takes these. */
export interface ShownProps {
  projection: Projection;
  shown: Shown;
}
