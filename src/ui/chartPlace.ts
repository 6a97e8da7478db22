// Decides where the chart goes, so that the model always keeps its room. All lengths are in rem.
import type { View } from '../scenario/view';

export type ChartName = NonNullable<View['chart']>;

export interface ChartPlace {
  where: 'beside' | 'below' | 'folded';
  /** The chart needs this height if it is below the model. */
  height: number;
}

/** The model and the chart share this room. */
export interface Room {
  width: number;
  height: number;
}

const WIDTH_FOR_BOTH = 46;
/** In less width than this, a chart's table goes under its plot. */
const WIDTH_FOR_TABLE = 35;
/** The model keeps at least this height, or it would be a sliver between its labels. */
const MODEL_HEIGHT = 14;

/** A curve in time is read by its shape, so it stands beside the model where it can, and both keep their height. */
const IN_TIME = new Set<ChartName>(['hydrograph', 'diagnostic', 'breakthrough', 'packer', 'residuals']);
const WITH_TABLE = new Set<ChartName>(['breakthrough', 'tensor', 'seeds', 'blocks', 'mohr']);

const HEIGHTS: Partial<Record<ChartName, number>> = {
  hydrograph: 15,
  breakthrough: 15,
  diagnostic: 17.5,
  blocks: 13.5,
  mohr: 13.5,
};
const USUAL_HEIGHT = 12;
const STACKED_HEIGHT = 21;

export function placeChart(chart: ChartName, room: Room): ChartPlace {
  const height =
    WITH_TABLE.has(chart) && room.width < WIDTH_FOR_TABLE ? STACKED_HEIGHT : (HEIGHTS[chart] ?? USUAL_HEIGHT);
  if (IN_TIME.has(chart) && room.width >= WIDTH_FOR_BOTH) return { where: 'beside', height };
  return { where: room.height >= MODEL_HEIGHT + height ? 'below' : 'folded', height };
}
