// A line's resistance to its footprint is that of steady radial flow. Just after a change, the water comes from a thin
// layer at the hole's wall and meets far less. In the Laplace domain, with q^2 = Ss s / K and in units of 1 / (2 pi K),
// a hole of radius r meets K0(q r) / (q r K1(q r)) (van Everdingen and Hurst, 1949). The mesh supplies the footprint's own
// part of that, and branches beside each coupling supply the rest. They hold no water: what passes goes to the cells.
import type { System } from '../fem/assemble';
import type { RadialFlow } from '../fem/plumbing/nearField';
import type { Station } from '../fem/plumbing/plumbing';
import { cellOf } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { type Branches, DIFFERENCE, RATE_RATIO } from './branches';
import { fosterFit } from './fosterFit';
import type { Window } from './wallLayers';

const EULER = 0.5772156649015329;
/** A branch that passes less than this share of the steady flow is left out. */
const LEAST_SHARE = 2e-3;

/** K0(z) / (z K1(z)), from Kn(z) = the integral of exp(-z cosh t) cosh(n t) over t > 0. */
function holeImpedance(z: number): number {
  const step = Math.min(0.5, 0.7 / Math.sqrt(z));
  let [k0, k1] = [0.5, 0.5];
  for (let t = step; z * (Math.cosh(t) - 1) < 14; t += step) {
    const decay = Math.exp(-z * (Math.cosh(t) - 1));
    k0 += decay;
    k1 += decay * Math.cosh(t);
  }
  return k0 / (z * k1);
}

/** For z = q times the footprint's equivalent radius: K0(z) while that is small, and then the storage of its cells alone. */
function footprintImpedance(z: number): number {
  const u = (z * z * Math.exp(EULER)) / 4;
  return Math.log1p((Math.exp(-EULER) + u) / (u * (1 + u))) / 2;
}

/** The coupling's resistance at q, as a share of its steady one. */
function resistanceAt({ hole, footprint, lasting }: RadialFlow, q: number): number {
  const left = (holeImpedance(q * hole) - footprintImpedance(q * footprint)) / Math.log(footprint / hole);
  return lasting + (1 - lasting) * Math.min(1, left);
}

/** The water that a unit of the station's medium takes for a unit of head, as a function of s. */
function storageAt({ space: { discretisation }, plumbing }: System, { couplings, inFracture }: Station) {
  const { model, fitted, fractures } = discretisation;
  const { index } = plumbing.couplings[couplings[0]];
  const rockOf = (cell: number) => rocksOf(model)[fitted.cellRock[cell]];
  if (!inFracture) {
    const { specificStorage } = rockOf(index);
    return (s: number) => specificStorage * s;
  }
  const face: number | undefined = fitted.facets[index];
  const walls = (face === undefined ? [] : [face, fitted.neighbours[face]]).filter((wall) => wall >= 0);
  const effusivity = walls
    .map((wall) => rockOf(cellOf(wall)))
    .reduce((sum, { conductivity, specificStorage }) => sum + Math.sqrt(conductivity[0] * specificStorage), 0);
  return (s: number) => fractures.materials[index].storativity * s + effusivity * Math.sqrt(s);
}

export class HoleLayers {
  private readonly rates: number[] = [];
  /** For each station, the conductance at each rate as a share of its steady one. */
  private readonly weights = new Map<Station, number[]>();
  /** By the circuit's pair, the place of its branch at each rate. */
  private readonly places = new Map<number, number[]>();

  constructor(
    private readonly system: System,
    branches: Branches,
    { slowest, fastest }: Window,
  ) {
    const { circuit, plumbing } = system;
    for (let rate = fastest; rate > slowest / RATE_RATIO; rate /= RATE_RATIO) this.rates.unshift(rate);
    const conductances = new Map<number, Float64Array>();
    for (const station of plumbing.stations) {
      const weights = this.fit(station, fastest);
      if (!weights.some(Boolean)) continue;
      this.weights.set(station, weights);
      this.forEachTie(station, (_coupling, pair, conductance) => {
        const sums = conductances.get(pair) ?? conductances.set(pair, new Float64Array(weights.length)).get(pair)!;
        for (let k = 0; k < weights.length; k++) sums[k] += weights[k] * conductance;
      });
    }
    const { low, high } = circuit.pairs;
    for (const [pair, sums] of conductances)
      this.places.set(
        pair,
        this.rates.map((rate, k) =>
          sums[k] > 0 ? branches.add(DIFFERENCE, low[pair], high[pair], sums[k] / rate, rate) : -1,
        ),
      );
  }

  private fit(station: Station, fastest: number): number[] {
    const { radial, couplings } = station;
    if (!radial || couplings[0] === couplings[1]) return [];
    const storage = storageAt(this.system, station);
    const excessAt = (s: number) => 1 / resistanceAt(radial, Math.sqrt(storage(s) / radial.conductivity)) - 1;
    const first = storage(fastest) > 0 ? this.rates.findIndex((rate) => excessAt(rate / RATE_RATIO) > LEAST_SHARE) : -1;
    if (first < 0) return [];
    const weights = fosterFit(this.rates.slice(first), fastest / 2, {
      valueAt: excessAt,
      scaleOf: (excess) => 1 + excess,
      isPassive: true,
    });
    return this.rates.map((_, k) => (weights[k - first] > LEAST_SHARE ? weights[k - first] : 0));
  }

  /** Visits each corner of each of a station's couplings. */
  private forEachTie(
    { couplings: [first, end] }: Station,
    visit: (coupling: number, pair: number, conductance: number) => void,
  ): void {
    const { circuit, plumbing } = this.system;
    for (let coupling = first; coupling < end; coupling++) {
      const { inner, outer, conductance } = plumbing.couplings[coupling];
      for (let k = 0; k < inner.length; k++)
        visit(coupling, circuit.pairs.find(inner[k], outer[k]), conductance / inner.length);
    }
  }

  /** Adds to the plumbing's flows what passes through the branches. */
  addFlows(head: Float64Array, flows: Float64Array): Float64Array {
    const { low, high } = this.system.circuit.pairs;
    for (const [station, weights] of this.weights)
      this.forEachTie(station, (coupling, pair, conductance) => {
        const drop = head[low[pair]] - head[high[pair]];
        for (const [k, place] of this.places.get(pair)!.entries())
          if (place >= 0) flows[coupling] += weights[k] * conductance * (drop - head[place]);
      });
    return flows;
  }
}
