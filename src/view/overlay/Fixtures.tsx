// Draws zones and probes, and the handles of every item that is not a fracture.
import type { Point, Probe, ZoneRegion } from '../../scenario/schema';
import type { Kind } from '../../state/document';
import { updateItem } from '../../state/items';
import { INK } from '../colours';
import { jointAt } from '../drag';
import type { Pixel } from '../projection';
import { Grip, isSelected, type LayerProps } from './layer';
import { layerEdges, LayerHandles } from './LayerHandles';
import { PointHandles } from './PointHandles';
import { RegionHandles } from './RegionHandles';

const MOST_DOTS = 2000;

const probeEnds = ({ points, from, to }: Probe) => (from && to ? [from, to] : (points ?? []));

/** A probe of one point is a piezometer, which is always shown. */
export const isPiezometer = ({ points }: Probe): boolean => points?.length === 1;

/** Other probes would be in the way, so they are drawn only when selected, or with `showsProbes` while a chart reads them. */
export function Fixtures({
  projection,
  scenario,
  selection,
  isEditable,
  showsProbes,
}: LayerProps & { showsProbes: boolean }) {
  const line = (kind: Kind, id: string, d: string, width: number, dashes?: string) => (
    <g key={`${kind} ${id}`} fill="none" strokeLinecap="round" strokeLinejoin="round">
      <path
        d={d}
        stroke={isSelected(selection, kind, id) ? INK.selected : INK.barrier}
        strokeOpacity={0.7}
        strokeWidth={width + 2}
        strokeDasharray={dashes}
      />
      <path d={d} stroke={INK.casing} strokeWidth={width} strokeDasharray={dashes} />
      {isEditable && <Grip projection={projection} kind={kind} id={id} d={d} />}
    </g>
  );
  const drawProbe = (probe: Probe) => {
    const { id, points } = probe;
    if (!showsProbes && !isPiezometer(probe) && !isSelected(selection, 'probes', id)) return null;
    if (!points) return line('probes', id, projection.path(probeEnds(probe)), 2.5, '1 7');
    const dots = points.slice(0, MOST_DOTS).map((point) => [point, point]);
    return line('probes', id, projection.paths(dots), points.length > 20 ? 2 : 7);
  };
  return (
    <>
      {scenario.zones.map(({ id, region }) =>
        region.shape === 'layer'
          ? line('zones', id, projection.paths(layerEdges(projection, region)), 0.6)
          : line('zones', id, projection.outline(region), 1.5, '7 6'),
      )}
      {scenario.probes.map(drawProbe)}
    </>
  );
}

export function FixtureHandles({ projection, scenario, selection }: LayerProps) {
  const { kind, id = '' } = selection ?? {};
  const zone = kind === 'zones' && scenario.zones.find((item) => item.id === id);
  if (zone) {
    const reshape = (region: ZoneRegion) => updateItem('zones', id, { region });
    if (zone.region.shape === 'layer')
      return <LayerHandles projection={projection} layer={zone.region} onChange={reshape} />;
    return <RegionHandles projection={projection} region={zone.region} onChange={reshape} />;
  }
  const probe = kind === 'probes' && scenario.probes.find((item) => item.id === id);
  if (probe) {
    const move = (points: Point[]) =>
      updateItem('probes', id, probe.points ? { points } : { from: points[0], to: points[1] });
    return <PointHandles projection={projection} points={probeEnds(probe)} onChange={move} />;
  }
  const pipe = kind === 'pipes' && scenario.pipes.find((item) => item.id === id);
  if (pipe) {
    const move = (points: Point[]) => updateItem('pipes', id, { points });
    const snapTo = (pixel: Pixel) => jointAt(projection, pixel, id);
    return <PointHandles projection={projection} points={pipe.points} bends="open" snapTo={snapTo} onChange={move} />;
  }
  const river = kind === 'rivers' && scenario.rivers.find((item) => item.id === id);
  if (river) {
    const move = (points: Point[]) => updateItem('rivers', id, { points });
    return <PointHandles projection={projection} points={river.points} bends="open" onChange={move} />;
  }
  const well = kind === 'wells' && scenario.wells.find((item) => item.id === id);
  if (!well || !well.to) return null;
  const move = ([at, to]: Point[]) => updateItem('wells', id, { at, to });
  return <PointHandles projection={projection} points={[well.at, well.to]} onChange={move} />;
}
