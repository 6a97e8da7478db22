// One orthographic camera serves 2D and 3D, the WebGL scene and the handles drawn over it.
import { add, addScaled, clamp, cross, DEGREE, dot, subtract, toVec3, type Vec3 } from '../geometry/vector';
import type { DomainFrame } from '../scenario/pose';
import type { Camera } from '../scenario/view';

export type Pixel = [number, number];

export class Projection {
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
    readonly camera: Camera,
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
    // In 3D the fit does not depend on the angle, so that the block keeps its size as it turns.
    const [across, tall] = isFlat ? [x, y] : [Math.hypot(x, y), 0.9 * z + 0.44 * Math.hypot(x, y)];
    const [sideMargin, endMargin] = [clamp(0.1 * width, 34, 76), isFlat ? 46 : 30];
    this.scale =
      camera.zoom *
      Math.min(Math.max(width - 2 * sideMargin, 20) / across, Math.max(height - 2 * endMargin, 20) / tall);
    this.focus = addScaled(
      addScaled(frame.centre, this.right, camera.pan[0] * frame.diagonal),
      this.up,
      camera.pan[1] * frame.diagonal,
    );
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
