import type { Model } from '../model/model';
import type { Result } from './solution';

export type Budget = Pick<Result, 'boundaries' | 'wells' | 'sources' | 'flow' | 'imbalance'>;

/** Collects the water that enters and leaves, item by item. */
export class Ledger {
  private readonly inflow: Float64Array;
  private readonly area: Float64Array;
  private readonly headIntegral: Float64Array;
  private sources = 0;
  private entering = 0;

  constructor(private readonly model: Model) {
    this.inflow = new Float64Array(model.boundaries.length);
    this.area = this.inflow.slice();
    this.headIntegral = this.inflow.slice();
  }

  addInflow(boundary: number, water: number): void {
    this.inflow[boundary] += water;
    this.entering += Math.max(water, 0);
  }

  addSource(water: number): void {
    this.sources += water;
    this.entering += Math.max(water, 0);
  }

  addHead(boundary: number, area: number, head: number): void {
    this.area[boundary] += area;
    this.headIntegral[boundary] += area * head;
  }

  close(): Budget {
    const { model, inflow, area, sources } = this;
    const wells = model.wells.reduce((total, { rate }) => total + rate, 0);
    const flow = model.wells.reduce((total, { rate }) => total + Math.max(rate, 0), this.entering);
    // Rounded, so that a constant head comes back as itself.
    const meanHead = (index: number) =>
      area[index] > 0 ? Number((this.headIntegral[index] / area[index]).toPrecision(13)) : null;
    return {
      boundaries: Object.fromEntries(
        model.boundaries.map(({ id }, index) => [id, { inflow: inflow[index], meanHead: meanHead(index) }]),
      ),
      wells,
      sources,
      flow,
      imbalance: flow > 0 ? inflow.reduce((total, water) => total + water, wells + sources) / flow : 0,
    };
  }
}
