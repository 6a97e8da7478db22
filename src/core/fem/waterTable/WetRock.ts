// The conductivity of rock that is partly dry. With w the wet share of a cell,
//
//   in a map,                  K(w) = w K,
//   beside a free surface,     K(w) = w K + (1 - w) Kv e_z e_z.
//
// Dry rock keeps a vertical conductivity Kv, as in MODFLOW, so that rain falls straight to the table. Only gravity moves that
// water, so in a tight bed its flux is capped at the bed's own conductivity. Otherwise suction would drain the water perched there.
import { Simplex } from '../../../geometry/simplex';
import { inverseOf, meanOf } from '../../../geometry/tensor';
import { rangeOf } from '../../arrays';
import { cellCorner } from '../../mesh/slots';
import type { System } from '../system';
import type { Pressures } from './Pressures';
import { DRY_PORES } from './saturation';

/** Dry rock keeps this share of the tightest rock's conductivity, so that the matrix stays regular. */
const DRY = { freeSurface: 1e-4, dupuit: 1e-6 };
/** No rock keeps less than this share of its own. */
const LEAST_SHARE = 1e-9;
/**
 * Cells that conduct only vertically still pass a little water sideways, as their edges are not upright. Beside tight rock
 * that would be a leak. So Kv starts at no more than this multiple of the rain, or of the tightest rock's conductivity.
 */
const AMPLE = 100;
/**
 * A cell's Kv is raised if water falls through it at a gradient over `most`, so that it then needs only `aim`. The water is
 * falling if its gradient is `steeper` times the one sideways.
 */
const FALLING = { most: 0.5, aim: 0.1, steeper: 2 };
/** A rock is a tight bed if it has less than this share of the best vertical conductivity. */
const TIGHT = 0.5;

/** Gives the largest inflow per area through the sides. */
function heaviestRain({ faceInflow, boundaryAreas }: System): number {
  return faceInflow.reduce((most, water, face) => Math.max(most, water / boundaryAreas.faces[face] || 0), 0);
}

export class WetRock {
  readonly wet: Float64Array;
  /** Dry rock has about this conductivity sideways. */
  readonly dryConductivity: number;
  /** Each kind of rock has these conductivities when it is wet, before any variation: its mean, and its vertical one. */
  private readonly means: number[];
  private readonly verticals: number[];
  /** A cell with less than this Kv is a tight bed. */
  private readonly tight: number;
  /** Each cell has this Kv when it is dry. */
  private readonly dryKv: Float64Array;
  private readonly shape: Simplex;

  constructor(private readonly system: System) {
    const { model, fitted, coefficients } = system.space.discretisation;
    const { dimension, aquifer } = model;
    const { conductivity } = coefficients;
    const { cellCount } = fitted.mesh;
    const up = dimension - 1;
    const means = (this.means = conductivity.tensors.map((K) => meanOf(K, dimension)));
    const verticals = (this.verticals = conductivity.tensors.map((K) => 1 / inverseOf(K, dimension)[up]));
    const inCells = (ofRocks: number[]) =>
      Float64Array.from(fitted.cellRock, (rock, cell) => ofRocks[rock] * coefficients.factorIn(cell));
    const [tightest] = rangeOf(coefficients.variation ? inCells(means) : means);
    const [, best] = rangeOf(coefficients.variation ? inCells(verticals) : verticals);
    this.tight = TIGHT * best;
    this.dryConductivity = (aquifer === 'dupuit' ? DRY.dupuit : DRY.freeSurface) * tightest;
    const ample = AMPLE * Math.max(tightest, heaviestRain(system));
    this.dryKv = inCells(verticals).map((Kv) => Math.min(Kv, ample));
    this.wet = new Float64Array(cellCount).fill(1);
    this.shape = new Simplex(dimension + 1);
    conductivity.factors = (coefficients.variation?.factors ?? this.wet).slice();
    if (aquifer === 'freeSurface') Object.assign(conductivity, { vertical: new Float64Array(cellCount), up });
  }

  /** Sets each cell's conductivity for these pressures. */
  update(state: Pressures): void {
    const { fitted, nodes, coefficients } = this.system.space.discretisation;
    const { factors, vertical } = coefficients.conductivity;
    const corners = new Float64Array(this.shape.count);
    for (let cell = 0; cell < this.wet.length; cell++) {
      this.wet[cell] = state.saturation.mean(state.gather(nodes.cells, cellCorner(cell), corners));
      const whenDry = this.dryConductivity / this.means[fitted.cellRock[cell]];
      factors![cell] = Math.max(Math.max(this.wet[cell], LEAST_SHARE) * coefficients.factorIn(cell), whenDry);
      if (vertical) vertical[cell] = this.wet[cell] < 1 ? this.verticalPart(cell, corners) : 0;
    }
  }

  /** Gives the vertical conductivity that the cell's dry part adds. */
  private verticalPart(cell: number, pressures: Float64Array): number {
    const { shape, dryKv } = this;
    const { fitted, nodes, coefficients } = this.system.space.discretisation;
    const Kv = this.verticals[fitted.cellRock[cell]] * coefficients.factorIn(cell);
    const cap = Kv < this.tight ? Kv : Infinity;
    const wet = this.wet[cell];
    if (dryKv[cell] === Kv && cap === Infinity) return (1 - wet) * Kv;
    shape.moveTo(nodes.points, nodes.cells, cellCorner(cell));
    const [x, y, z] = shape.gradientOf(pressures);
    const downward = 1 + (shape.count === 3 ? y : z);
    const sideways = shape.count === 3 ? Math.abs(x) : Math.sqrt(x * x + y * y);
    if (wet === 0 && downward > Math.max(FALLING.most, FALLING.steeper * sideways))
      dryKv[cell] = Math.min(Kv, (dryKv[cell] * downward) / FALLING.aim);
    return (1 - wet) * (downward > 0 ? Math.min(dryKv[cell], cap / downward) : dryKv[cell]);
  }

  /** Leaves the coefficients that particles and the equilibration read. */
  finish(): void {
    const { model, nodes, coefficients } = this.system.space.discretisation;
    const { conductivity, porosity } = coefficients;
    for (let cell = 0; cell < porosity.length; cell++) porosity[cell] *= Math.max(this.wet[cell], DRY_PORES);
    if (model.aquifer !== 'freeSurface') return;
    // The nodes pass water from wet cells into dry ones, but a flux through faces could not enter a dry cell by an upright face.
    // So the equilibration takes all the cells that touch wet rock, or a fracture, to be wet.
    const { count } = this.shape;
    const touches = new Uint8Array(nodes.count);
    for (let cell = 0; cell < porosity.length; cell++)
      for (let k = 0; k < count && this.wet[cell] > 0; k++) touches[nodes.cells[cellCorner(cell, k)]] = 1;
    for (const wall of nodes.walls) for (const node of wall) if (node >= 0) touches[node] = 1;
    const factors = conductivity.factors!.slice();
    for (let cell = 0; cell < porosity.length; cell++)
      for (let k = 0; k < count; k++)
        if (touches[nodes.cells[cellCorner(cell, k)]]) factors[cell] = coefficients.factorIn(cell);
    coefficients.correcting = { ...conductivity, factors };
  }
}
