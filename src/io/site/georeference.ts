// Converts between a model's coordinates and those of the GIS data that it came from. This file loads the projections, so it is
// imported only when it is needed.
import { refuseWith } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';
import type { Georeference } from '../../scenario/site/schema';
import { groundAbout } from '../import/projections';
import { anySystem } from '../import/systems';

type Move = (point: Point) => Point;

/** Newton's method stops within this many metres, or after this many steps. */
const INVERSION = { within: 1e-5, mostSteps: 30 };

const offTheMap = (): never => refuseWith('georeference', 'a point lies off the map that its system names');

/** Takes the data's coordinates to longitude and latitude. It is null if their system is not known. */
function toGlobe({ system: name, about }: Georeference): Move | null {
  const system = name === undefined ? undefined : anySystem(name, []);
  const { toGlobe: inverse, factor = 1 } = system ?? {};
  if (inverse) return (point) => inverse(point) ?? offTheMap();
  return system?.kind === 'lonlat' || about ? (point) => point.map((angle) => factor * angle) : null;
}

/** Inverts a smooth map to metres near a point. A site is small, so the Jacobian at that point serves for all of it. */
function inverseNear(move: Move, near: Point): Move {
  const origin = move(near);
  // This step is a few metres, whether the coordinates are degrees or lengths.
  const step = Math.abs(near[0]) <= 400 && Math.abs(near[1]) <= 100 ? 1e-4 : 10;
  const [[a, c], [b, d]] = [0, 1].map((axis) =>
    move(near.with(axis, near[axis] + step)).map((moved, k) => (moved - origin[k]) / step),
  );
  return (target) => {
    let [point, reached] = [near, origin];
    for (let count = 0; count < INVERSION.mostSteps; count++) {
      const [dx, dy] = [target[0] - reached[0], target[1] - reached[1]];
      if (Math.hypot(dx, dy) < INVERSION.within) break;
      point = [point[0] + (d * dx - b * dy) / (a * d - b * c), point[1] + (a * dy - c * dx) / (a * d - b * c)];
      reached = move(point);
    }
    return point;
  };
}

export function toModel(georeference: Georeference): Move {
  const { about, unit = 1 } = georeference;
  if (!about) return (point) => point.map((x) => unit * x);
  const [onGlobe, onGround] = [toGlobe(georeference)!, groundAbout(about)];
  return (point) => onGround(onGlobe(point));
}

export function toSource(georeference: Georeference): Move {
  const { about, near = about, unit = 1 } = georeference;
  return about ? inverseNear(toModel(georeference), near!) : (point) => point.map((x) => x / unit);
}

/** Takes a layer that names no system as being in that of the model's data. It is null if those are angles, as the layer's are not. */
export function fromUnnamedLayer(model: Georeference): Move | null {
  const isInAngles = model.system === undefined || anySystem(model.system, [])?.kind === 'lonlat';
  return isInAngles ? null : toModel(model);
}

/**
 * Takes one layer's coordinates into a model that came from another's. `middle` is a point of the model. It is null if either
 * system is not known. A shift between their datums is not allowed for.
 */
export function fromLayer(layer: Georeference, model: Georeference, middle: Point): Move | null {
  if (layer.system === model.system && (layer.system !== undefined || Boolean(layer.about) === Boolean(model.about)))
    return toModel(model);
  const [ofLayer, ofModel] = [toGlobe(layer), toGlobe(model)];
  if (!ofLayer || !ofModel) return null;
  const near = toSource(model)(middle);
  const onGround = groundAbout(ofModel(near));
  const [inSource, inModel] = [inverseNear((point) => onGround(ofModel(point)), near), toModel(model)];
  return (point) => inModel(inSource(onGround(ofLayer(point))));
}
