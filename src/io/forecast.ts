import type { Forecast } from '../core/forecast';

function describeWait(seconds: number): string {
  if (seconds < 90) return `${10 * Math.round(seconds / 10)} seconds`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} minutes` : `${Math.round(seconds / 3600)} hours`;
}

/** What is said before a long solve. */
export function describeForecast({ unknowns, seconds, suggestsNetwork }: Forecast): string {
  const wayOut = suggestsNetwork ? ' The network method leaves the rock out, and is quicker.' : '';
  return `This model needs about ${unknowns.toLocaleString('en-US')} unknowns, and perhaps ${describeWait(seconds)}.${wayOut}`;
}
