// Compiles the stress and each variation into functions of the model's coordinates.
import type { Piece } from '../../geometry/piece';
import { lerp, mean, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Formula } from '../../scenario/expression';
import type { Variation } from '../../scenario/geology/schema';
import { apertureUnder, type StressField, stressFieldOf } from '../../scenario/geology/stress';
import { randomFactorOf } from '../../scenario/geology/variation';
import { clause, type Message } from '../../scenario/messages';
import type { Fracture, Scenario } from '../../scenario/schema';
import { toFormula } from './formulas';
import { type ApertureField, type ModelDomain, type ModelVariation, placeInScenario } from './model';

/** A factor of 0 counts as this much, so that shut ground still has a head. An open crack's flow goes as its cube. */
export const LEAST_FACTOR = { ofAperture: 1e-5, ofConductivity: 1e-12 };

/** An expression that falls to 0 at a side may pass it by this much. */
const ROUNDING = 1e-9;

/** A rock, a listed fracture or a set owns a variation. A warning calls it by its name. */
export interface Owner {
  id: string;
  path: string;
  name: Message;
}

/** A factor that is the same everywhere is a plain number, and keeps the guarantee. */
type Factor = number | ModelVariation;

export class Geology {
  private readonly stress: StressField | null;
  /** All the fractures of a set share one variation, which is compiled once. */
  private readonly compiled = new Map<string, Factor>();

  constructor(
    private readonly scenario: Pick<Scenario, 'stress' | 'seed' | 'domain'>,
    private readonly domain: ModelDomain,
  ) {
    const { stress } = scenario;
    const compile = (value: number | string, path: string) => toFormula(value, path, domain);
    this.stress = stress ? stressFieldOf(stress, scenario.domain, compile) : null;
  }

  factorOf(variation: Variation | undefined, owner: Owner, least: number): Factor {
    if (!variation) return 1;
    if (!this.compiled.has(owner.path)) this.compiled.set(owner.path, this.compile(variation, owner, least));
    return this.compiled.get(owner.path)!;
  }

  private compile(variation: Variation, { id, path, name }: Owner, least: number): Factor {
    const { domain } = this;
    const given = toFormula(variation.factor ?? 1, `${path}.variation.factor`, domain);
    const random = randomFactorOf(variation, id, this.scenario);
    if (!given.over && !random) return given(0, 0, 0);
    const expression: Formula = (x, y, z) => {
      const value = given(x, y, z);
      if (value > -ROUNDING) return Math.max(value, least);
      return refuse(`${path}.variation.factor`, 'negativeFactor', {
        expression: `"${variation.factor}"`,
        value: Number(value.toPrecision(3)),
        where: clause('atPlace', { place: placeInScenario(domain, [x, y, z]) }),
      });
    };
    const [east, north, up] = domain.origin;
    const lengths = random ? [variation.length!].flat() : [Infinity];
    return {
      name,
      at: random ? (x, y, z) => expression(x, y, z) * random(x + east, y + north, z + up) : expression,
      logarithm: given.over ? logarithmOf(expression, given.over, least) : null,
      sigma: variation.sigma ?? 0,
      length: Math.min(...lengths),
      isIsotropic: !given.over && Math.max(...lengths) <= 2 * Math.min(...lengths),
    };
  }

  /**
   * Gives a fracture's aperture, and its field if it has no single one. The aperture is then a rough mean, which only chooses
   * the unknowns.
   */
  apertureOf(
    fracture: Fracture,
    pieces: Piece[],
    owner: () => Owner,
  ): { aperture: number; field: ApertureField | null } {
    const { aperture, closure, variation } = fracture;
    const stress = closure && this.stress;
    if (!stress && !variation) return { aperture, field: null };
    const factor = this.factorOf(variation, owner(), LEAST_FACTOR.ofAperture);
    const at = (point: Vec3, normal: Vec3): number => {
      const unstressed = aperture * (typeof factor === 'number' ? factor : factor.at(point[0], point[1], point[2]));
      return stress ? apertureUnder(stress.tractionOn(normal, point), unstressed, closure) : unstressed;
    };
    if (pieces.length === 0) return { aperture, field: null };
    const isUniform = typeof factor === 'number' && (!stress || stress.isUniform);
    if (isUniform && (!stress || pieces.length === 1))
      return { aperture: at(pieces[0].corners[0], pieces[0].normal), field: null };

    const samples = pieces.flatMap(({ corners, normal }) =>
      corners.map((corner) => at(lerp(mean(corners), corner, 0.6), normal)),
    );
    const varied = typeof factor === 'number' ? null : factor;
    return {
      aperture: samples.reduce((sum, own) => sum + own) / samples.length,
      field: { at, variation: varied, isUniformOnPieces: isUniform, name: owner().name },
    };
  }
}

function logarithmOf(factor: Formula, range: NonNullable<Formula['over']>, least: number): Formula {
  const logarithm: Formula = (x, y, z) => Math.log(factor(x, y, z));
  logarithm.over = (min, max) => {
    const ends = range(min, max);
    return [Math.log(Math.max(ends[0], least)), Math.log(Math.max(ends[1], least))];
  };
  return logarithm;
}
