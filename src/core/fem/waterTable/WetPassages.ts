// The conductances of river beds and well screens beside rock that is partly dry. A dry side counts as zero pressure. So a river
// far above the table leaks no faster as the table falls, and above a well's level its screen is a seepage face.
import { rangeOf } from '../../arrays';
import { pointAlong } from '../../model/lines';
import { isInterior } from '../../model/model';
import type { Coupling, Station } from '../plumbing/plumbing';
import type { System } from '../system';
import type { Pressures } from './Pressures';
import { shareBetween } from './saturation';

/** A dry passage keeps this share of its conductance. */
const DRY = 1e-6;

const meanAt = (nodes: number[], values: Float64Array): number =>
  nodes.reduce((sum, node) => sum + values[node], 0) / nodes.length;

export class WetPassages {
  private readonly saturated: number[];

  constructor(private readonly system: System) {
    this.saturated = system.plumbing.couplings.map(({ conductance }) => conductance);
  }

  update(state: Pressures): void {
    const { couplings, stations } = this.system.plumbing;
    const { boundaries } = this.system.space.discretisation.model;
    for (const [k, bed] of couplings.entries()) {
      // Within a map, a bed is as wide whatever the saturated thickness.
      if (bed.boundary < 0 || bed.isPenalty || isInterior(boundaries[bed.boundary])) continue;
      const [inner, outer] = [bed.inner, bed.outer].map((nodes) => meanAt(nodes, state.pressure));
      // A drain is shut before its rock dries, and must keep its conductance to open again.
      const isWhole = bed.isDrain && this.hasFreeSurface;
      this.scale(k, isWhole ? 1 : shareBetween(state.saturation, inner, outer));
    }
    for (const station of stations) this.updateStation(station, state);
  }

  private get hasFreeSurface(): boolean {
    return this.system.space.discretisation.model.aquifer === 'freeSurface';
  }

  private scale(index: number, share: number): void {
    this.system.plumbing.couplings[index].conductance = Math.max(share, DRY) * this.saturated[index];
  }

  private updateStation(
    { couplings: [first, end], node, line, along, length, point }: Station,
    state: Pressures,
  ): void {
    const { model } = this.system.space.discretisation;
    const { head, saturation } = state;
    const own = this.system.plumbing.couplings.slice(first, end);
    if (!this.hasFreeSurface) {
      // It is the potential that the well index was worked out for, so each corner's is taken before their mean.
      const floor = model.zeroPressureHead(...point);
      for (const [k, { inner }] of own.entries()) {
        const inRock = Float64Array.from(inner, (corner) => head[corner] - floor);
        const drop = meanAt(inner, head) - head[node];
        const potentialDrop = saturation.meanPotential(inRock) - saturation.potential(head[node] - floor);
        const isSmall = Math.abs(drop) <= rangeOf(inRock)[1] - rangeOf(inRock)[0];
        const share = isSmall
          ? shareBetween(saturation, head[node] + drop - floor, head[node] - floor)
          : potentialDrop / drop;
        this.scale(first + k, share);
      }
      return;
    }
    const weighted = (valueOf: (coupling: Coupling) => number) =>
      own.reduce((sum, coupling, k) => sum + this.saturated[first + k] * valueOf(coupling), 0);
    const inRock = weighted(({ inner }) => meanAt(inner, head)) / weighted(() => 1);
    const ends = [1, -1].map((way) =>
      model.zeroPressureHead(...pointAlong(model.lines[line], along + (way * length) / 2)),
    );
    const pressuresAt = (level: number) => Float64Array.from(ends, (elevation) => level - elevation);
    const drop = inRock - head[node];
    const potentialDrop =
      saturation.meanPotential(pressuresAt(inRock)) - saturation.meanPotential(pressuresAt(head[node]));
    const share = Math.abs(drop) > 1e-9 * model.width ? potentialDrop / drop : saturation.mean(pressuresAt(inRock));
    for (let k = first; k < end; k++) this.scale(k, share);
  }
}
