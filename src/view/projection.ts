// One orthographic camera serves 2D and 3D, the WebGL scene and the handles drawn over it. Under a vertical
// exaggeration it looks at a stretched copy of the model. Points go in and come out in the model's true coordinates.
import { polygonContains, polygonHull } from 'd3-polygon';
import { segmentsOf } from '../geometry/shapes';
import {
  add,
  addScaled,
  clamp,
  cross,
  DEGREE,
  dot,
  norm,
  normalize,
  subtract,
  toVec3,
  type Vec3,
} from '../geometry/vector';
import { zoneLoops } from '../scenario/geology/layers';
import { regionLoops } from '../scenario/outlines';
import type { DomainFrame } from '../scenario/pose';
import type { ZoneRegion } from '../scenario/schema';
import type { Camera } from '../scenario/view';
import { feetOn, nearestPoint } from './nearest';

export type Pixel = [number, number];

/** The margins, in pixels, hold the labels and the water that is drawn around the model. */
const marginsFor = (dimension: number, width: number, height: number): Pixel => [
  clamp(0.11 * width, 40, 76),
  dimension === 2 && width >= 500 && height >= 300 ? 54 : 36,
];

/** Gives the point itself if it is within the outline, and otherwise the nearest point that is. */
function keptWithin(outline: Pixel[], point: Pixel): Pixel {
  if (polygonContains(outline, point)) return point;
  const wanted = toVec3(point);
  const [x, y] = nearestPoint(feetOn(segmentsOf(outline.map(toVec3), true), wanted), wanted) ?? wanted;
  return [x, y];
}

export class Projection {
  /** The pan is limited so that the middle of the screen stays on the model, which can therefore never be lost. */
  readonly camera: Camera;
  /** This is the model's outline on screen. */
  readonly silhouette: Pixel[];
  /** These three are the camera's axes, in the stretched model. */
  readonly right: Vec3;
  readonly up: Vec3;
  /** This points from the model to the viewer. */
  readonly toward: Vec3;
  /** This point is in the middle of the screen. */
  readonly focus: Vec3;
  /** The scale is in pixels per horizontal metre. */
  readonly scale: number;
  /** Each axis is stretched by this factor. */
  readonly stretch: Vec3;
  /** This is the diagonal of the stretched model's box. */
  readonly diagonal: number;

  constructor(
    readonly frame: DomainFrame,
    camera: Camera,
    readonly width: number,
    readonly height: number,
    readonly exaggeration = 1,
  ) {
    const isFlat = frame.dimension === 2;
    this.stretch = isFlat ? [1, exaggeration, 1] : [1, 1, exaggeration];
    const azimuth = isFlat ? 0 : camera.azimuth * DEGREE;
    const elevation = (isFlat ? 90 : camera.elevation) * DEGREE;
    this.right = [Math.cos(azimuth), Math.sin(azimuth), 0];
    this.up = isFlat
      ? [0, 1, 0]
      : [-Math.sin(elevation) * Math.sin(azimuth), Math.sin(elevation) * Math.cos(azimuth), Math.cos(elevation)];
    this.toward = cross(this.right, this.up);
    const [x, y, z] = this.stretched(frame.size);
    const diagonal = (this.diagonal = norm([x, y, z]));
    // In 3D the fit does not depend on the azimuth, so that the block keeps its size as it turns.
    const across = isFlat ? x : Math.hypot(x, y);
    const tall = isFlat ? y : z * Math.cos(elevation) + across * Math.abs(Math.sin(elevation));
    const [sideMargin, endMargin] = marginsFor(frame.dimension, width, height);
    this.scale =
      camera.zoom *
      Math.min(Math.max(width - 2 * sideMargin, 20) / across, Math.max(height - 2 * endMargin, 20) / tall);
    const inView = (corner: Vec3) =>
      [this.right, this.up].map(
        (axis) => dot(this.stretched(subtract(corner, frame.centre)), axis) / diagonal,
      ) as Pixel;
    const corners = regionLoops(frame.domain).flat().map(inView);
    const outline = (isFlat ? null : polygonHull(corners)) ?? corners;
    const isPanned = camera.pan.some((share) => share !== 0);
    const pan = isPanned ? keptWithin(outline, camera.pan as Pixel) : camera.pan;
    this.camera = { ...camera, pan };
    this.focus = this.movedInView(frame.centre, pan[0] * diagonal, pan[1] * diagonal);
    const pixels = this.scale * diagonal;
    this.silhouette = outline.map(([a, b]) => [width / 2 + (a - pan[0]) * pixels, height / 2 - (b - pan[1]) * pixels]);
  }

  stretched([x, y, z]: Vec3): Vec3 {
    return [x, y * this.stretch[1], z * this.stretch[2]];
  }

  unstretched([x, y, z]: Vec3): Vec3 {
    return [x, y / this.stretch[1], z / this.stretch[2]];
  }

  /** All the points of the true model along this direction fall on one pixel. It points to the viewer. */
  get lineOfSight(): Vec3 {
    return this.unstretched(this.toward);
  }

  /** Gives the normal that a plane has in the stretched model. It flattens where the plane steepens. */
  stretchedNormal(normal: Vec3): Vec3 {
    return normalize(this.unstretched(normal));
  }

  private movedInView(point: Vec3, rightward: number, upward: number): Vec3 {
    return addScaled(addScaled(point, this.right, rightward), this.unstretched(this.up), upward);
  }

  /** Gives a direction of the stretched model on screen. It shortens as it turns toward the viewer. */
  onScreen(direction: Vec3): Pixel {
    return [dot(direction, this.right), -dot(direction, this.up)];
  }

  toPixel(point: ArrayLike<number>): Pixel {
    const offset = this.stretched(subtract(toVec3(point), this.focus));
    return [this.width / 2 + dot(offset, this.right) * this.scale, this.height / 2 - dot(offset, this.up) * this.scale];
  }

  /** Finds the point under a pixel that is as far from the viewer as `beside`. */
  toPoint([x, y]: Pixel, beside: Vec3 = this.focus): Vec3 {
    const inView = this.movedInView(this.focus, (x - this.width / 2) / this.scale, (this.height / 2 - y) / this.scale);
    return addScaled(inView, this.lineOfSight, dot(this.stretched(subtract(beside, this.focus)), this.toward));
  }

  /** Projects a point in a solution's coordinates, which are relative to its origin. */
  localToPixel(origin: Vec3, point: Vec3): Pixel {
    return this.toPixel(add(origin, point));
  }

  /** Gives an SVG path through the points. */
  path(points: ArrayLike<number>[], closed = false): string {
    return `M${points.map((point) => formatPixel(this.toPixel(point))).join('L')}${closed ? 'Z' : ''}`;
  }

  /** Joins several lines into one SVG path. */
  paths(lines: ArrayLike<number>[][], closed = false): string {
    return lines.map((line) => this.path(line, closed)).join('');
  }

  /** Gives the SVG path of a region's outline. */
  outline(region: ZoneRegion): string {
    return this.paths(zoneLoops(region, this.frame.domain), true);
  }
}

export const pixelsApart = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const formatPixel = ([x, y]: Pixel): string => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
