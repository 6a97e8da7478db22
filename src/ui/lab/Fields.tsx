import { useEffect, useMemo, useRef } from 'react';
import { rangeOf } from '../../core/arrays';
import { clamp } from '../../geometry/vector';
import type { Raster } from '../../studies/run';
import { readable } from '../../io/readable';
import { COLOUR_MAPS } from '../../view/colours';

const SHADES = 128;

interface Props {
  name: string;
  raster: Raster;
  values: Float32Array;
  range: [number, number];
  colour: (share: number) => string;
}

function FieldImage({ name, raster: { width, height }, values, range: [low, high], colour }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const stops = useMemo(() => Array.from({ length: SHADES }, (_, shade) => colour(shade / (SHADES - 1))), [colour]);
  useEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    for (const [pixel, value] of values.entries()) {
      context.fillStyle = stops[Math.round((SHADES - 1) * clamp((value - low) / (high - low), 0, 1))];
      context.fillRect(pixel % width, Math.floor(pixel / width), 1, 1);
    }
  }, [values, low, high, width, stops]);
  return (
    <figure>
      <figcaption>{name}</figcaption>
      <canvas ref={canvas} width={width} height={height} role="img" aria-label={`${name} field`} />
      <div className="ramp" style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      <p className="ends hint">
        <span>{readable(low, 2)}</span>
        <span>{readable(high, 2)}</span>
      </p>
    </figure>
  );
}

export function Fields({ raster }: { raster: Raster }) {
  const error = useMemo(() => raster.computed.map((value, pixel) => value - raster.exact[pixel]), [raster]);
  const range = rangeOf(raster.exact);
  const worst = Math.max(...rangeOf(error).map(Math.abs)) || 1;
  return (
    <div className="lab-fields">
      <FieldImage name="Exact" raster={raster} values={raster.exact} range={range} colour={COLOUR_MAPS.viridis} />
      <FieldImage name="Computed" raster={raster} values={raster.computed} range={range} colour={COLOUR_MAPS.viridis} />
      <FieldImage name="Error" raster={raster} values={error} range={[-worst, worst]} colour={COLOUR_MAPS.difference} />
    </div>
  );
}
