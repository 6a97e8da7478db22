import { addScaled, norm } from '../geometry/vector';
import { checkedStudy } from '.';

const RASTER_HEIGHT = 128;

export interface Raster {
  width: number;
  height: number;
  /** Row by row, from the top. */
  exact: Float32Array;
  computed: Float32Array;
}

export interface StudyRow {
  variant: string;
  n: number;
  unknowns: number;
  seconds: number;
  converged: boolean;
  errors: Record<string, number>;
  /** In the paper's convention. */
  asPrinted: Record<string, number>;
  raster: Raster;
}

/** One row of a study, with all that the lab shows of it. */
export function runStudy(name: string, variant: string, n: number, isPrinted: boolean): StudyRow {
  const study = checkedStudy(name, [variant], [n]);
  const start = performance.now();
  const trial = study.run(variant, n);
  const seconds = (performance.now() - start) / 1000;
  const [corner, across, up] = study.window;
  const [width, height] = [Math.round((RASTER_HEIGHT * norm(across)) / norm(up)), RASTER_HEIGHT];
  const points = Array.from({ length: width * height }, (_, pixel) =>
    addScaled(
      addScaled(corner, across, ((pixel % width) + 0.45) / width),
      up,
      1 - (Math.floor(pixel / width) + 0.5) / height,
    ),
  );
  const exact = Float32Array.from(points, (point) => study.exact.rock(...point, point)[0]);
  const raster = { width, height, exact, computed: Float32Array.from(points, (point) => trial.headAt(point)) };
  const { errors, unknowns, converged } = trial;
  return {
    variant,
    n,
    unknowns,
    seconds,
    converged,
    errors,
    asPrinted: (isPrinted && study.asPrinted?.(variant, n)) || errors,
    raster,
  };
}
