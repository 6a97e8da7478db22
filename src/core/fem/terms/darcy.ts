// Darcy flow in the rock and along the fractures, in the mixed-dimensional model of Martin, Jaffre and Roberts (2005).
// With the heads p1 and p2 on a fracture's walls and p within it, the bilinear form is
//
//   a(h, h) = (K grad h, grad h) + (T grad p, grad p) + across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2.
import { UNIT_TENSOR } from '../../../geometry/tensor';
import type { Formula } from '../../../scenario/expression';
import { product } from '../../arrays';
import { Circuit } from '../../linear/circuit';
import { hasVariation, type Model, rocksOf } from '../../model/model';
import { scoped } from '../../workspace';
import type { Discretisation } from '../discretisation';
import { elementsOf } from '../elements';
import { isJumpOnly, isMerged, isPlainDarcy, type Material, perFacet } from '../material';
import type { Block, FractureBlock } from '../space';
import { addConductances, addLoads, type System } from '../system';
import type { Term } from './term';

function addSource(circuit: Circuit, block: Block, source: Formula, supply: Float64Array): void {
  const { parts } = block;
  const water = addLoads(circuit, block.nodes, block.loads(source));
  for (let k = 0; k < parts.length; k++) supply[parts[k]] = water / parts.length;
}

/** A facet with inertia or a body force counts as 0 here, as terms/inertia.ts adds its conductances. */
const darcyTransmissivities = ({ coefficients, fractures }: Discretisation): Float64Array =>
  product(
    coefficients.transmissivity,
    perFacet(fractures.materials, (material) => Number(isPlainDarcy(material))),
  );

/** A kernel adds the conductances of linear elements, a whole block at a time. Other spaces go element by element. */
function connectLinear({ space: { discretisation }, circuit }: System): void {
  const { cells, facets } = elementsOf(discretisation, darcyTransmissivities(discretisation));
  cells.connect(circuit);
  facets.connect(circuit);
}

function addRock({ space: { rock: block, discretisation, isFirstOrder }, circuit, cellSupply }: System): void {
  const rocks = rocksOf(discretisation.model);
  const { cellRock } = discretisation.fitted;
  if (isFirstOrder && rocks.every(({ source }) => !source)) return;
  for (let element = 0; element < block.count; element++) {
    block.select(element);
    const cell = block.parts[0];
    const { source } = rocks[cellRock[cell]];
    if (!isFirstOrder) addConductances(circuit, block, discretisation.coefficients.conductivityIn(cell));
    if (source) addSource(circuit, block, source, cellSupply);
  }
}

/** Adds across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2, multiplied out for the layers 0 (p1), 1 (p2) and 2 (p). */
function addWallTerms(circuit: Circuit, { layers, mass, measure: area }: FractureBlock, material: Material): void {
  const exchange = material.hasOwnHead ? material.exchange : 0;
  for (let l = 0; l < (material.hasOwnHead ? 3 : 2); l++) {
    for (let m = 0; m <= l; m++) {
      const entry =
        l === 2 ? (m === 2 ? exchange : -exchange / 2) : exchange / 4 + (l === m ? material.across : -material.across);
      for (let i = 0; i < mass.length; i++) {
        for (let j = 0; j < (l === m ? i : mass.length); j++) {
          if (mass[i][j] !== 0) circuit.connect(layers[l][i], layers[m][j], -entry * mass[i][j] * area);
        }
      }
    }
  }
}

function addFractures({ space, circuit, facetSupply }: System, withSources = true): void {
  const { fractures: block, discretisation, isFirstOrder } = space;
  const { fractures, nodes } = discretisation;
  const transmissivities = isFirstOrder ? null : darcyTransmissivities(discretisation);
  for (let element = 0; element < block.count; element++) {
    if (isFirstOrder && isMerged(fractures.materials[element]) && !fractures.materials[element].source) continue;
    block.select(element);
    const material = fractures.materials[block.parts[0]];
    if (!isJumpOnly(material)) {
      if (transmissivities) addConductances(circuit, block, UNIT_TENSOR, transmissivities[block.parts[0]]);
      if (material.source && withSources) addSource(circuit, block, material.source, facetSupply);
    }
    if (!isMerged(material)) addWallTerms(circuit, block, material);
  }
  for (const { from, to, conductance } of nodes.links)
    circuit.connect(nodes.facets[from], nodes.facets[to], conductance);
}

/** Assembles the conductances of linear elements anew, after their coefficients have changed. The loads stay as they are. */
export function reconnect(system: System): void {
  system.circuit.conductance.fill(0);
  scoped(() => connectLinear(system));
  addFractures(system, false);
  system.plumbing.apply(system.circuit);
}

/** The mesh holds a source exactly only if that is constant in each rock and fracture. */
export const hasConstantSources = (model: Model): boolean =>
  ![...rocksOf(model), ...model.fractures].some(({ source }) => source?.over);

export const darcy: Term = {
  assemble(system) {
    if (system.space.isFirstOrder && !system.skipsConductances) scoped(() => connectLinear(system));
    addRock(system);
    addFractures(system);
  },
  keepsGuarantee: ({
    space: {
      discretisation: { model },
    },
  }) => hasConstantSources(model) && !hasVariation(model),
};
