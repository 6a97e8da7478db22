// Warns where a model has left the assumptions that its equations rest on. The bounds say nothing of that.
import { add, norm, vectorAt } from '../../geometry/vector';
import { KINEMATIC_VISCOSITY } from '../../scenario/defaults';
import { jumpsOf } from '../bounds/bracket';
import { headOf } from '../fem/conditions';
import type { FlowGraph } from '../flux/flowGraph';
import { outwardNormal } from '../mesh/fit';
import { faceCorner } from '../mesh/slots';
import type { Model, ModelFracture } from '../model/model';
import type { Assessment } from './assessment';
import type { FractureField } from './solution';
import { nameSome } from './warnings';

/** A fracture's aperture over its length. */
const THICKEST = 0.1;
/** Flow per unit width over viscosity. Between smooth plates, flow turns turbulent at about 1,000. */
const FAR_PAST_LAMINAR = 2000;
/** Flow is fast beside any well or tip, so it must be so over this share of a fracture. */
const LEAST_SHARE = 0.05;

export const NOT_LAMINAR = 'is far from laminar';

const roughly = (value: number): string => String(Number(value.toPrecision(2)));

function thickFractures({ fractures }: Model): string[] {
  const thick = fractures.filter(
    ({ aperture, span, pieces, exchange }) => pieces.length > 0 && exchange === null && aperture > THICKEST * span,
  );
  if (thick.length === 0) return [];
  return [
    `Fracture ${nameSome(thick.map(({ id }) => id))} is not thin: its aperture is over a tenth of its length or of the domain's width. The model gives it no width, so draw it as a zone.`,
  ];
}

function fastFractures({ discretisation, measures, firstFacet }: FlowGraph, { flow }: FractureField): string[] {
  const areas = new Map<ModelFracture, { all: number; fast: number; reynolds: number }>();
  for (const [facet, { fractures, transmissivity }] of discretisation.fractures.materials.entries()) {
    for (const fracture of fractures) {
      if (!fracture.isOpen || fracture.forchheimer > 0) continue;
      const reynolds =
        (norm(vectorAt(flow, facet)) * fracture.along * fracture.aperture) / transmissivity / KINEMATIC_VISCOSITY;
      const area = areas.get(fracture) ?? areas.set(fracture, { all: 0, fast: 0, reynolds: 0 }).get(fracture)!;
      area.all += measures.array[firstFacet + facet];
      if (reynolds < FAR_PAST_LAMINAR) continue;
      area.fast += measures.array[firstFacet + facet];
      area.reynolds += measures.array[firstFacet + facet] * reynolds;
    }
  }
  const fast = [...areas]
    .filter(([, area]) => area.fast > LEAST_SHARE * area.all)
    .sort(([a], [b]) => a.index - b.index);
  if (fast.length === 0) return [];
  const highest = fast.reduce((most, [, area]) => Math.max(most, area.reynolds / area.fast), 0);
  return [
    `The flow in fracture ${nameSome(fast.map(([{ id }]) => id))} ${NOT_LAMINAR} (Reynolds number ${highest < 1e6 ? roughly(highest) : highest.toExponential(0)}), so the cubic law overstates it. Give it a Forchheimer coefficient.`,
  ];
}

/** Where the top of a section is not itself held at a head, as under a lake. */
function floodedGround({ outcome: { discretisation }, head }: Assessment): string[] {
  const { model, fitted, nodes } = discretisation;
  if (!model.isSection) return [];
  const boundaryOn = new Map(
    fitted.openFaces.map((face, index) => [face, model.boundaries[fitted.openFaceBoundary[index]]]),
  );
  const worst = { height: 0.01 * model.size[1], x: 0, part: '' };
  for (const [index, face] of fitted.outerFaces.entries()) {
    const boundary = boundaryOn.get(face);
    if ((boundary && headOf(boundary)) || outwardNormal(fitted.mesh, face)[1] < 0.2) continue;
    for (const node of [0, 1].map((k) => nodes.cells[faceCorner(face, k)])) {
      const [x, y] = add(model.origin, vectorAt(nodes.points, node));
      const part = boundary ? `boundary "${boundary.id}"` : `side ${model.sides[fitted.outerFaceSide[index]].name}`;
      if (head[node] - y > worst.height) Object.assign(worst, { height: head[node] - y, x, part });
    }
  }
  if (!worst.part) return [];
  return [
    `The head is above the ground on ${worst.part}, by up to ${roughly(worst.height)} m at x = ${Number(worst.x.toPrecision(6))}. Unless the rock is confined there, water would come out as springs: lay a spring (a drain) there.`,
  ];
}

export function assumptionWarnings(assessment: Assessment, field: FractureField): string[] {
  const { graph, own, data } = assessment.bracket;
  const { model } = graph.discretisation;
  const [jump] = jumpsOf(own.system);
  const meeting = jump?.boundaries.map((boundary) => `"${model.boundaries[boundary].id}"`).join(' and ');
  return [
    ...(data?.unresolved ?? []).map(
      (part) =>
        `The expression for ${part} is not resolved: it has features narrower than the mesh, so the answer misses some of it. Raise mesh.unknowns, or use the fitted method.`,
    ),
    ...(jump
      ? [
          `Boundaries ${meeting} touch at different heads, so the flow between them grows without limit as the mesh is refined. Leave a gap between them.`,
        ]
      : []),
    ...thickFractures(model),
    ...fastFractures(graph, field),
    ...floodedGround(assessment),
  ];
}
