// Warns where a conductivity or an aperture varies too finely for the mesh, in ground that matters to the flow.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward, inverseOf } from '../../geometry/tensor';
import { dot, vectorAt } from '../../geometry/vector';
import { clause, type Message, message } from '../../scenario/messages';
import { getOrInsert } from '../lists';
import { errorShareInCell, errorShareOnFacet } from '../bounds/variationErrors';
import type { Discretisation } from '../fem/discretisation';
import { cellCorner, facetCorner } from '../mesh/slots';
import { hasVariation, rocksOf } from '../model/model';
import type { Solution } from './solution';

/** A variation is too fine if its error may be this share of all the energy. */
const MOST_ERROR = 0.05;
/** So is a random field with this share of its variance within single elements, if it has this share of the energy. */
const BLURRED = { variance: 0.2, energy: 0.05 };

/** These are sums over one variation's elements. The last two are weighted by the energy. */
class Tally {
  energy = 0;
  error = 0;
  /** For a lognormal field, the logarithm of an element's `wienerRatio` is the variance within it. */
  variance = 0;

  constructor(
    readonly name: Message,
    private readonly wholeVariance: number,
  ) {}

  add(energy: number, wienerRatio: number, errorShare: number): void {
    this.energy += energy;
    this.error += energy * errorShare;
    this.variance += energy * Math.log(wienerRatio);
  }

  isBlurred(total: number): boolean {
    const within = this.variance / this.energy;
    return (
      this.wholeVariance > 0 && within > BLURRED.variance * this.wholeVariance && this.energy > BLURRED.energy * total
    );
  }
}

export function variationWarnings(discretisation: Discretisation, solution: Solution): Message[] {
  const { model, fitted, fractures, nodes, coefficients } = discretisation;
  if (!hasVariation(model)) return [];
  const tallies = new Map<unknown, Tally>();
  // This runs for every element, so a tally is made only if there is none.
  const tallyOf = (key: unknown, name: Message, deviation: number) =>
    tallies.get(key) ?? getOrInsert(tallies, key, new Tally(name, deviation ** 2));
  let total = 0;

  const rocks = rocksOf(model);
  const resistivities = rocks.map(({ conductivity }) => inverseOf(conductivity, model.dimension));
  const { flux } = solution.rock;
  let shape = new Simplex(model.dimension + 1);
  for (const [cell, rock] of fitted.cellRock.entries()) {
    const measure = shape.moveTo(nodes.points, nodes.cells, cellCorner(cell));
    const energy =
      (measure * conductivityToward(resistivities[rock], vectorAt(flux, cell))) / coefficients.factorIn(cell);
    const { variation } = rocks[rock];
    total += energy;
    if (!variation) continue;
    const wienerRatio = coefficients.variation!.wienerRatios[cell];
    tallyOf(variation, variation.name, variation.sigma).add(
      energy,
      wienerRatio,
      errorShareInCell(wienerRatio, variation),
    );
  }
  shape = new Simplex(model.dimension);
  for (const [facet, material] of fractures.materials.entries()) {
    const { transmissivity, wienerRatio, fractures: onFacet } = material;
    const flow = vectorAt(solution.fractures.flow, facet);
    const energy =
      (shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet)) * dot(flow, flow)) / transmissivity || 0;
    const rough = onFacet.find(({ apertureField }) => apertureField);
    total += energy;
    if (!rough) continue;
    const { name, variation } = rough.apertureField!;
    const deviation = (variation?.sigma ?? 0) * (rough.isOpen ? 3 : 1);
    tallyOf(rough.path, name, deviation).add(energy, wienerRatio, errorShareOnFacet(material, model.dimension));
  }

  const all = [...tallies.values()].sort((a, b) => b.error - a.error);
  const isErrorLarge = all.reduce((sum, { error }) => sum + error, 0) > MOST_ERROR * total;
  const tooFine = all.filter((own) => own.isBlurred(total) || (isErrorLarge && own.error >= all[0].error / 4));
  if (tooFine.length === 0) return [];
  const others = tooFine.length > 1 && clause('andOthers', { count: tooFine.length - 1 });
  return [message('mesh', 'fieldTooFine', { part: tooFine[0].name, others })];
}
