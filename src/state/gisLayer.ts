// Adds the shapes of a GIS layer to the open map, each kind in the role that the user has chosen for it.
import { buildDomain } from '../core/model/regions';
import { boundsOf } from '../geometry/piece';
import { polygonArea } from '../geometry/polygon';
import { subtract, toVec3 } from '../geometry/vector';
import { listing } from '../io/import/reading';
import type { Placed, Shape } from '../io/site/gisLayer';
import { shapeFault } from '../scenario/checks';
import { isUpright, meanConductivity, regionBounds } from '../scenario/defaults';
import { freshId, ID_STEMS } from '../scenario/parse';
import { newBoreholeRadius, roughly } from '../scenario/pose';
import type { Collections, Point, Scenario } from '../scenario/schema';
import { beginGesture, currentScenario, edit, type Kind, openInPresentUnits, type ValidationError } from './document';
import { setDomain } from './domain';
import { namesakesOf, newFill, underStress } from './items';
import { notify } from './page';
import { mapOver, riverAlong } from './site';

export interface Roles {
  polygon: 'outline' | 'zones' | 'none';
  line: 'cracks' | 'barriers' | 'rivers' | 'drains' | 'none';
  point: 'wells' | 'probes' | 'none';
}

/** A new map reaches this share of the layer's size beyond it, and a lone point gets a map this many metres wide. */
const MARGIN = { share: 0.15, ofPoint: 1000 };

const boundsOfShapes = (shapes: Shape[]) => boundsOf(shapes.flatMap(({ points }) => points));

/** Tells whether the open model is a map that some of the layer lies on. */
export function liesOn({ domain, georeference }: Scenario, { shapes, georeference: ofLayer }: Placed): boolean {
  // Such a layer is centred on 0, which says nothing of where it is in a model that came from no map.
  if (ofLayer?.about && !georeference) return false;
  const [own, other] = [regionBounds(domain), boundsOfShapes(shapes)];
  return (
    !isUpright(domain) && [0, 1].every((axis) => own.min[axis] <= other.max[axis] && other.min[axis] <= own.max[axis])
  );
}

/** Gives the lists with the new items, whose names are kept where they are free. */
function withItems(scenario: Scenario, shapes: Shape[], roles: Roles): Partial<Collections> {
  const lists: { [K in Kind]?: object[] } = {};
  const taken = new Map<Kind, Set<string>>();
  const add = (kind: Kind, name: string | undefined, fields: object): void => {
    const [group] = namesakesOf(kind);
    const ids = taken.get(group) ?? new Set(namesakesOf(kind).flatMap((own) => scenario[own].map(({ id }) => id)));
    const id =
      name && !ids.has(name) ? name : freshId(name ? `${name} ` : ID_STEMS[kind], ids, name ? 2 : ids.size + 1);
    taken.set(group, ids.add(id));
    (lists[kind] ??= [...scenario[kind]]).push({ id, ...fields });
  };
  const radius = newBoreholeRadius(scenario.domain);
  const conductivity = roughly(meanConductivity(scenario.matrix.conductivity));
  for (const { kind, name, points, fill } of shapes) {
    const role = roles[kind];
    if (role === 'zones') add(role, name, { region: { shape: 'polygon', points }, conductivity });
    else if (role === 'wells') add(role, name, { at: points[0], radius, rate: 0 });
    else if (role === 'probes') add(role, name, { points });
    else if (role === 'cracks') add('fractures', name, underStress({ points, ...(fill ?? newFill('crack')) }));
    else if (role === 'barriers') add('fractures', name, { points, ...newFill('barrier') });
    else if (role === 'rivers' || role === 'drains')
      add('rivers', name, { ...riverAlong(points, scenario), ...(role === 'drains' && { drain: true }) });
  }
  return lists as Partial<Collections>;
}

function addShapes({ shapes, georeference }: Placed, roles: Roles): ValidationError {
  const polygons = shapes.filter(({ kind }) => kind === 'polygon' && roles.polygon !== 'none');
  const areaOf = ({ points }: Shape) => polygonArea(points.map((point) => subtract(toVec3(point), toVec3(points[0]))));
  const outline = roles.polygon === 'outline' ? polygons.toSorted((a, b) => areaOf(b) - areaOf(a))[0] : undefined;
  const error = outline && setDomain({ shape: 'polygon', points: outline.points });
  if (error) return error;
  const domain = buildDomain(currentScenario().domain, 64);
  const isInside = (point: Point) => domain.contains(subtract(toVec3(point), domain.origin));
  const outside = shapes.filter(
    ({ kind, points }) => kind === 'point' && roles.point !== 'none' && !isInside(points[0]),
  );
  const faulty = polygons.filter((own) => own !== outline && shapeFault(own.points));
  const left = new Set([...outside, ...faulty, outline]);
  // The polygons beside an outline become zones.
  const others = { ...roles, polygon: roles.polygon === 'none' ? 'none' : 'zones' } as const;
  const kept = shapes.filter((shape) => !left.has(shape));
  const refusal = edit({ ...withItems(currentScenario(), kept, others), ...(georeference && { georeference }) });
  const named = (own: Shape[]) => own.map(({ name, place }) => name ?? place);
  const remarks = [
    ...listing('Left out, as outside the model', named(outside), 5),
    ...listing('Left out, as they cross themselves or have too many corners', named(faulty), 5),
  ];
  if (!refusal && remarks.length > 0) notify(remarks.join('\n'));
  return refusal;
}

/** It is one edit, and is made whole or not at all. */
export function addGisLayer(layer: Placed, roles: Roles): ValidationError {
  const endGesture = beginGesture(false);
  const error = addShapes(layer, roles);
  endGesture(!error);
  return error;
}

export function openGisLayer(layer: Placed, roles: Roles, title: string): ValidationError {
  const { min, max } = boundsOfShapes(layer.shapes);
  const margin = MARGIN.share * Math.max(max[0] - min[0], max[1] - min[1]) || MARGIN.ofPoint / 2;
  const step = 10 ** Math.floor(Math.log10(margin));
  const [low, high] = [min.map((x) => Math.floor((x - margin) / step)), max.map((x) => Math.ceil((x + margin) / step))];
  const rounded = (steps: number[]) => steps.map((count) => Number((count * step).toPrecision(12)));
  openInPresentUnits({ ...mapOver({ min: rounded(low), max: rounded(high) }), title });
  return addGisLayer(layer, roles);
}
