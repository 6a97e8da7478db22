// The coefficients of   Ss dh/dt = div(K grad h)   in the rock, and of   S dp/dt = div(T grad p)   in the fractures, as arrays over
// the cells and the facets of one mesh. Assembly, the bounds, time and the tracer all read them here. Sources are expressions,
// and are still read from the model's rocks and fractures.
import type { Tensor } from '../../geometry/tensor';
import { type Carrier, type Model, type Rock, rocksOf } from '../model/model';
import { type CellVariation, variationInCells } from './cellVariation';
import { type Material, perFacet } from './material';
import type { FittedMesh } from './modelMesh';

/**
 * Each element's tensor is that of its kind, times its factor. With no kinds all have the first, and with no factors all have 1.
 * Six numbers for each cell would take more memory than the mesh does.
 */
export interface TensorField {
  tensors: Tensor[];
  kinds?: Uint16Array;
  factors?: Float64Array;
  /** Above a free surface, each cell has this vertical conductivity too. `up` is the vertical axis. */
  vertical?: Float64Array;
  up?: number;
}

export function tensorAt({ tensors, kinds, factors, vertical, up }: TensorField, element: number): Tensor {
  const tensor = tensors[kinds ? kinds[element] : 0];
  if (!factors) return tensor;
  return tensor.map((entry, k) => factors[element] * entry + (vertical && k === up ? vertical[element] : 0));
}

type CellProperty = 'porosity' | 'specificStorage' | 'specificYield';

export class Coefficients {
  /** The hydraulic conductivity of each cell, in m/s. */
  readonly conductivity: TensorField;
  /** Where the rock varies, these describe each cell when it is saturated. */
  readonly variation: CellVariation | null;
  /** Beside a free surface, the flux is corrected with this conductivity in place of the true one. */
  correcting?: TensorField;
  /** The transmissivity of each facet, in m^2/s. */
  readonly transmissivity: Float64Array;
  /** The water that a unit of each facet's area takes up for a metre of head. */
  readonly storativity: Float64Array;
  /** The pore volume in a unit of each facet's area, in m. */
  readonly poreVolume: Float64Array;
  private readonly rocks: Rock[];
  private readonly cellRock: Uint16Array;
  /** A steady solve needs none of these, so each is made when it is first read. */
  private readonly ofCells: Partial<Record<CellProperty, Float64Array>> = {};

  constructor(model: Model, fitted: FittedMesh, materials: Material[]) {
    this.rocks = rocksOf(model);
    this.cellRock = fitted.cellRock;
    this.variation = variationInCells(fitted, this.rocks);
    const tensors = this.rocks.map(({ conductivity }) => conductivity);
    this.conductivity = { tensors, kinds: fitted.cellRock, factors: this.variation?.factors };
    this.transmissivity = perFacet(materials, ({ transmissivity }) => transmissivity);
    this.storativity = perFacet(materials, ({ storativity }) => storativity);
    this.poreVolume = perFacet(materials, ({ poreVolume }) => poreVolume);
  }

  conductivityIn(cell: number): Tensor {
    return tensorAt(this.conductivity, cell);
  }

  /** Gives the factor on its rock's conductivity that a cell has when it is saturated. */
  factorIn(cell: number): number {
    return this.variation ? this.variation.factors[cell] : 1;
  }

  /** Gives a cell's dispersivities, diffusion and retardation. */
  carrierIn(cell: number): Carrier {
    return this.rocks[this.cellRock[cell]];
  }

  get porosity(): Float64Array {
    return (this.ofCells.porosity ??= this.perCell('porosity'));
  }

  /** The specific storage of each cell, in 1/m. */
  get specificStorage(): Float64Array {
    return (this.ofCells.specificStorage ??= this.perCell('specificStorage'));
  }

  get specificYield(): Float64Array {
    return (this.ofCells.specificYield ??= this.perCell('specificYield'));
  }

  private perCell(property: CellProperty): Float64Array {
    const ofRocks = this.rocks.map((rock) => rock[property]);
    const values = new Float64Array(this.cellRock.length);
    for (let cell = 0; cell < values.length; cell++) values[cell] = ofRocks[this.cellRock[cell]];
    return values;
  }
}
