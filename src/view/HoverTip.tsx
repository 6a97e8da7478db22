import { allFractures } from '../scenario/sets/generate';
import { type RefObject, useEffect, useMemo, useState } from 'react';
import { readable } from '../io/readable';
import { useUnits, useViewOption } from '../state/view';
import { pixelOf } from './drag';
import { pickSurface, Reader } from './picking';
import type { Pixel, Projection } from './projection';
import type { Shown } from './shown';
import { elevationAxis, pressureKilopascals } from './shading';

const REACH_PIXELS = 6;

export function HoverTip({
  viewport,
  projection,
  shown,
}: {
  viewport: RefObject<HTMLElement | null>;
  projection: Projection;
  shown: Shown;
}) {
  const [pixel, setPixel] = useState<Pixel | null>(null);
  const slices = useViewOption('slices');
  const field = useViewOption('field');
  const units = useUnits();
  const { scenario, picture } = shown;
  const reader = useMemo(() => new Reader(picture), [picture]);
  useEffect(() => {
    const element = viewport.current!;
    const listeners = new AbortController();
    element.addEventListener(
      'pointermove',
      (event) => setPixel(event.buttons === 0 ? pixelOf(event, element) : null),
      listeners,
    );
    for (const type of ['pointerleave', 'pointerdown']) element.addEventListener(type, () => setPixel(null), listeners);
    return () => listeners.abort();
  }, [viewport]);

  const { dimension } = projection.frame;
  const hit =
    pixel &&
    pickSurface(projection, pixel, scenario, allFractures(scenario), picture.rock.cells.length > 0 ? slices : {});
  if (!pixel || !hit) return null;
  const inFracture =
    dimension === 2 || hit.fracture ? reader.inFracture(hit.point, REACH_PIXELS / projection.scale) : null;
  const reading = inFracture ?? reader.inRock(hit.point);
  if (!reading) return null;
  const axis = elevationAxis(scenario.domain, dimension);
  const isOnRight = pixel[0] > projection.width - 210;
  return (
    <div
      className="hover-tip"
      style={{
        left: pixel[0] + (isOnRight ? -14 : 14),
        top: Math.min(pixel[1] + 16, projection.height - 90),
        translate: isOnRight ? '-100%' : undefined,
      }}
    >
      {inFracture && <b>{allFractures(scenario)[reading.fracture]?.id}</b>}
      <span>Head {Number.isNaN(reading.head) ? 'undetermined' : `${readable(reading.head)} m`}</span>
      {field === 'pressure' && (
        <span>Pressure {readable(pressureKilopascals(reading.head, axis === null ? 0 : hit.point[axis]))} kPa</span>
      )}
      <span>
        {inFracture
          ? `Carries ${units.amount(reading.flux, 'transmissivity', 3)}`
          : `Flux ${units.amount(reading.flux, 'speed', 3)}`}
      </span>
    </div>
  );
}
