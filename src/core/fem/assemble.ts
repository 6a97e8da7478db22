// The model of Martin, Jaffre and Roberts (2005), on any space. With p1, p2 on the walls and p in the fracture,
//   a(h, h) = (K grad h, grad h) + (T grad p, grad p) + across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2.
import { type Tensor, UNIT_TENSOR } from '../../geometry/tensor';
import { mean, type Vec3, vectorAt } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Formula } from '../../scenario/expression';
import { Circuit, FREE } from '../linear/circuit';
import { ridgeWidth } from '../mesh/ridges';
import { atFacet, facetOf } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { impose } from './conditions';
import { isJumpOnly, isMerged, isPlainDarcy, type Material } from './material';
import { type Block, type FractureBlock, type Space, spread } from './space';
import { type Intake, wellIntakes } from './wells';

/** From this many unknowns on, memory matters more than time. */
export const LARGE = 300_000;

export interface System {
  space: Space;
  circuit: Circuit;
  /** The circuit's pair on each edge of each cell, six slots a cell, if it was asked for. */
  cellPairs: Int32Array | null;
  intakes: Intake[];
  /** The water that each cell's and facet's own source gives. */
  cellSupply: Float64Array;
  facetSupply: Float64Array;
  /** The water that an inflow boundary gives through each open face, and through each mouth (by half-ridge). */
  faceInflow: Float64Array;
  mouthInflow: Map<number, number>;
  /** For the facets whose flow is not simply -T grad p. They are left out of the circuit until a law is applied. */
  laws: Map<number, LinearLaw>;
}

/** q = offset - tensor grad p */
export interface LinearLaw {
  tensor: Tensor;
  offset: Vec3;
}

/** Adds (K grad h, grad h) on the element in hand. With `pairs`, notes there the circuit's pair for each of the element's. */
export function addConductances(
  circuit: Circuit,
  block: Block,
  K: Tensor,
  factor = 1,
  pairs?: Int32Array | null,
): void {
  const { nodes } = block;
  const conductances = block.conductances(K, factor);
  for (let i = 1, local = 0; i < nodes.length; i++) {
    for (let j = 0; j < i; j++, local++) {
      const pair = circuit.connect(nodes[j], nodes[i], conductances[local]);
      if (pairs) pairs[6 * block.parts[0] + local] = pair;
    }
  }
}

/** Returns all the water that was added. */
function addLoads(circuit: Circuit, nodes: ArrayLike<number>, loads: ArrayLike<number>, factor = 1): number {
  let total = 0;
  for (let k = 0; k < nodes.length; k++) {
    circuit.load[nodes[k]] += factor * loads[k];
    total += factor * loads[k];
  }
  return total;
}

function addSource(circuit: Circuit, block: Block, source: Formula, supply: Float64Array): void {
  const { parts } = block;
  const water = addLoads(circuit, block.nodes, block.loads(source));
  for (let k = 0; k < parts.length; k++) supply[parts[k]] = water / parts.length;
}

function addRock({ space: { rock: block, discretisation }, circuit, cellPairs, cellSupply }: System): void {
  const rocks = rocksOf(discretisation.model);
  const { cellRock } = discretisation.fitted;
  for (let element = 0; element < block.count; element++) {
    block.select(element);
    const { conductivity, source } = rocks[cellRock[block.parts[0]]];
    addConductances(circuit, block, conductivity, 1, cellPairs);
    if (source) addSource(circuit, block, source, cellSupply);
  }
}

/** across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2, multiplied out for the layers p1, p2 and p. */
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

function addFractures({ space: { fractures: block, discretisation }, circuit, facetSupply }: System): void {
  const { fractures, nodes } = discretisation;
  for (let element = 0; element < block.count; element++) {
    block.select(element);
    const material = fractures.materials[block.parts[0]];
    if (!isJumpOnly(material)) {
      addConductances(circuit, block, UNIT_TENSOR, isPlainDarcy(material) ? material.transmissivity : 0);
      if (material.source) addSource(circuit, block, material.source, facetSupply);
    }
    if (!isMerged(material)) addWallTerms(circuit, block, material);
  }
  for (const { from, to, conductance } of nodes.links)
    circuit.connect(nodes.facets[from], nodes.facets[to], conductance);
}

function addBoundaries({ space, circuit, faceInflow, mouthInflow }: System): void {
  const { model, fitted, fractures, nodes } = space.discretisation;
  const { dimension, boundaries } = model;
  const placeOf = (corners: number[]) => mean(corners.map((corner) => vectorAt(nodes.points, corner)));
  const fix = (corners: number[], boundary: number, head: Formula): void => {
    for (const node of space.nodesOn(corners)) circuit.fix(node, boundary, head(...placeOf(space.endsOf(node))));
  };
  for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
    impose(boundaries[boundary], {
      fixHead: (head) => fix(atFacet(nodes.openFaces, index, dimension), boundary, head),
      addInflow(inflow) {
        space.openFaces.select(index);
        faceInflow[index] = addLoads(circuit, space.openFaces.nodes, space.openFaces.loads(inflow));
      },
    });
  }
  const { ridges, materials } = fractures;
  for (const [half, boundary] of fractures.mouths) {
    const material = materials[facetOf(half)];
    const layers = (isJumpOnly(material) ? nodes.walls : [nodes.facets]).map((layer) =>
      ridges.cornersOf(half).map((corner) => layer[corner]),
    );
    impose(boundaries[boundary], {
      fixHead(head) {
        if (!isJumpOnly(material)) fix(layers[0], boundary, head);
      },
      addInflow(inflow) {
        const water = inflow(...placeOf(layers[0])) * material.aperture * ridgeWidth(fractures, ridges.ofHalf[half]);
        for (const layer of layers)
          addLoads(circuit, space.nodesOn(layer), space.meanValues(layer.length), water / layers.length);
        mouthInflow.set(half, water);
      },
    });
  }
  if (space.rock.count > 0 && circuit.fixedBy.every((boundary) => boundary === FREE)) {
    refuse('boundaries', 'no fixed head anywhere: every head boundary misses its side or is covered by a later entry');
  }
}

export function assemble(
  space: Space,
  { notesPairs = false, intakes = wellIntakes(space.discretisation) } = {},
): System {
  const { fitted, fractures } = space.discretisation;
  const system: System = {
    space,
    circuit: new Circuit(space.size, space.pairsPerNode * space.size),
    cellPairs: notesPairs && space.size < LARGE ? new Int32Array(6 * fitted.mesh.cellCount) : null,
    intakes,
    cellSupply: new Float64Array(fitted.mesh.cellCount),
    facetSupply: new Float64Array(fractures.count),
    faceInflow: new Float64Array(fitted.openFaces.length),
    mouthInflow: new Map(),
    laws: new Map(),
  };
  for (const intake of system.intakes) {
    const { nodes, weights } = spread(space, intake);
    addLoads(system.circuit, nodes, weights, intake.rate);
  }
  addRock(system);
  addFractures(system);
  addBoundaries(system);
  return system;
}

/** The water that sources and wells together give each cell and facet. */
export function suppliesOf({ cellSupply, facetSupply, intakes }: System): {
  cells: Float64Array;
  facets: Float64Array;
} {
  const [cells, facets] = [cellSupply.slice(), facetSupply.slice()];
  for (const { cell, facet, rate } of intakes) {
    if (facet >= 0) facets[facet] += rate;
    else cells[cell] += rate;
  }
  return { cells, facets };
}
