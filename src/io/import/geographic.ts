// Finds what a file's coordinates are, and converts them to metres. Projections are loaded only for a file that needs
// them.
import { formatNumber } from '../format';
import { extentOf, isOnGlobe, mapped, middleOf } from './mapped';
import { type Answers, answerTo } from './questions';
import type { Reading } from './reading';

/**
 * This is our own rule for a file that names no system: an outcrop in degrees is a speck, far from zero for its size.
 */
function couldBeDegrees(reading: Reading): boolean {
  const { min, max } = extentOf(reading);
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  const offset = Math.hypot(min[0], min[1]);
  const isSpeck = reading.system === 'often' ? size < Math.min(20, offset / 2) : size < Math.min(1, offset / 20);
  return isOnGlobe({ min, max }) && (reading.system === 'usually' || (min.length === 2 && isSpeck));
}

const scaled = (reading: Reading, scale: number, remarks: string[]): Reading =>
  scale === 1 ? reading : mapped(reading, (point) => point.map((x) => x * scale), remarks, scale);

const inUnitsOf = (reading: Reading, metres: number): Reading => ({
  ...scaled(reading, metres, [`One unit of the coordinates is ${formatNumber(metres, 7)} m.`]),
  ...(metres !== 1 && { georeference: { unit: metres } }),
});

async function converted(reading: Reading, answers: Answers): Promise<Reading> {
  if (answers.scale !== undefined) return inUnitsOf(reading, answers.scale);
  const { kind, factor = 1, toGlobe } = typeof reading.system === 'object' ? reading.system : {};
  const question = 'The coordinates all lie within ±180 and ±90, so they could be metres, or longitude and latitude.';
  const meaning =
    answers.coordinates ?? kind ?? (couldBeDegrees(reading) ? answerTo(answers, 'coordinates', question) : 'metres');
  if (meaning === 'metres') return reading;
  if (meaning === 'lonlat')
    return (await import('./ground')).fromGlobe(scaled(reading, kind === meaning ? factor : 1, []));
  if (!toGlobe) return inUnitsOf(reading, factor);
  const found = (await import('./ground')).fromMap(reading, { kind: meaning, factor, toGlobe }, answers);
  return found.isKept ? inUnitsOf(found.reading, factor) : found.reading;
}

/** Converts a reading to metres, and notes how to take it back if it came from a GIS. */
export async function inMetres(reading: Reading, answers: Answers): Promise<Reading> {
  if (reading.fractures.length === 0) return reading;
  const { georeference: conversion, ...found } = await converted(reading, answers);
  const system = typeof reading.system === 'object' ? reading.system.name : undefined;
  if (!system && !conversion?.about) return found;
  const near = conversion?.about && middleOf(extentOf(reading)).slice(0, 2);
  return { ...found, georeference: { ...(system && { system }), ...conversion, ...(near && { near }) } };
}
