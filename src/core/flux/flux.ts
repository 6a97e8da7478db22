// A flux as its flow through each face of the mesh. These flows are the degrees of freedom of a lowest-order Raviart-Thomas field.
import { isDirichlet } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import type { System } from '../fem/system';
import type { Heads } from '../linear/circuitSolver';
import { CELL_SLOTS, FACET_SLOTS } from '../mesh/slots';
import { type Vector, zeros } from '../workspace';

/** The flows are in m^3/s. They are parts of one array, so that a single number, a *slot*, names any of them. */
export class Flux {
  readonly all: Vector;
  /** These flows leave each cell through each of its faces. */
  readonly face: Vector;
  /** These leave each facet through each of its half-ridges. */
  readonly half: Vector;
  /** These leave the model through the outer wall of each facet that lies on the boundary. */
  readonly outerWall: Vector;
  /** These pass from each facet to its walls. They are used only where an exchange coefficient resists that. */
  readonly toWalls: Vector;
  /** These run along each arm of a junction, toward its hub. */
  readonly arm: Vector;
  /** These pass through the plumbing's couplings, and then its links. */
  readonly plumbing: Vector;

  constructor(discretisation: Discretisation, plumbingSlots = 0) {
    const first = firstSlots(discretisation);
    this.all = zeros(first.end + plumbingSlots);
    this.face = this.all.part(0, first.half);
    this.half = this.all.part(first.half, first.outerWall);
    this.outerWall = this.all.part(first.outerWall, first.toWalls);
    this.toWalls = this.all.part(first.toWalls, first.arm);
    this.arm = this.all.part(first.arm, first.end);
    this.plumbing = this.all.part(first.end);
  }
}

/** Gives the slot at which each part of a Flux starts. The plumbing's part starts at `end`. */
export function firstSlots({ fitted, fractures }: Discretisation) {
  const half = CELL_SLOTS * fitted.mesh.cellCount;
  const outerWall = half + FACET_SLOTS * fractures.count;
  const arm = outerWall + 2 * fractures.count;
  return { half, outerWall, toWalls: outerWall + fractures.count, arm, end: arm + fractures.junctions.arms.length };
}

/** A continuous head with an equilibrated flux. If Darcy's law also linked the two, they would be the exact solution. */
export interface AdmissiblePair {
  system: System;
  heads: Heads;
  /** Darcy's law gives these flows from the head in each element. Neighbours disagree on them. */
  darcy: Flux;
  /** This flux conserves water in every element and across every face that no river lies on. */
  flux: Flux;
  /** The equilibration added this much to the head in each element: the cells, and then the facets. */
  correction: Vector;
  /** It added this much at each of the plumbing's nodes. */
  plumbingCorrection: Vector;
}

/** Maps each junction that has a Dirichlet condition to the mouth that imposes it. The later of two boundaries wins. */
export function fixedJunctions({ model, fractures: { mouths, junctions } }: Discretisation): Map<number, number> {
  const fixed = new Map<number, number>();
  for (const [half, boundary] of mouths) {
    const junction = junctions.ofHalf[half];
    const earlier = mouths.get(fixed.get(junction) ?? -1) ?? -1;
    if (junction >= 0 && isDirichlet(model.boundaries[boundary]) && boundary > earlier) fixed.set(junction, half);
  }
  return fixed;
}
