import { lazy, Suspense, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import { subtract, toVec3 } from '../geometry/vector';
import { releaseAt } from '../core/particles/release';
import { captureZone } from '../core/particles/streamlines';
import type { Scenario } from '../scenario/schema';
import { IS_EMBEDDED, usePage } from '../state/page';
import { useFrame, useViewOption } from '../state/view';
import { useSize } from './useSize';
import { pixelOf } from './drag';
import { pressBackground } from './gestures';
import { HoverTip } from './HoverTip';
import { zoomAndPan } from './navigation';
import { Overlay } from './overlay/Overlay';
import { Particles } from './Particles';
import { Projection } from './projection';
import type { Shown } from './scene/Scene';

/** three is half of all the script, and the numbers need not wait for it. */
const FieldCanvas = lazy(() => import('./scene/FieldCanvas'));

const CAPTURE_PATHS = 48;

function AwaitingField() {
  useLayoutEffect(() => {
    usePage.setState({ awaitsField: true });
    return () => usePage.setState({ awaitsField: false });
  }, []);
  return null;
}

interface Props {
  /** What the handles show, which during a drag is ahead of the field. */
  scenario: Scenario;
  shown: Shown | null;
  isStale: boolean;
  isEditable: boolean;
}

export function Viewport({ scenario, shown, isStale, isEditable }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const frame = useFrame();
  const camera = useViewOption('camera');
  const seeds = useViewOption('seeds');
  const showsParticles = useViewOption('particles');
  const tool = usePage((state) => state.tool);
  const projection = useMemo(() => new Projection(frame, camera, width, height), [frame, camera, width, height]);
  const picture = shown?.picture;

  const released = useMemo(() => {
    if (!picture?.transport) return [];
    const points = seeds.map((seed) => subtract(toVec3(seed), picture.origin));
    return releaseAt({ ...picture, transport: picture.transport }, points, picture.tolerance).map(({ path }) =>
      Float64Array.from(path),
    );
  }, [picture, seeds]);
  const captureOf = useViewOption('capture');
  const captured = useMemo(() => {
    const well = shown?.scenario.wells.find(({ id }) => id === captureOf);
    if (!well || !picture?.transport) return [];
    const place = {
      at: subtract(toVec3(well.at), picture.origin),
      node: picture.boreholes.find(({ id }) => id === well.id)?.node,
    };
    return captureZone({ ...picture, transport: picture.transport }, place, CAPTURE_PATHS);
  }, [shown?.scenario, picture, captureOf]);
  const traced = useMemo(() => [...released, ...captured], [released, captured]);
  const moving = useMemo(
    () => [...(showsParticles && picture ? picture.paths : []), ...released],
    [showsParticles, picture, released],
  );

  useEffect(() => {
    const viewport = element.current!;
    const zoom = (event: WheelEvent): void => {
      // In someone else's page, the wheel is for scrolling that page.
      if (IS_EMBEDDED && !event.ctrlKey) return;
      event.preventDefault();
      zoomAndPan(
        projection,
        Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)),
        pixelOf(event, viewport),
      );
    };
    viewport.addEventListener('wheel', zoom, { passive: false });
    return () => viewport.removeEventListener('wheel', zoom);
  }, [projection]);

  return (
    <div
      ref={element}
      className="viewport"
      data-tool={tool}
      data-stale={isStale}
      onPointerDown={(press) => pressBackground(press, projection, isEditable)}
      onContextMenu={(event) => event.preventDefault()}
    >
      {width > 0 && (
        <>
          <Suspense fallback={<AwaitingField />}>
            <FieldCanvas projection={projection} shown={shown} released={traced} />
          </Suspense>
          {picture && moving.length > 0 && <Particles projection={projection} origin={picture.origin} paths={moving} />}
          <Overlay projection={projection} scenario={scenario} shown={shown} isEditable={isEditable} />
          {shown && !isStale && <HoverTip viewport={element} projection={projection} shown={shown} />}
        </>
      )}
    </div>
  );
}
