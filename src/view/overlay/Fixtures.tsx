// Zones and probes, and the handles of all that is not a fracture.
import { boundsOf } from '../../geometry/piece';
import { distance, toVec3 } from '../../geometry/vector';
import { regionLoops } from '../../scenario/outlines';
import { pointIn } from '../../scenario/pose';
import type { Probe, Region, Scenario, Well } from '../../scenario/schema';
import type { Kind, Selection } from '../../state/document';
import { updateItem } from '../../state/items';
import { INK } from '../colours';
import { dragItem, jointAt } from '../drag';
import type { Projection } from '../projection';
import { Handle } from './Handle';
import { PointHandles } from './PointHandles';

function RegionHandles({
  projection,
  region,
  onChange,
}: {
  projection: Projection;
  region: Region;
  onChange: (region: Region) => void;
}) {
  if (region.shape === 'polygon')
    return (
      <PointHandles
        projection={projection}
        points={region.points}
        bends="closed"
        onChange={(points) => onChange({ ...region, points })}
      />
    );
  if (region.shape === 'box')
    return (
      <PointHandles
        projection={projection}
        points={[region.min, region.max]}
        onChange={(points) => onChange({ ...region, ...boundsOf(points) })}
      />
    );
  const [x, y] = region.center;
  return (
    <Handle
      at={projection.toPixel([x + region.radius, y])}
      look="square"
      label="Resize"
      move={(pixel) =>
        onChange({
          ...region,
          radius: pointIn(projection.frame, [distance(projection.toPoint(pixel), toVec3(region.center)), 0, 0])[0],
        })
      }
    />
  );
}

const probeEnds = ({ points, from, to }: Probe) => (from && to ? [from, to] : (points ?? []));
const wellEnds = ({ at, to }: Well) => (to ? [at, to] : [at]);

/** A probe of one point is read like a piezometer, and so is always shown. */
export const isReading = ({ points }: Probe): boolean => points?.length === 1;

interface Props {
  projection: Projection;
  scenario: Scenario;
  selection: Selection | null;
  isEditable: boolean;
  /** A probe is in the way unless it is being used. */
  showsProbes: boolean;
}

export function Fixtures({ projection, scenario, selection, isEditable, showsProbes }: Props) {
  const isSelected = (kind: Kind, id: string) => selection?.kind === kind && selection.id === id;
  const line = (kind: Kind, id: string, d: string, width: number, dashes?: string) => (
    <g key={`${kind} ${id}`} fill="none" strokeLinecap="round" strokeLinejoin="round">
      <path
        d={d}
        stroke={isSelected(kind, id) ? INK.selected : INK.barrier}
        strokeOpacity={0.7}
        strokeWidth={width + 2}
        strokeDasharray={dashes}
      />
      <path d={d} stroke={INK.casing} strokeWidth={width} strokeDasharray={dashes} />
      {isEditable && (
        <path
          className="grip"
          data-item={id}
          d={d}
          strokeWidth={18}
          onPointerDown={(press) => dragItem(press, projection, kind, id)}
        />
      )}
    </g>
  );
  return (
    <>
      {scenario.zones.map(({ id, region }) =>
        line(
          'zones',
          id,
          regionLoops(region)
            .map((loop) => projection.path(loop, true))
            .join(''),
          1.5,
          '7 6',
        ),
      )}
      {scenario.probes
        .filter((probe) => showsProbes || isReading(probe) || isSelected('probes', probe.id))
        .map((probe) =>
          probe.points
            ? line(
                'probes',
                probe.id,
                probe.points
                  .slice(0, 2000)
                  .map((point) => projection.path([point, point]))
                  .join(''),
                probe.points.length > 20 ? 2 : 7,
              )
            : line('probes', probe.id, projection.path(probeEnds(probe)), 2.5, '1 7'),
        )}
    </>
  );
}

export function FixtureHandles({
  projection,
  scenario,
  selection,
}: Pick<Props, 'projection' | 'scenario' | 'selection'>) {
  const { kind, id = '' } = selection ?? {};
  const zone = kind === 'zones' && scenario.zones.find((item) => item.id === id);
  if (zone)
    return (
      <RegionHandles
        projection={projection}
        region={zone.region}
        onChange={(region) => updateItem('zones', id, { region })}
      />
    );
  const probe = kind === 'probes' && scenario.probes.find((item) => item.id === id);
  if (probe)
    return (
      <PointHandles
        projection={projection}
        points={probeEnds(probe)}
        onChange={(points) => updateItem('probes', id, probe.points ? { points } : { from: points[0], to: points[1] })}
      />
    );
  const pipe = kind === 'pipes' && scenario.pipes.find((item) => item.id === id);
  if (pipe)
    return (
      <PointHandles
        projection={projection}
        points={pipe.points}
        bends="open"
        catchAt={(pixel) => jointAt(projection, pixel, id)}
        onChange={(points) => updateItem('pipes', id, { points })}
      />
    );
  const well = kind === 'wells' && scenario.wells.find((item) => item.id === id);
  return well && well.to ? (
    <PointHandles
      projection={projection}
      points={wellEnds(well)}
      onChange={([at, to]) => updateItem('wells', id, { at, to })}
    />
  ) : null;
}
