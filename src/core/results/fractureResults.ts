// The mean aperture of each listed fracture and each set, and the water that passes through it.
import { Simplex } from '../../geometry/simplex';
import { addScaled, dot, norm, scale, type Vec3, vectorAt } from '../../geometry/vector';
import { cubicLaw } from '../../scenario/defaults';
import type { Scenario } from '../../scenario/schema';
import type { Discretisation } from '../fem/discretisation';
import { getOrInsert } from '../lists';
import { facetCorner } from '../mesh/slots';
import type { ModelFracture } from '../model/model';
import type { FractureResult, Result, Solution } from './solution';

/** A fracture's flow has a main direction if the mean gradient along it is at least this share of the gradient's mean size. */
const ONE_WAY = 0.3;

const STILL: Vec3 = [0, 0, 0];

/** A *part* is one fracture on one facet. It has this place among the facet's fractures. */
type Part = [facet: number, place: number];

class FractureSums {
  private readonly shape: Simplex;
  /** The parts that are being summed bring this water to each vertex. */
  private readonly arriving: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly solution: Solution,
  ) {
    this.shape = new Simplex(discretisation.model.dimension);
    this.arriving = new Float64Array(
      discretisation.fractures.vertices.reduce((most, own) => Math.max(most, own + 1), 0),
    );
  }

  /** Moves the shape to a part, and gives its section and its flow per unit width. */
  private moveTo([facet, place]: Part) {
    const { nodes, fractures } = this.discretisation;
    const { properties, transmissivity } = fractures.materials[facet];
    const { aperture, along } = properties[place];
    const flow = scale(vectorAt(this.solution.fractures.flow, facet), (along * aperture) / transmissivity);
    const measure = this.shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
    return { aperture, transmissivity: along * aperture, measure, flow: Number.isNaN(flow[0]) ? STILL : flow };
  }

  /** Gives the water that leaks through a barrier's facet from wall to wall. */
  private leakThrough([facet, place]: Part): number {
    const { fractures, nodes } = this.discretisation;
    const { blocking, splitsWalls, across, fractures: own } = fractures.materials[facet];
    // An open crack that is pressed shut conducts less than the rock, but it is far too thin to be a barrier.
    if (blocking === 0 || !splitsWalls || own[place].isOpenAcross) return 0;
    const { head } = this.solution.rock;
    const [near, far] = nodes.walls;
    let jump = 0;
    for (let corner = facetCorner(facet); corner < facetCorner(facet, this.shape.count); corner++)
      jump += head[near[corner]] - head[far[corner]];
    return (across * this.shape.measure * Math.abs(jump)) / this.shape.count;
  }

  /** What the parts bring to a vertex and do not carry on leaves them there. The sum of that is the water that they pass. */
  of(parts: Part[]): FractureResult {
    const { shape, arriving } = this;
    const { vertices } = this.discretisation.fractures;
    let [area, volume, passing] = [0, 0, 0];
    for (const part of parts) {
      const { aperture, measure, flow } = this.moveTo(part);
      area += measure;
      volume += measure * aperture;
      passing += this.leakThrough(part);
      for (let k = 0; k < shape.count; k++)
        arriving[vertices[facetCorner(part[0], k)]] += measure * dot(flow, vectorAt(shape.gradients, k));
    }
    for (const [facet] of parts)
      for (let k = 0; k < shape.count; k++) {
        passing += Math.max(0, arriving[vertices[facetCorner(facet, k)]]);
        arriving[vertices[facetCorner(facet, k)]] = 0;
      }
    return { aperture: area > 0 ? volume / area : null, flow: this.discretisation.model.thickness * passing };
  }

  /** A line has the harmonic mean of its transmissivities. A sheet has its mean flow over its mean gradient. */
  private effectiveTransmissivity(parts: Part[]): number | null {
    let [area, resistance, steepness] = [0, 0, 0];
    let [flows, gradients] = [STILL, STILL];
    for (const part of parts) {
      const { transmissivity, measure, flow } = this.moveTo(part);
      area += measure;
      resistance += measure / transmissivity;
      steepness += (measure * norm(flow)) / transmissivity;
      flows = addScaled(flows, flow, measure);
      gradients = addScaled(gradients, flow, measure / transmissivity);
    }
    if (this.shape.count === 2) return area / resistance;
    return norm(gradients) > ONE_WAY * steepness ? dot(flows, gradients) / dot(gradients, gradients) : null;
  }

  hydraulicAperture(parts: Part[], { isOpen, along }: ModelFracture): number | null {
    const transmissivity = this.effectiveTransmissivity(parts);
    return transmissivity && (isOpen ? Math.cbrt(transmissivity / cubicLaw(1)) : transmissivity / along);
  }
}

export function fractureResults(
  scenario: Scenario,
  discretisation: Discretisation,
  solution: Solution,
): Result['fractures'] {
  const partsOf = new Map<string, Part[]>();
  for (const [facet, { fractures }] of discretisation.fractures.materials.entries())
    for (const [place, { path }] of fractures.entries()) getOrInsert(partsOf, path, []).push([facet, place]);
  const sums = new FractureSums(discretisation, solution);
  const entries = (['sets', 'fractures'] as const).flatMap((list) =>
    scenario[list].flatMap(({ id, hidden }, index): [string, FractureResult][] => {
      if (hidden) return [];
      const parts = partsOf.get(`${list}[${index}]`) ?? [];
      const result = sums.of(parts);
      const [facet, place] = parts[0] ?? [];
      const fracture = list === 'fractures' ? discretisation.fractures.materials[facet]?.fractures[place] : undefined;
      if (fracture?.apertureField) result.hydraulicAperture = sums.hydraulicAperture(parts, fracture);
      return [[id, result]];
    }),
  );
  return Object.fromEntries(entries);
}
