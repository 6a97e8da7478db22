// Textures the rock as a geological map does: dots for sand, and unless a zone names its pattern, dashes for tighter rock and
// pebbles for more open rock.
import { memo, useId } from 'react';
import { cross, DEGREE, dot, type Vec3 } from '../../geometry/vector';
import { meanConductivity } from '../../scenario/defaults';
import { layerPlanes, partInLayer, slabOf } from '../../scenario/geology/layers';
import type { Pattern } from '../../scenario/geology/schema';
import { sideOutlines } from '../../scenario/outlines';
import type { Scenario, Signal, Zone } from '../../scenario/schema';
import { singleAt } from '../../scenario/signals';
import { useFlowMoment } from '../../state/clock';
import { useViewOption } from '../../state/view';
import { INK } from '../colours';
import type { Projection } from '../projection';
import type { ShownProps } from '../shown';

const TILE = 64;

/** Spreads marks evenly over a tile. A low-discrepancy sequence places them, so that they form no rows. */
const scattered = (count: number, mark: string): string =>
  Array.from({ length: count }, (_, k) =>
    [0.7549, 0.5698].map((step) => (2 + (TILE - 8) * ((k * step) % 1)).toFixed(1)),
  )
    .map((place) => `M${place.join(' ')}${mark}`)
    .join('');

/** Four courses of bricks fill a tile. */
const BRICKS = [0, 1, 2, 3]
  .map(
    (course) =>
      `M0 ${16 * course + 0.5}h${TILE}${[8, 40].map((x) => `M${x + 16 * (course % 2)} ${16 * course}v16`).join('')}`,
  )
  .join('');

const GRAINS = {
  dots: { d: scattered(46, 'h.1'), strokeWidth: 1.3, opacity: 0.3 },
  dashes: { d: scattered(30, 'h6'), strokeWidth: 1, opacity: 0.5 },
  pebbles: { d: scattered(16, 'a2.200 2.200 0 1 0 .1 0'), strokeWidth: 0.9, opacity: 0.45 },
  bricks: { d: BRICKS, strokeWidth: 0.8, opacity: 0.3 },
  crosses: { d: scattered(11, 'm0 3h6m-3-3v6'), strokeWidth: 1, opacity: 0.45 },
  rain: { d: scattered(7, 'l-2 7'), strokeWidth: 1.4, opacity: 0.5 },
};
/** A zone's colour is only a wash, so that the field beneath can still be read. */
const WASH = 0.2;

/** Fills an outline with a pattern, which is turned clockwise by the angle. */
function Filled({
  d,
  grain,
  ink = INK.contour,
  angle = 0,
}: {
  d: string;
  grain: keyof typeof GRAINS;
  ink?: string;
  angle?: number;
}) {
  const id = useId();
  return (
    <>
      <pattern id={id} width={TILE} height={TILE} patternUnits="userSpaceOnUse" patternTransform={`rotate(${angle})`}>
        <path fill="none" strokeLinecap="round" stroke={ink} {...GRAINS[grain]} />
      </pattern>
      <path d={d} fill={`url(#${id})`} data-pattern={grain} />
    </>
  );
}

function patternOf({ pattern, conductivity }: Zone, matrix: Scenario['matrix']): Pattern {
  const contrast = meanConductivity(conductivity ?? matrix.conductivity) / meanConductivity(matrix.conductivity);
  return pattern ?? (contrast === 1 ? 'none' : contrast < 1 ? 'dashes' : 'pebbles');
}

interface ZoneFillProps extends Pick<Scenario, 'matrix'> {
  projection: Projection;
  zone: Zone;
  d: string;
  /** The fill is on a surface with this normal. */
  facing: Vec3;
}

/** A layer's pattern runs along it. */
function ZoneFill({ projection, zone, matrix, d, facing }: ZoneFillProps) {
  const { region, colour } = zone;
  const pattern = patternOf(zone, matrix);
  const along = region.shape === 'layer' ? cross(slabOf(region, projection.frame.domain).normal, facing) : null;
  const [x, y] = along ? projection.onScreen(projection.stretched(along)) : [1, 0];
  return (
    <>
      {colour && <path d={d} fill={colour} fillOpacity={WASH} />}
      {pattern !== 'none' && <Filled d={d} grain={pattern} angle={Math.round(Math.atan2(y, x) / DEGREE)} />}
    </>
  );
}

/** In 3D the layers are drawn on the near, upright sides of the box, as in a block diagram. */
export const BlockLayers = memo(function BlockLayers({
  projection,
  scenario,
}: {
  projection: Projection;
  scenario: Pick<Scenario, 'domain' | 'matrix' | 'zones'>;
}) {
  const { domain, matrix, zones } = scenario;
  const near = sideOutlines(domain).filter(({ outward }) => outward[2] === 0 && dot(outward, projection.toward) > 0);
  return zones.flatMap((zone) => {
    const { id, region } = zone;
    if (region.shape !== 'layer') return [];
    return near.map(({ name, corners, outward }) => {
      const part = partInLayer(corners, layerPlanes(region, domain));
      const d = projection.path(part, true);
      return (
        part.length > 2 && <ZoneFill key={`${id} ${name}`} {...{ projection, zone, matrix, d }} facing={outward} />
      );
    });
  });
});

const hasRecharge = (source: Signal = 0, moment = 0): boolean =>
  typeof source !== 'string' && singleAt(source, moment) > 0;

type Props = { projection: Projection } & Pick<Scenario, 'domain' | 'matrix' | 'zones'>;

const Texture = memo(function Texture({ projection, domain, matrix, zones }: Props) {
  const id = useId();
  const moment = useFlowMoment();
  const rainOn = (d: string, source?: Signal) =>
    domain.plane !== 'section' && hasRecharge(source, moment) && <Filled d={d} grain="rain" ink={INK.streamline} />;
  const whole = projection.outline(domain);
  return (
    <g clipPath={`url(#${id})`}>
      <clipPath id={id}>
        <path d={whole} />
      </clipPath>
      <Filled d={whole} grain="dots" />
      {rainOn(whole, matrix.source)}
      {zones.map((zone) => {
        const d = projection.outline(zone.region);
        return (
          <g key={zone.id}>
            <ZoneFill {...{ projection, zone, matrix, d }} facing={[0, 0, 1]} />
            {rainOn(d, zone.source)}
          </g>
        );
      })}
    </g>
  );
});

export function RockTexture({ projection, shown: { scenario, picture } }: ShownProps) {
  const { domain, matrix, zones } = scenario;
  const isShown = !useViewOption('mesh') && picture.rock.cells.length > 0;
  return isShown && <Texture {...{ projection, domain, matrix, zones }} />;
}
