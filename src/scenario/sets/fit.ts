// Finds sets among measured planes: a mixture of Fisher distributions, as `drawAttitude` draws them, by
// expectation-maximisation (EM). A pole and its opposite are one plane, so each density is proportional to cosh(kappa x mean . pole).
import { type Attitude, attitudeFrame, attitudeOf } from '../../geometry/shapes';
import { addScaled, DEGREE, dot, norm, normalize, scale, type Vec3 } from '../../geometry/vector';

const MOST_SETS = 6;
/** Compasses are read to a degree or two. */
const MOST_KAPPA = 2000;
/** Fewer planes than this, or than this share, are not a set but a coincidence. */
const FEWEST = 4;
const LEAST_SHARE = 0.04;
/** Mean poles within this many degrees belong to one set. */
const SAME_SET = 15;
/** The search is made on a sample of this many. */
const SAMPLE = 1500;
const ROUNDS = 60;
const TRIES = 4;

interface Component {
  mean: Vec3;
  kappa: number;
  share: number;
}

export interface FittedSet extends Attitude {
  kappa: number;
  /** These planes are likelier to belong to this set than to any other. */
  members: Attitude[];
}

function densityOf({ mean, kappa, share }: Component, pole: Vec3): number {
  const cosine = Math.abs(dot(mean, pole));
  return (
    (share * kappa * (Math.exp(kappa * (cosine - 1)) + Math.exp(-kappa * (cosine + 1)))) / -Math.expm1(-2 * kappa) +
    1e-300
  );
}

/** Inverts coth(kappa) - 1 / kappa, by Cohen's approximation and a few corrections. */
function kappaFor(length: number): number {
  const rough = (x: number) => (x * (3 - x * x)) / (1 - x * x);
  if (length > 0.9) return Math.min(MOST_KAPPA, 1 / Math.max(1 - length, 0));
  let kappa = Math.max(rough(length), 0.01);
  for (let step = 0; step < 3 && length > 0.01; step++)
    kappa *= rough(length) / rough(1 / Math.tanh(kappa) - 1 / kappa);
  return kappa;
}

function emStep(components: Component[], poles: Vec3[]): Component[] {
  const sums = components.map(() => ({ weight: 1e-12, resultant: [0, 0, 0] as Vec3 }));
  for (const pole of poles) {
    const densities = components.map((component) => densityOf(component, pole));
    const total = densities.reduce((sum, density) => sum + density);
    for (const [k, { mean, kappa }] of components.entries()) {
      const own = densities[k] / total;
      sums[k].weight += own;
      sums[k].resultant = addScaled(sums[k].resultant, pole, own * Math.tanh(kappa * dot(mean, pole)));
    }
  }
  return sums.map(({ weight, resultant }, k) => ({
    mean: norm(resultant) > 0 ? normalize(resultant) : components[k].mean,
    // The mean was fitted to these very poles, so a few of them look tighter than their set is.
    kappa: kappaFor(norm(resultant) / weight) * (weight > 2 ? 1 - 1 / weight : 0.5),
    share: weight / poles.length,
  }));
}

const densityUnder = (components: Component[], pole: Vec3): number =>
  components.reduce((sum, component) => sum + densityOf(component, pole), 0);

/** Finds well-separated poles around which there are more planes than the mixture accounts for. */
function seedsFor(components: Component[], poles: Vec3[]): Vec3[] {
  const surprise = poles.map((pole) => 1 / Math.max(densityUnder(components, pole), 0.05));
  const crowding = (centre: Vec3) =>
    poles.reduce((sum, pole, k) => sum + surprise[k] * Math.exp(30 * (Math.abs(dot(centre, pole)) - 1)), 0);
  const ranked = poles
    .slice(0, 300)
    .map((pole) => ({ pole, score: crowding(pole) }))
    .sort((a, b) => b.score - a.score);
  const seeds: Vec3[] = [];
  for (const { pole } of ranked)
    if (seeds.length < TRIES && seeds.every((seed) => Math.abs(dot(seed, pole)) < 0.95)) seeds.push(pole);
  return seeds;
}

function emSteps(start: Component[], poles: Vec3[], rounds = ROUNDS): Component[] {
  let components = start;
  for (let round = 0; round < rounds; round++) components = emStep(components, poles);
  return components;
}

/** Sets are added one at a time, and the Bayesian information criterion (Schwarz's) chooses how many. */
function search(poles: Vec3[]): Component[] {
  const informationCriterion = (components: Component[]) =>
    poles.reduce((sum, pole) => sum + Math.log(densityUnder(components, pole)), 0) -
    2 * components.length * Math.log(poles.length);
  const isSound = (components: Component[]) =>
    components.length === 1 ||
    components.every(({ share }) => share >= Math.max(LEAST_SHARE, (FEWEST - 0.5) / poles.length));
  const found: { components: Component[]; score: number }[] = [];
  for (let count = 1; count <= MOST_SETS; count++) {
    const known = found.at(-1)?.components ?? [];
    const shrunk = known.map((component) => ({
      ...component,
      kappa: Math.max(component.kappa, 5),
      share: component.share * (1 - 1 / count),
    }));
    const [best] = seedsFor(known, poles)
      .map((mean) => emSteps([...shrunk, { mean, kappa: 30, share: 1 / count }], poles))
      .filter(isSound)
      .map((components) => ({ components, score: informationCriterion(components) }))
      .sort((a, b) => b.score - a.score);
    if (!best || found.filter(({ score }) => score > best.score).length > 1) break;
    found.push(best);
  }
  return found.reduce((best, other) => (other.score > best.score ? other : best)).components;
}

/**
 * A real set is seldom quite Fisher's, so the mixture may fit it with a tight component and a loose one, or two side by side. No
 * geologist would call those two sets, so they are joined.
 */
function joinedWhereClose(components: Component[], poles: Vec3[]): Component[] {
  for (const [k, a] of components.entries()) {
    const b = components.slice(k + 1).find(({ mean }) => Math.abs(dot(a.mean, mean)) > Math.cos(SAME_SET * DEGREE));
    if (!b) continue;
    const mean = normalize(addScaled(scale(a.mean, a.share), b.mean, Math.sign(dot(a.mean, b.mean)) * b.share));
    const joined = { mean, kappa: Math.min(a.kappa, b.kappa), share: a.share + b.share };
    const fewer = components.filter((own) => own !== b).with(k, joined);
    return joinedWhereClose(emSteps(fewer, poles, 5), poles);
  }
  return components;
}

/** The largest comes first. */
export function fitSets(attitudes: Attitude[]): FittedSet[] {
  const poles = attitudes.map((attitude) => attitudeFrame(attitude).normal);
  // Golden-ratio steps spread any start of the sample over the file, however that is sorted.
  const order = [...poles.keys()].sort((a, b) => ((a * 0.6180339887) % 1) - ((b * 0.6180339887) % 1));
  const found = emSteps(search(order.slice(0, SAMPLE).map((index) => poles[index])), poles, 5);
  const components = joinedWhereClose(found, poles);
  const sets = components.map(({ mean, kappa }) => ({ ...attitudeOf(mean), kappa, members: [] as Attitude[] }));
  for (const [index, pole] of poles.entries()) {
    const densities = components.map((component) => densityOf(component, pole));
    sets[densities.indexOf(Math.max(...densities))].members.push(attitudes[index]);
  }
  return sets.filter(({ members }) => members.length > 0).sort((a, b) => b.members.length - a.members.length);
}
