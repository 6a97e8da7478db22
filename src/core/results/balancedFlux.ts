// The gradients of linear elements do not balance cell by cell, so particles would be lost in them. Their flows
// through the faces are taken as a first guess and then balanced.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward } from '../../geometry/tensor';
import { dot, normalize, vectorAt } from '../../geometry/vector';
import { suppliesOf, type System } from '../fem/assemble';
import { fixesHead } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { headDrop, type Heads } from '../linear/circuitSolver';
import { CELL_SLOTS, cellCorner, cellOf, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { FlowBalance } from './flowGraph';
import type { Budget } from './ledger';
import type { FractureField, RockField, Solution } from './solution';
import { type Flux, transportField, type TransportField } from './transportField';

type Guess = [flow: number, resistance: number];

class TransportBuilder {
  private readonly cellCount: number;
  private readonly balance: FlowBalance;
  private readonly flux: Flux;
  /** From each face and half-ridge to the middle of its cell or facet. */
  private readonly faceResistance: Float64Array;
  private readonly ridgeResistance: Float64Array;
  private readonly facetArea: Float64Array;
  /** The balance's link out of each face, half-ridge and outer wall, or -1. */
  private readonly faceLink: Int32Array;
  private readonly ridgeLink: Int32Array;
  private readonly outerLink = new Map<number, number>();
  private readonly armLink: number[] = [];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly system: System,
    private readonly heads: Heads,
    headInflows: (number | null)[],
  ) {
    const { fitted, fractures } = discretisation;
    const cells = (this.cellCount = fitted.mesh.cellCount);
    const facets = fractures.count;
    this.balance = new FlowBalance(cells + facets + fractures.junctions.count, headInflows);
    this.faceResistance = new Float64Array(CELL_SLOTS * cells);
    this.ridgeResistance = new Float64Array(FACET_SLOTS * facets);
    this.facetArea = new Float64Array(facets);
    this.faceLink = new Int32Array(CELL_SLOTS * cells).fill(-1);
    this.ridgeLink = new Int32Array(FACET_SLOTS * facets).fill(-1);
    this.flux = {
      face: this.faceResistance.slice(),
      half: this.ridgeResistance.slice(),
      outerWall: new Float64Array(facets),
      arm: [],
    };
  }

  private facetNode(facet: number): number {
    return this.cellCount + facet;
  }

  private junctionNode(junction: number): number {
    return this.cellCount + this.discretisation.fractures.count + junction;
  }

  measure(rock: RockField, along: FractureField): void {
    const { model, fitted, fractures } = this.discretisation;
    const { dimension } = model;
    const rocks = rocksOf(model);
    const cell = new Simplex(dimension + 1);
    for (let index = 0; index < this.cellCount; index++) {
      const { conductivity } = rocks[fitted.cellRock[index]];
      cell.moveTo(rock.points, rock.cells, cellCorner(index));
      const flux = vectorAt(rock.flux, index);
      for (let slot = 0; slot <= dimension; slot++) {
        const inward = vectorAt(cell.gradients, slot);
        this.flux.face[cellCorner(index, slot)] = -dimension * cell.measure * dot(flux, inward);
        const across = conductivityToward(conductivity, normalize(inward));
        this.faceResistance[cellCorner(index, slot)] =
          1 / (across * dimension * (dimension + 1) * cell.measure * dot(inward, inward));
      }
    }
    const facet = new Simplex(dimension);
    for (const [index, material] of fractures.materials.entries()) {
      facet.moveTo(fitted.mesh.points, fractures.vertices, facetCorner(index));
      this.facetArea[index] = facet.measure;
      for (let slot = 0; slot < dimension; slot++) {
        const inward = vectorAt(facet.gradients, slot);
        const scaled = (dimension - 1) * facet.measure;
        this.flux.half[facetCorner(index, slot)] = -scaled * dot(vectorAt(along.flow, index), inward);
        this.ridgeResistance[facetCorner(index, slot)] =
          1 / (material.transmissivity * dimension * scaled * dot(inward, inward));
      }
    }
  }

  /** Two guesses at one flow. The side that resists more knows better. */
  private blend(from: number, to: number, [flow, resistance]: Guess, [otherFlow, otherResistance]: Guess): number {
    const total = resistance + otherResistance;
    return this.balance.link(from, to, (flow * resistance + otherFlow * otherResistance) / total, 1 / total);
  }

  /** The flow from a wall into its facet, by the wall law, and that wall's resistance. */
  private throughWall(facet: number, wall: number): Guess {
    const { fractures, nodes, model } = this.discretisation;
    const material = fractures.materials[facet];
    const [own, other] = [nodes.walls[wall], nodes.walls[1 - wall]];
    let flow = 0;
    for (
      let corner = facetCorner(facet);
      corner < facetCorner(facet, model.dimension) && material.splitsWalls;
      corner++
    ) {
      const jump = headDrop(this.heads, own[corner], other[corner]);
      flow += material.across * jump;
      if (material.hasOwnHead)
        flow += (material.exchange / 2) * (headDrop(this.heads, own[corner], nodes.facets[corner]) - jump / 2);
    }
    const area = this.facetArea[facet];
    return [(flow * area) / model.dimension, material.splitsWalls ? 1 / (2 * material.across * area) : 0];
  }

  linkRock(): void {
    const { model, fitted, fractures } = this.discretisation;
    const { balance, faceLink, faceResistance } = this;
    const { face: faceFlow, outerWall } = this.flux;
    for (let face = 0; face < faceFlow.length; face++) {
      const beyond = fitted.neighbours[face];
      const facet = fractures.facetOnFace[face];
      if (facet < 0 && beyond < face) continue;
      const other: Guess =
        facet < 0
          ? [-faceFlow[beyond], faceResistance[beyond]]
          : this.throughWall(facet, fitted.facets[facet] === face ? 0 : 1);
      const to = facet < 0 ? cellOf(beyond) : this.facetNode(facet);
      faceLink[face] = this.blend(cellOf(face), to, [faceFlow[face], faceResistance[face]], other);
    }
    const guesses = faceFlow.slice();
    faceFlow.fill(0);
    for (const [index, face] of fitted.openFaces.entries()) {
      const facet = fractures.facetOnFace[face];
      const outside = balance.boundaryNode(fitted.openFaceBoundary[index]);
      if (!fixesHead(model.boundaries[fitted.openFaceBoundary[index]])) {
        if (facet >= 0) balance.supply(this.facetNode(facet), -(outerWall[facet] = -this.system.faceInflow[index]));
        else balance.supply(cellOf(face), -(faceFlow[face] = -this.system.faceInflow[index]));
      } else if (facet < 0) {
        faceLink[face] = balance.link(cellOf(face), outside, guesses[face], 1 / faceResistance[face]);
      } else {
        const [flow, resistance] = this.throughWall(facet, 1);
        const least = Math.min(faceResistance[face], this.ridgeResistance[facetCorner(facet)]);
        this.outerLink.set(
          facet,
          this.blend(this.facetNode(facet), outside, [guesses[face], least], [-flow, resistance]),
        );
      }
    }
  }

  linkJunctions(): void {
    const { model, fractures } = this.discretisation;
    const { balance, ridgeResistance, flux } = this;
    const { ofHalf, arms, count } = fractures.junctions;
    const [arriving, conductance] = [new Float64Array(count), new Float64Array(count)];
    for (const [half, junction] of ofHalf.entries()) {
      if (junction < 0) continue;
      this.ridgeLink[half] = balance.link(
        this.facetNode(facetOf(half)),
        this.junctionNode(junction),
        flux.half[half],
        1 / ridgeResistance[half],
      );
      arriving[junction] += flux.half[half];
      conductance[junction] += 1 / ridgeResistance[half];
    }
    const open = new Map<number, number>();
    for (const [half, boundary] of fractures.mouths) {
      if (ofHalf[half] < 0) continue;
      balance.supply(this.junctionNode(ofHalf[half]), this.system.mouthInflow.get(half) ?? 0);
      open.set(ofHalf[half], Math.max(boundary, open.get(ofHalf[half]) ?? -1));
    }
    for (const [junction, boundary] of open) {
      if (fixesHead(model.boundaries[boundary]))
        balance.link(
          balance.boundaryNode(boundary),
          this.junctionNode(junction),
          -arriving[junction],
          100 * conductance[junction],
        );
    }
    for (const arm of arms)
      this.armLink.push(balance.link(this.junctionNode(arm.junction), this.junctionNode(arm.hub), 0, arm.conductance));
  }

  finish(): Flux {
    const { flux, balance, faceLink } = this;
    const {
      fitted: { neighbours },
      fractures,
    } = this.discretisation;
    const { cells, facets } = suppliesOf(this.system);
    for (const [cell, water] of cells.entries()) balance.supply(cell, water);
    for (const [facet, water] of facets.entries()) balance.supply(this.facetNode(facet), water);
    const flows = balance.solve();
    for (let face = 0; face < faceLink.length; face++) {
      if (faceLink[face] < 0) continue;
      flux.face[face] = flows[faceLink[face]];
      if (neighbours[face] >= 0 && fractures.facetOnFace[face] < 0) flux.face[neighbours[face]] = -flux.face[face];
    }
    for (const [facet, link] of this.outerLink) flux.outerWall[facet] = flows[link];
    for (const [half, link] of this.ridgeLink.entries()) flux.half[half] = flows[link] ?? 0;
    return { ...flux, arm: this.armLink.map((link) => flows[link]) };
  }
}

export function buildTransport(
  discretisation: Discretisation,
  system: System,
  heads: Heads,
  { rock, fractures }: Pick<Solution, 'rock' | 'fractures'>,
  budget: Budget,
): TransportField {
  const headInflows = discretisation.model.boundaries.map((boundary) => {
    const { meanHead, inflow } = budget.boundaries[boundary.id];
    return fixesHead(boundary) && meanHead !== null ? inflow : null;
  });
  const builder = new TransportBuilder(discretisation, system, heads, headInflows);
  builder.measure(rock, fractures);
  builder.linkRock();
  builder.linkJunctions();
  return transportField(system, builder.finish());
}
