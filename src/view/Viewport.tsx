import { lazy, type ReactNode, Suspense, useDeferredValue, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import type { Scenario } from '../scenario/schema';
import { IS_EMBEDDED, usePage } from '../state/page';
import { useViewOption } from '../state/view';
import { useSize } from './useSize';
import { pixelOf } from './drag';
import { BackdropImage } from './flat/BackdropImage';
import { Bands } from './flat/Bands';
import { ContourValues } from './flat/Contours';
import { FlowNet } from './flat/FlowNet';
import { BlockLayers, RockTexture } from './flat/RockTexture';
import { keepsTouch, pressBackground } from './gestures';
import { HoverTip } from './HoverTip';
import { zoomAndPan } from './navigation';
import { Overlay } from './overlay/Overlay';
import { Particles } from './Particles';
import { usePaths } from './paths';
import type { Projection } from './projection';
import type { Shown } from './shown';
import { useIsMoving } from './useIsMoving';
import { useProjection } from './useProjection';

/** The library three is half of all the script, and the numbers need not wait for it. */
export const FieldCanvas = lazy(() => import('./scene/FieldCanvas'));

export const FONTS = "'Inter Variable', 'Inter Marks', system-ui, sans-serif";

function AwaitingField() {
  useLayoutEffect(() => {
    usePage.setState({ awaitsField: true });
    return () => usePage.setState({ awaitsField: false });
  }, []);
  return null;
}

interface Props {
  /** The handles show this scenario, which during a drag is ahead of the field. */
  scenario: Scenario;
  shown: Shown | null;
  isStale: boolean;
  isEditable: boolean;
  isRedrawable?: boolean;
  /** No field is to come, so the rock is drawn plain. */
  isBlank?: boolean;
  hasTip?: boolean;
  /** This draws over all the rest. */
  children?: (projection: Projection) => ReactNode;
}

export function Viewport(props: Props) {
  const { scenario, shown, isStale, isEditable, isRedrawable, isBlank, hasTip = true, children } = props;
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const projection = useProjection(width, height);
  const { frame } = projection;
  // The moving particles keep a clock of their own, and would be taken for a tracer's plume.
  const showsParticles = useViewOption('particles') && !scenario.tracer;
  const tool = usePage((state) => state.tool);
  const backdrop = useViewOption('backdrop');
  const picture = shown?.picture;

  const isMoving = useIsMoving();
  // On opening, the headline does not wait for the labels of a pass that is soon replaced.
  const showsValues = (useDeferredValue(shown !== null) || picture?.isFinal) && !isMoving;
  const paths = usePaths(shown);
  const moving = useMemo(() => [...(showsParticles ? paths.streamlines : []), ...paths.dye], [showsParticles, paths]);
  const drawing = { width, height, 'aria-hidden': true, fontFamily: FONTS };

  useEffect(() => {
    const viewport = element.current!;
    const zoom = (event: WheelEvent): void => {
      // In someone else's page, or in the panel, the wheel is for scrolling.
      if ((IS_EMBEDDED || viewport.closest('.panel')) && !event.ctrlKey) return;
      event.preventDefault();
      const factor = Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05));
      zoomAndPan(projection, factor, pixelOf(event, viewport));
    };
    const listeners = new AbortController();
    const options = { passive: false, signal: listeners.signal };
    viewport.addEventListener('wheel', zoom, options);
    const claimTouch = (touch: TouchEvent) => keepsTouch(touch, projection) && touch.preventDefault();
    viewport.addEventListener('touchstart', claimTouch, options);
    return () => listeners.abort();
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
          {isBlank && frame.dimension === 2 && (
            <svg className="net" {...drawing}>
              <path className="blank-rock" d={projection.outline(scenario.domain)} />
            </svg>
          )}
          {backdrop && frame.dimension === 2 && (
            <svg className="net" {...drawing}>
              <BackdropImage projection={projection} backdrop={backdrop} beyond={tool === 'trace' ? 1 : 0.25} />
            </svg>
          )}
          <Suspense fallback={<AwaitingField />}>
            <FieldCanvas projection={projection} shown={shown?.systems ? null : shown} paths={paths} />
          </Suspense>
          {shown && frame.dimension === 2 && (
            <svg className="net" {...drawing}>
              {shown.systems && <Bands projection={projection} shown={shown} />}
              <RockTexture projection={projection} shown={shown} />
              {shown.systems && <FlowNet projection={projection} shown={shown} paths={paths} />}
              {showsValues && <ContourValues projection={projection} shown={shown} />}
            </svg>
          )}
          {shown && frame.dimension === 3 && scenario.zones.length > 0 && (
            <svg className="net" {...drawing}>
              <BlockLayers projection={projection} scenario={scenario} />
            </svg>
          )}
          {picture && moving.length > 0 && <Particles projection={projection} origin={picture.origin} paths={moving} />}
          <svg className="overlay" {...drawing}>
            <Overlay
              projection={projection}
              scenario={scenario}
              shown={shown}
              isEditable={isEditable}
              isRedrawable={isRedrawable}
            />
            {children?.(projection)}
          </svg>
          {hasTip && shown && !isStale && !isMoving && (
            <HoverTip viewport={element} projection={projection} shown={shown} />
          )}
        </>
      )}
    </div>
  );
}
