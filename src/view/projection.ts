// One orthographic camera serves 2D and 3D, the WebGL scene and the handles drawn over it.
import { polygonContains, polygonHull } from 'd3-polygon';
import { segmentsOf } from '../geometry/shapes';
import {
  add,
  addScaled,
  clamp,
  cross,
  DEGREE,
  distance,
  dot,
  nearestOnSegment,
  subtract,
  toVec3,
  type Vec3,
} from '../geometry/vector';
import { regionLoops } from '../scenario/outlines';
import type { DomainFrame } from '../scenario/pose';
import type { Camera } from '../scenario/view';

export type Pixel = [number, number];

/** In pixels, for the labels and the waters around the model. */
const marginsFor = (dimension: number, width: number, height: number): Pixel => [
  clamp(0.11 * width, 40, 76),
  dimension === 2 && width >= 500 && height >= 300 ? 54 : 36,
];

/** The point itself if it is within the outline, and otherwise the nearest that is. */
function keptWithin(outline: Pixel[], point: Pixel): Pixel {
  if (polygonContains(outline, point)) return point;
  const wanted = toVec3(point);
  const [x, y] = segmentsOf(outline.map(toVec3), true)
    .map(([a, b]) => nearestOnSegment(a, b, wanted))
    .reduce((best, foot) => (distance(foot, wanted) < distance(best, wanted) ? foot : best));
  return [x, y];
}

export class Projection {
  /** Panned no further than keeps the middle of the screen on the model, which can therefore never be lost. */
  readonly camera: Camera;
  /** The model's outline on screen. */
  readonly silhouette: Pixel[];
  readonly right: Vec3;
  readonly up: Vec3;
  /** From the model to the viewer. */
  readonly toward: Vec3;
  /** The point in the middle of the screen. */
  readonly focus: Vec3;
  /** Pixels per metre. */
  readonly scale: number;

  constructor(
    readonly frame: DomainFrame,
    camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {
    const isFlat = frame.dimension === 2;
    const [azimuth, elevation] = isFlat ? [0, 90 * DEGREE] : [camera.azimuth * DEGREE, camera.elevation * DEGREE];
    this.right = [Math.cos(azimuth), Math.sin(azimuth), 0];
    this.up = isFlat
      ? [0, 1, 0]
      : [-Math.sin(elevation) * Math.sin(azimuth), Math.sin(elevation) * Math.cos(azimuth), Math.cos(elevation)];
    this.toward = cross(this.right, this.up);
    const [x, y, z] = frame.size;
    // In 3D the fit does not depend on the azimuth, so that the block keeps its size as it turns.
    const round = Math.hypot(x, y);
    const [across, tall] = isFlat ? [x, y] : [round, z * Math.cos(elevation) + round * Math.abs(Math.sin(elevation))];
    const [sideMargin, endMargin] = marginsFor(frame.dimension, width, height);
    this.scale =
      camera.zoom *
      Math.min(Math.max(width - 2 * sideMargin, 20) / across, Math.max(height - 2 * endMargin, 20) / tall);
    const corners = regionLoops(frame.domain)
      .flat()
      .map(
        (corner) =>
          [this.right, this.up].map((axis) => dot(subtract(corner, frame.centre), axis) / frame.diagonal) as Pixel,
      );
    const outline = (isFlat ? null : polygonHull(corners)) ?? corners;
    const isPanned = camera.pan.some((share) => share !== 0);
    const pan = isPanned ? keptWithin(outline, camera.pan as Pixel) : camera.pan;
    this.camera = { ...camera, pan };
    this.focus = addScaled(
      addScaled(frame.centre, this.right, pan[0] * frame.diagonal),
      this.up,
      pan[1] * frame.diagonal,
    );
    const pixels = this.scale * frame.diagonal;
    this.silhouette = outline.map(([a, b]) => [width / 2 + (a - pan[0]) * pixels, height / 2 - (b - pan[1]) * pixels]);
  }

  /** Which way a direction points on screen, shortened as it turns toward the viewer. */
  onScreen(direction: Vec3): Pixel {
    return [dot(direction, this.right), -dot(direction, this.up)];
  }

  toPixel(point: ArrayLike<number>): Pixel {
    const offset = subtract(toVec3(point), this.focus);
    return [this.width / 2 + dot(offset, this.right) * this.scale, this.height / 2 - dot(offset, this.up) * this.scale];
  }

  /** The point under a pixel, as far from the viewer as `beside`. */
  toPoint([x, y]: Pixel, beside: Vec3 = this.focus): Vec3 {
    const inView = addScaled(
      addScaled(this.focus, this.right, (x - this.width / 2) / this.scale),
      this.up,
      (this.height / 2 - y) / this.scale,
    );
    return addScaled(inView, this.toward, dot(subtract(beside, this.focus), this.toward));
  }

  /** For a solution's coordinates, which are relative to its origin. */
  localToPixel(origin: Vec3, point: Vec3): Pixel {
    return this.toPixel(add(origin, point));
  }

  /** An SVG path through the points. */
  path(points: ArrayLike<number>[], closed = false): string {
    return `M${points.map((point) => formatPixel(this.toPixel(point))).join('L')}${closed ? 'Z' : ''}`;
  }
}

export const formatPixel = ([x, y]: Pixel): string => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
