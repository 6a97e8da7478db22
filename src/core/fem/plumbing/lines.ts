// Lays the boreholes and the pipes into the plumbing, and gives them their rates, levels and outlets.
import type { Vec3 } from '../../../geometry/vector';
import { meetingsOf } from '../../model/meetings';
import { impose } from '../conditions';
import type { Discretisation } from '../discretisation';
import { NEGLIGIBLE } from '../material';
import { coupleAtVertex, coupleToSheets } from './fractureStations';
import { LaidLine } from './laidLine';
import { mediaOf } from './media';
import type { Plumbing } from './plumbing';
import { coupleToRock } from './rockStations';

function linkPipe(laid: LaidLine): void {
  const {
    plumbing,
    line,
    discretisation: { model },
  } = laid;
  const law = laid.pipeLaw();
  const stops = laid.stops.sort((a, b) => a.along - b.along);
  plumbing.node(stops[0].node).supply += line.inflow;
  const run = stops.slice(1).map(({ node, along }, k) => {
    const [length, ends] = [along - stops[k].along, [stops[k].node, node]];
    return {
      link: ends[0] === node ? -1 : plumbing.addLink(ends[0], node, law.laminar / length, { pipe: { law, length } }),
      along: stops[k].along,
      ends,
    };
  });
  plumbing.runs.set(laid.index, run);
  for (const joint of line.joints) {
    if (joint.boundary === undefined) continue;
    const [boundary, node, conductance] = [
      joint.boundary,
      laid.jointNode(joint),
      law.laminar / (NEGLIGIBLE * line.distances.at(-1)!),
    ];
    const { point } = plumbing.node(node);
    const openOnto = (head: (...at: Vec3) => number, isDrain = false) =>
      void plumbing.addLink(node, plumbing.addNode(point, { fixedBy: boundary, head: head(...point) }), conductance, {
        isDrain,
      });
    impose(model.boundaries[boundary], {
      fixHead: openOnto,
      addInflow() {},
      joinToHead: (head, _leakance, isDrain) => openOnto(head, isDrain),
      joinToRate: (rate) => void plumbing.addLink(node, rateNode(plumbing, boundary, rate, point), conductance),
    });
  }
}

function driveBorehole({ discretisation: { model }, plumbing, line, stops: [{ node }] }: LaidLine): void {
  const own = plumbing.node(node);
  plumbing.nodeOf.set(line.boundary, node);
  impose(model.boundaries[line.boundary], {
    fixHead() {},
    addInflow() {},
    joinToHead: (head) => void Object.assign(own, { fixedBy: line.boundary, head: head(0, 0, 0) }),
    joinToRate: (rate) => void (own.supply += rate),
  });
}

/** The one node of a boundary with a rate, made when something first reaches it. */
export function rateNode(plumbing: Plumbing, boundary: number, rate: number, point: Vec3): number {
  if (!plumbing.nodeOf.has(boundary)) plumbing.nodeOf.set(boundary, plumbing.addNode(point, { supply: rate }));
  return plumbing.nodeOf.get(boundary)!;
}

export function layLines(discretisation: Discretisation, plumbing: Plumbing): void {
  const { model } = discretisation;
  if (model.lines.length === 0) return;
  const [media, junctionNodes] = [mediaOf(discretisation), new Map<number, number>()];
  for (const [index, line] of model.lines.entries()) {
    const laid = new LaidLine(discretisation, plumbing, media, index, junctionNodes);
    if (line.exchange > 0) {
      const meetings = meetingsOf(line, model);
      const joined = new Set<number>();
      if (media.locator) coupleToRock(laid, media.locator, meetings);
      if (model.dimension === 3) coupleToSheets(laid, meetings);
      else for (const meeting of meetings) coupleAtVertex(laid, meeting, joined);
    }
    if (line.boundary < 0) linkPipe(laid);
    else driveBorehole(laid);
  }
}
