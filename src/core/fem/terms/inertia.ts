// Forchheimer's law for a fracture's flow q under a body force g (Chen and Rui 2018):
//
//   (1 / T + beta |q|) q = g - grad p.
//
// It is solved by Newton's method with q as the state. Linearising about the head instead overshoots, as the flow grows
// like the square root of the gradient.
import { Simplex } from '../../../geometry/simplex';
import { darcyFlux, outerProduct, UNIT_TENSOR } from '../../../geometry/tensor';
import { add, addScaled, dot, norm, scale, subtract, toVec3, type Vec3, vectorAt } from '../../../geometry/vector';
import type { Heads } from '../../linear/circuitSolver';
import { facetCorner } from '../../mesh/slots';
import type { Model, ModelFracture } from '../../model/model';
import { headGradient } from '../gradient';
import { isPlainDarcy, type LocalProperties } from '../material';
import type { NonlinearPart } from '../nonlinear';
import { centroidRule, gaussRule, type QuadraturePoint } from '../quadrature';
import { addConductances, type LinearLaw, type System } from '../system';
import type { Linearisation, Term } from './term';

/** Newton's method stops when the flows change by less than this share. The error is then about its square. */
const TOLERANCE = 1e-5;

/** The state of one fracture at one quadrature point of a facet. */
interface State {
  fracture: ModelFracture;
  /** This is 1 / T there. */
  viscous: number;
  weight: number;
  force: Vec3;
  flow: Vec3;
}

/** Linearises the law about the present flow. The tensor is the Jacobian of the flow with respect to -grad p. */
function tangent({ fracture, viscous, flow, force }: State): LinearLaw {
  const inertial = fracture.forchheimer * norm(flow);
  const acrossFlow = 1 / (viscous + inertial);
  const alongFlow = 1 / (viscous + 2 * inertial);
  const extra = inertial > 0 ? (alongFlow - acrossFlow) / dot(flow, flow) : 0;
  const tensor = outerProduct(flow).map((entry, k) => acrossFlow * UNIT_TENSOR[k] + extra * entry);
  return { tensor, offset: subtract(scale(flow, inertial * alongFlow), darcyFlux(tensor, force)) };
}

/** Solves the law's quadratic for the flow, given g - grad p. */
function exactFlow({ viscous, fracture: { forchheimer } }: State, drive: Vec3): Vec3 {
  return scale(drive, 2 / (viscous + Math.sqrt(viscous ** 2 + 4 * forchheimer * norm(drive))));
}

/** The flow in all the facets that have inertia or a body force. It starts from rest, and so from Darcy's law. */
export class ForchheimerFlow implements Linearisation {
  /** The facets that an update covers. The two-grid method narrows them to one subdomain at a time. */
  facets: number[];
  private isFirstUpdate = true;
  private readonly states = new Map<number, State[]>();
  private readonly shape: Simplex;

  constructor(
    private readonly system: System,
    private readonly nonlinearPart: NonlinearPart,
  ) {
    const { model, fitted, fractures, nodes } = system.space.discretisation;
    const shape = (this.shape = new Simplex(model.dimension));
    const centroid = centroidRule(shape.count);
    const forceRule = model.integration === 'exact' ? gaussRule(shape.count, 5) : centroid;
    const stateAt = (
      fracture: ModelFracture,
      { along, aperture }: LocalProperties,
      { at, weight }: QuadraturePoint,
    ): State => {
      const force = toVec3(fracture.bodyForce?.map((component) => component(...shape.pointAt(at))) ?? [0, 0]);
      // Only the force's part in the fracture's plane acts, which is the gradient there of its potential.
      const potential = Array.from({ length: shape.count }, (_, k) => dot(force, vectorAt(shape.corners, k)));
      return { fracture, viscous: 1 / (along * aperture), weight, force: shape.gradientOf(potential), flow: [0, 0, 0] };
    };
    const statesOf = (fracture: ModelFracture, local: LocalProperties) =>
      (fracture.bodyForce ? forceRule : centroid).map((point) => stateAt(fracture, local, point));
    for (const [facet, material] of fractures.materials.entries()) {
      if (nodes.facets[facetCorner(facet)] < 0 || isPlainDarcy(material)) continue;
      shape.moveTo(fitted.mesh.points, fractures.vertices, facetCorner(facet));
      this.states.set(
        facet,
        material.fractures.flatMap((fracture, k) => statesOf(fracture, material.properties[k])),
      );
    }
    this.facets = [...this.states.keys()];
    if (this.states.size > 0) nonlinearPart.include(() => this.addToCircuit());
  }

  restart(): void {
    this.isFirstUpdate = true;
  }

  /** The first matrix is that of Darcy's law, which is far from the rest of the iteration. */
  keepsMultigrid(): boolean {
    return !this.isFirstUpdate || this.states.size === 0;
  }

  reload(load: Float64Array): void {
    this.nonlinearPart.rewrite(load);
  }

  private addToCircuit(): void {
    const { shape } = this;
    const { space, circuit, linearisedLaws } = this.system;
    const { nodes } = space.discretisation;
    for (const [facet, states] of this.states) {
      const law: LinearLaw = { tensor: new Float64Array(6), offset: [0, 0, 0] };
      for (const state of states) {
        const { tensor, offset } = tangent(state);
        for (let k = 0; k < 6; k++) law.tensor[k] += state.weight * tensor[k];
        law.offset = addScaled(law.offset, offset, state.weight);
      }
      linearisedLaws.set(facet, law);
      shape.moveTo(nodes.points, nodes.facets, facetCorner(facet));
      space.fractures.select(facet);
      addConductances(circuit, space.fractures, law.tensor);
      for (const [k, node] of space.fractures.nodes.entries())
        circuit.load[node] += shape.measure * dot(law.offset, vectorAt(shape.gradients, k));
    }
  }

  update(heads: Heads): boolean {
    const { nodes } = this.system.space.discretisation;
    let change = 0;
    let size = 0;
    for (const facet of this.facets) {
      const gradient = headGradient(this.shape, nodes.points, nodes.facets, facetCorner(facet), heads);
      for (const state of this.states.get(facet)!) {
        if (state.fracture.forchheimer === 0) continue;
        const { tensor, offset } = tangent(state);
        // Darcy's flow can be too high by orders of magnitude, and Newton would only halve it at each step.
        const flow = this.isFirstUpdate
          ? exactFlow(state, subtract(state.force, gradient))
          : add(offset, darcyFlux(tensor, gradient));
        change += this.shape.measure * norm(subtract(flow, state.flow));
        size += this.shape.measure * norm(flow);
        state.flow = flow;
      }
    }
    this.isFirstUpdate = false;
    const hasChanged = change > TOLERANCE * size && size > 0;
    if (hasChanged) this.nonlinearPart.rewrite();
    return hasChanged;
  }
}

const hasNoInertia = ({ space }: System): boolean =>
  space.discretisation.model.fractures.every(({ forchheimer }) => forchheimer === 0);

export const hasConstantForces = (model: Model): boolean =>
  !model.fractures.some(({ bodyForce }) => bodyForce?.some((component) => component.over));

export const inertia: Term = {
  keepsGuarantee: (system) => hasNoInertia(system) && hasConstantForces(system.space.discretisation.model),
  isLinear: hasNoInertia,
  linearise: (system, nonlinearPart) =>
    isPlainDarcy(system.space.discretisation.model) ? null : new ForchheimerFlow(system, nonlinearPart),
};
