// Warns where a model has left the assumptions that its equations rest on. The bounds say nothing of that.
import { Simplex } from '../../geometry/simplex';
import { add, norm, vectorAt } from '../../geometry/vector';
import { KINEMATIC_VISCOSITY } from '../../scenario/defaults';
import { clause, type Message, message, naming } from '../../scenario/messages';
import { rangeOf } from '../arrays';
import { headOf, runsOff } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import type { System } from '../fem/system';
import { dirichletJumpsOf } from '../fem/terms/boundaries';
import { outwardNormal } from '../mesh/fit';
import { faceCorner, facetCorner } from '../mesh/slots';
import type { Model, ModelFracture } from '../model/model';
import type { Estimate } from './estimate';
import { crackInHoleWarnings } from './crackInHole';
import { atWorst, type Breach, breach, type FlowState } from './flowState';
import { skinWarnings } from './skin';
import type { FractureField } from './solution';
import { suctionWarnings } from './suction';

/** A fracture is thin while its aperture is less than this share of its length. */
const THICKEST = 0.1;
/**
 * A warning needs this Reynolds number, which is the flow per unit width over the kinematic viscosity. Between smooth
 * plates, turbulence sets in at about half of it.
 */
const FAR_PAST_LAMINAR = 2000;
/** Flow is fast beside any well or tip, so a warning needs it to be fast over this share of a fracture. */
const LEAST_SHARE = 0.05;

/** The cubic law, without a Forchheimer term, assumes laminar flow. */
const assumesLaminar = ({ isOpen, forchheimer }: ModelFracture): boolean => isOpen && forchheimer === 0;

function thickFractures({ fractures }: Model): Message[] {
  const thick = fractures.filter(
    ({ aperture, extent, pieces, exchange }) => pieces.length > 0 && exchange === null && aperture > THICKEST * extent,
  );
  return naming('fractures', 'thickFracture', thick);
}

function fastFractures({ fractures: { materials }, nodes, model, coefficients }: Discretisation, state: FlowState) {
  if (!model.fractures.some(assumesLaminar)) return null;
  const flows = state.facetFlows();
  const shape = new Simplex(model.dimension);
  const reynoldsAt = (facet: number, fracture: ModelFracture) => {
    const { along, aperture } = materials[facet].properties[materials[facet].fractures.indexOf(fracture)];
    return (norm(vectorAt(flows, facet)) * along * aperture) / coefficients.transmissivity[facet] / KINEMATIC_VISCOSITY;
  };
  const isFast = (facet: number, fracture: ModelFracture) =>
    assumesLaminar(fracture) && reynoldsAt(facet, fracture) >= FAR_PAST_LAMINAR;
  if (!materials.some(({ fractures }, facet) => fractures.some((fracture) => isFast(facet, fracture)))) return null;
  const areas = new Map<ModelFracture, { all: number; fast: number; reynolds: number }>();
  for (const [facet, { fractures }] of materials.entries()) {
    const measure = shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
    for (const fracture of fractures) {
      const area = areas.get(fracture) ?? areas.set(fracture, { all: 0, fast: 0, reynolds: 0 }).get(fracture)!;
      area.all += measure;
      if (!isFast(facet, fracture)) continue;
      area.fast += measure;
      area.reynolds += measure * reynoldsAt(facet, fracture);
    }
  }
  const fast = [...areas]
    .filter(([, area]) => area.fast > LEAST_SHARE * area.all)
    .sort(([a], [b]) => a.index - b.index);
  if (fast.length === 0) return null;
  const highest = fast.reduce((most, [, area]) => Math.max(most, area.reynolds / area.fast), 0);
  const ids = fast.map(([{ id }]) => id);
  return breach(highest, (when) => message('fractures', 'notLaminar', { ids, when, reynolds: highest }));
}

/** Lists the ends of each face on top of a section, with the head there and its height above the land surface. */
function landSurface({ model, fitted, nodes }: Discretisation, heads: Float64Array) {
  const boundaryOn = new Map(fitted.openFaces.map((face, k) => [face, model.boundaries[fitted.openFaceBoundary[k]]]));
  return [...fitted.outerFaces.entries()]
    .filter(([, face]) => outwardNormal(fitted.mesh, face)[1] >= 0.2)
    .flatMap(([index, face]) =>
      [0, 1].map((k) => {
        const node = nodes.cells[faceCorner(face, k)];
        const [x, y] = add(model.origin, vectorAt(nodes.points, node));
        const side = model.sides[fitted.outerFaceSide[index]];
        return { x, head: heads[node], height: heads[node] - y, boundary: boundaryOn.get(face), side };
      }),
    );
}

/** A head may stand above the land only where it is held there, as under a lake, or between two waters, as under a dam. */
function headAboveLand(discretisation: Discretisation, state: FlowState): Breach | null {
  const { isSection, size, tolerance } = discretisation.model;
  if (!isSection) return null;
  const surface = landSurface(discretisation, state.head());
  const isHeld = ({ boundary }: (typeof surface)[0]) => boundary && headOf(boundary);
  const above = surface.filter(({ height }) => height > 0.01 * size[1]);
  const [first, last] = rangeOf(surface.filter(isHeld).map(({ x }) => x));
  const [, reservoir] = rangeOf(above.filter(isHeld).map(({ head }) => head));
  const flooded = above.filter((point) => {
    const isUnderDam = !point.boundary && point.x >= first && point.x <= last && point.head <= reservoir + tolerance;
    return !isUnderDam && !isHeld(point);
  });
  if (flooded.length === 0) return null;
  const { x, height, boundary, side } = flooded.reduce((worst, point) => (point.height > worst.height ? point : worst));
  const part = boundary ? clause('boundaryNamed', { id: boundary.id }) : clause('sideNamed', { name: side.name });
  const place = Number(x.toPrecision(6));
  const code = boundary && runsOff(boundary) ? 'overflows' : 'aboveGround';
  return breach(height, (when) => message('boundaries', code, { part, when, height, x: place }));
}

export function touchingHeads({ boundaries }: Model, [first, second]: number[], when: Message | false = false) {
  return message('boundaries', 'headsTouch', { first: boundaries[first].id, second: boundaries[second].id, when });
}

/** Each warning is for the worst of the states. `states` must start with the earliest and end with the latest. */
export function flowWarnings(system: System, states: FlowState[]): Message[] {
  const { discretisation } = system.space;
  return [
    ...thickFractures(discretisation.model),
    ...atWorst(states, (state) => fastFractures(discretisation, state)),
    ...atWorst(states, (state) => headAboveLand(discretisation, state)),
    ...(system.waterTable ? [] : suctionWarnings(system, states)),
    ...skinWarnings(system, states),
    ...crackInHoleWarnings(system, states),
  ];
}

export function assumptionWarnings({ bounds, head, inflows }: Estimate, { flow }: FractureField): Message[] {
  const { primal, data } = bounds;
  const { model } = primal.system.space.discretisation;
  const [jump] = dirichletJumpsOf(primal.system);
  const rateOf = (boundary: number) => model.thickness * inflows[boundary];
  return [
    ...(data?.unresolved ?? []).map((part) => message('mesh', 'notResolved', { part, otherwise: clause('useFitted') })),
    ...(jump ? [touchingHeads(model, jump.boundaries)] : []),
    ...flowWarnings(primal.system, [{ head: () => head, facetFlows: () => flow, rateOf }]),
  ];
}
