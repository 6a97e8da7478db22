// Edits to a map of a real site: a new map round some ground, rivers, isochrones and a picture.
import { addScaled, distance, subtract, toVec3, vectorAt } from '../geometry/vector';
import { blankScenario } from '../scenario/blank';
import { isUpright, meanConductivity } from '../scenario/defaults';
import { domainFrame, pointIn, roughly, tidy } from '../scenario/pose';
import type { Point, River, Scenario } from '../scenario/schema';
import type { Backdrop } from '../scenario/site/backdrop';
import { DAY } from '../scenario/unitSizes';
import { keepWork } from './autosave';
import { currentScenario, edit, setView, useDocument, type ValidationError } from './document';
import { addItem } from './items';
import { useResults } from './results';

/** Protection zones are commonly drawn for these travel times. */
const USUAL_TIMES = [50, 400, 3650].map((days) => days * DAY);

export const useIsMap = (): boolean => useDocument(({ scenario }) => !isUpright(scenario.domain));

/** Gives plain rock over a box, through which water flows from west to east. */
export function mapOver({ min, max }: { min: Point; max: Point }): Scenario {
  const [width, height] = [0, 1].map((axis) => max[axis] - min[axis]);
  // An outcrop is a slice a metre thick, and a site an aquifer.
  const blank = blankScenario('map', [width, height, Math.max(width, height) > 100 ? 10 : 1]);
  return { ...blank, domain: { ...blank.domain, shape: 'box', min, max } };
}

/** Gives the head at the node that is nearest to a point, if the model has been solved. */
function headNear(point: Point): number | undefined {
  const { rock, origin } = useResults.getState().picture ?? {};
  if (!rock || !origin || rock.dimension !== 2) return undefined;
  const local = subtract(toVec3(point), origin);
  let [nearest, least] = [-1, Infinity];
  for (let node = 0; node < rock.head.length; node++) {
    const apart = distance(vectorAt(rock.points, node), local);
    if (apart < least) [nearest, least] = [node, apart];
  }
  return rock.head[nearest];
}

/** A new river stands at the present head at each end, so that it disturbs little. Its bed resists as a twentieth of the model does. */
export function riverAlong(points: Point[], scenario: Scenario, headAt = headNear): Omit<River, 'id'> {
  const { domain, matrix, boundaries } = scenario;
  const held = boundaries.map(({ head }) => head).filter((head) => typeof head === 'number');
  const [first, last] = [points[0], points.at(-1)!].map((point) => headAt(point) ?? held[0] ?? 0);
  const range = Math.max(...held, first) - Math.min(...held, last) || 1;
  const [head, fall] = [first, first - last].map((level) => tidy(level, Math.abs(range), 0.01));
  const transmissivity = meanConductivity(matrix.conductivity) * (domain.thickness ?? 1);
  return {
    points,
    head,
    ...(fall !== 0 && { fall }),
    conductance: roughly((40 * transmissivity) / domainFrame(domain).width),
  };
}

export function addRiver(points?: Point[]): void {
  const scenario = currentScenario();
  const frame = domainFrame(scenario.domain);
  const bends = [
    [0.1, 0.5],
    [0.18, 0],
    [0.12, -0.5],
  ];
  const across = bends.map(([x, y]) =>
    pointIn(frame, addScaled(frame.centre, [x * frame.size[0], y * frame.size[1], 0], 1)),
  );
  addItem('rivers', riverAlong(points ?? across, scenario));
}

/** Adds the next of the usual times, or else twice the longest. */
export function addIsochrone(of: string): ValidationError {
  const { isochrones = [] } = currentScenario();
  const longest = Math.max(0, ...isochrones.filter((own) => own.of === of).map(({ time }) => time));
  return edit({ isochrones: [...isochrones, { of, time: USUAL_TIMES.find((time) => time > longest) ?? 2 * longest }] });
}

export function removeIsochrones(isGone: (of: string, index: number) => boolean): ValidationError {
  const kept = currentScenario().isochrones?.filter(({ of }, index) => !isGone(of, index));
  return edit({ isochrones: kept?.length ? kept : undefined });
}

/** A picture is only part of the view, but it is work that must be saved. */
export function setBackdrop(backdrop: Backdrop | undefined): void {
  setView({ backdrop });
  keepWork();
}
