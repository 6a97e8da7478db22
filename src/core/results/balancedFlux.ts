// The gradients of linear elements do not balance cell by cell, so particles would be lost in them. Their flows
// through the faces are taken as a first guess and then balanced.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward } from '../../geometry/tensor';
import { dot, normalize, vectorAt } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import { fixesHead } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { ridgeWidth } from '../fem/fractureMesh';
import { junctionConductance } from '../fem/junctions';
import { isJumpOnly } from '../fem/material';
import { headDrop, type Heads } from '../linear/circuitSolver';
import { CELL_SLOTS, cellCorner, cellOf, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { FlowBalance } from './flowGraph';
import type { Budget } from './ledger';
import type { FractureField, RockField, Solution } from './solution';
import {
  type Entry,
  fileRoutes,
  junctionCode,
  OUTSIDE,
  type Route,
  type Routing,
  shareAmong,
  type TransportField,
} from './transportField';

class TransportBuilder {
  private readonly cellCount: number;
  private readonly balance: FlowBalance;
  private readonly field: Omit<TransportField, keyof Routing>;
  /** From each face and side to the middle of its cell or facet. */
  private readonly faceResistance: Float64Array;
  private readonly ridgeResistance: Float64Array;
  private readonly facetArea: Float64Array;
  /** The balance's link out of each face, side and outer wall, or -1. */
  private readonly faceLink: Int32Array;
  private readonly ridgeLink: Int32Array;
  private readonly outerLink = new Map<number, number>();
  private readonly hubLinks: { junction: number; hub: number; link: number }[] = [];
  /** The water that enters each junction from outside: fixed, or by a link. */
  private readonly mouths = new Map<number, { given: number; link: number }>();
  private readonly junctionHalves: number[][] = [];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly system: System,
    private readonly heads: Heads,
    headInflows: (number | null)[],
  ) {
    const { fitted, fractures } = discretisation;
    const cells = (this.cellCount = fitted.mesh.cellCount);
    const facets = fractures.count;
    this.balance = new FlowBalance(cells + facets + this.findJunctions(), headInflows);
    this.faceResistance = new Float64Array(CELL_SLOTS * cells);
    this.ridgeResistance = new Float64Array(FACET_SLOTS * facets);
    this.facetArea = new Float64Array(facets);
    this.faceLink = new Int32Array(CELL_SLOTS * cells).fill(-1);
    this.ridgeLink = new Int32Array(FACET_SLOTS * facets).fill(-1);
    this.field = {
      faceFlow: new Float64Array(CELL_SLOTS * cells),
      cellSink: system.cellSupply.map((water) => -water),
      cellPores: new Float64Array(cells),
      facetOnFace: fractures.facetOnFace,
      wallFaces: Int32Array.from(fitted.facets.flatMap((face) => [face, fitted.neighbours[face]])),
      ridgeFlow: new Float64Array(FACET_SLOTS * facets),
      ridgeTarget: new Int32Array(FACET_SLOTS * facets).fill(OUTSIDE),
      facetSink: system.facetSupply.map((water) => -water),
      facetPores: new Float64Array(facets),
    };
  }

  /** The sides on a ridge that share their heads meet at one junction. Several junctions on a ridge get a hub, with no sides. */
  private findJunctions(): number {
    const { fractures, nodes } = this.discretisation;
    const { ridges, materials } = fractures;
    for (let ridge = 0; ridge < ridges.count; ridge++) {
      const nodeAt = (half: number, ends: Int32Array) => nodes.facets[ridges.cornerAt(half, ends[ridge])];
      const groups: number[][] = [];
      for (const half of ridges.halvesAt(ridge)) {
        if (isJumpOnly(materials[facetOf(half)])) continue;
        const { low, high } = ridges.ends;
        const group = groups.find(
          ([first]) => nodeAt(first, low) === nodeAt(half, low) && nodeAt(first, high) === nodeAt(half, high),
        );
        if (group) group.push(half);
        else groups.push([half]);
      }
      if (groups.length > 1) this.junctionHalves.push([]);
      this.junctionHalves.push(...groups);
    }
    return this.junctionHalves.length;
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
      const { conductivity, porosity } = rocks[fitted.cellRock[index]];
      cell.moveTo(rock.points, rock.cells, cellCorner(index));
      this.field.cellPores[index] = porosity * cell.measure;
      const flux = vectorAt(rock.flux, index);
      for (let slot = 0; slot <= dimension; slot++) {
        const inward = vectorAt(cell.gradients, slot);
        this.field.faceFlow[cellCorner(index, slot)] = -dimension * cell.measure * dot(flux, inward);
        const across = conductivityToward(conductivity, normalize(inward));
        this.faceResistance[cellCorner(index, slot)] =
          1 / (across * dimension * (dimension + 1) * cell.measure * dot(inward, inward));
      }
    }
    const facet = new Simplex(dimension);
    for (const [index, material] of fractures.materials.entries()) {
      facet.moveTo(fitted.mesh.points, fractures.vertices, facetCorner(index));
      this.facetArea[index] = facet.measure;
      this.field.facetPores[index] = material.poreVolume * facet.measure;
      for (let slot = 0; slot < dimension; slot++) {
        const inward = vectorAt(facet.gradients, slot);
        const scaled = (dimension - 1) * facet.measure;
        this.field.ridgeFlow[facetCorner(index, slot)] = -scaled * dot(vectorAt(along.flow, index), inward);
        this.ridgeResistance[facetCorner(index, slot)] =
          1 / (material.transmissivity * dimension * scaled * dot(inward, inward));
      }
    }
  }

  /** Two guesses at one flow. The side that resists more knows better. */
  private blend(
    from: number,
    to: number,
    flow: number,
    resistance: number,
    otherFlow: number,
    otherResistance: number,
  ): number {
    const total = resistance + otherResistance;
    return this.balance.link(from, to, (flow * resistance + otherFlow * otherResistance) / total, 1 / total);
  }

  /** The flow from a wall into its facet, by the wall law, and that wall's resistance. */
  private throughWall(facet: number, wall: number): [number, number] {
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
    const { faceFlow, facetSink } = this.field;
    for (let face = 0; face < faceFlow.length; face++) {
      const beyond = fitted.neighbours[face];
      const facet = fractures.facetOnFace[face];
      if (facet >= 0) {
        const [flow, resistance] = this.throughWall(facet, fitted.facets[facet] === face ? 0 : 1);
        faceLink[face] = this.blend(
          cellOf(face),
          this.facetNode(facet),
          faceFlow[face],
          faceResistance[face],
          flow,
          resistance,
        );
      } else if (beyond > face) {
        faceLink[face] = this.blend(
          cellOf(face),
          cellOf(beyond),
          faceFlow[face],
          faceResistance[face],
          -faceFlow[beyond],
          faceResistance[beyond],
        );
      }
    }
    const guesses = faceFlow.slice();
    faceFlow.fill(0);
    for (const [index, face] of fitted.openFaces.entries()) {
      const facet = fractures.facetOnFace[face];
      const outside = balance.boundaryNode(fitted.openFaceBoundary[index]);
      if (!fixesHead(model.boundaries[fitted.openFaceBoundary[index]])) {
        if (facet >= 0) facetSink[facet] -= this.system.faceInflow[index];
        else balance.supply(cellOf(face), -(faceFlow[face] = -this.system.faceInflow[index]));
      } else if (facet < 0) {
        faceLink[face] = balance.link(cellOf(face), outside, guesses[face], 1 / faceResistance[face]);
      } else {
        const [flow, resistance] = this.throughWall(facet, 1);
        const least = Math.min(faceResistance[face], this.ridgeResistance[facetCorner(facet)]);
        this.outerLink.set(facet, this.blend(this.facetNode(facet), outside, guesses[face], least, -flow, resistance));
      }
    }
  }

  linkJunctions(): void {
    const { model, fitted, fractures } = this.discretisation;
    const { balance, ridgeResistance } = this;
    const { ridgeFlow, ridgeTarget } = this.field;
    const branchOn = (half: number) => ({
      material: fractures.materials[facetOf(half)],
      compartments: [-1, -1] as [number, number],
    });
    let hub = { junction: -1, ridge: -1 };
    for (const [junction, halves] of this.junctionHalves.entries()) {
      const node = this.junctionNode(junction);
      if (halves.length === 0) {
        hub = { junction, ridge: fractures.ridges.ofHalf[this.junctionHalves[junction + 1][0]] };
        continue;
      }
      let arriving = 0;
      let conductance = 0;
      for (const half of halves) {
        ridgeTarget[half] = junctionCode(junction);
        this.ridgeLink[half] = balance.link(
          this.facetNode(facetOf(half)),
          node,
          ridgeFlow[half],
          1 / ridgeResistance[half],
        );
        arriving += ridgeFlow[half];
        conductance += 1 / ridgeResistance[half];
      }
      const boundary = Math.max(...halves.map((half) => fractures.mouths.get(half) ?? -1));
      if (boundary >= 0) {
        const given = halves.reduce((total, half) => total + (this.system.mouthInflow.get(half) ?? 0), 0);
        balance.supply(node, given);
        const link = fixesHead(model.boundaries[boundary])
          ? balance.link(balance.boundaryNode(boundary), node, -arriving, 100 * conductance)
          : -1;
        this.mouths.set(junction, { given, link });
      }
      if (hub.ridge !== fractures.ridges.ofHalf[halves[0]]) continue;
      const all = fractures.ridges.halvesAt(hub.ridge).map(branchOn);
      const arms = halves.reduce((total, half) => total + junctionConductance(branchOn(half), all), 0);
      const width = ridgeWidth(fitted, fractures.ridges, hub.ridge);
      this.hubLinks.push({
        junction,
        hub: hub.junction,
        link: balance.link(node, this.junctionNode(hub.junction), 0, arms * width),
      });
    }
  }

  finish(): TransportField {
    const { field, balance, faceLink } = this;
    const { neighbours } = this.discretisation.fitted;
    for (const { cell, facet, rate } of this.system.intakes) {
      if (facet >= 0) field.facetSink[facet] -= rate;
      else field.cellSink[cell] -= rate;
    }
    for (const [cell, sink] of field.cellSink.entries()) balance.supply(cell, -sink);
    for (const [facet, sink] of field.facetSink.entries()) balance.supply(this.facetNode(facet), -sink);
    const flows = balance.solve();
    for (let face = 0; face < faceLink.length; face++) {
      if (faceLink[face] < 0) continue;
      field.faceFlow[face] = flows[faceLink[face]];
      if (neighbours[face] >= 0 && field.facetOnFace[face] < 0)
        field.faceFlow[neighbours[face]] = -field.faceFlow[face];
    }
    for (const [facet, link] of this.outerLink) field.facetSink[facet] += flows[link];
    const routes: Route[] = [];
    for (const [half, link] of this.ridgeLink.entries()) {
      // A tip's flow is zero only to the solver's tolerance, and must not tempt a particle.
      const junction = junctionCode(field.ridgeTarget[half]);
      const isTip =
        link < 0 ||
        (this.discretisation.fractures.ridges.degree(this.discretisation.fractures.ridges.ofHalf[half]) === 1 &&
          !this.mouths.has(junction));
      field.ridgeFlow[half] = isTip ? 0 : flows[link];
      if (!isTip) routes.push({ junction, target: half, flow: -flows[link] });
    }
    for (const { junction, hub, link } of this.hubLinks) {
      routes.push(
        { junction, target: junctionCode(hub), flow: flows[link] },
        { junction: hub, target: junctionCode(junction), flow: -flows[link] },
      );
    }
    const entries: Entry[] = [];
    for (const [junction, { given, link }] of this.mouths) {
      const inflow = link < 0 ? given : given + flows[link];
      routes.push({ junction, target: OUTSIDE, flow: -inflow });
      entries.push(...shareAmong(this.junctionHalves[junction], field.ridgeFlow, inflow));
    }
    return { ...field, ...fileRoutes(routes, this.junctionHalves.length, entries) };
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
  return builder.finish();
}
