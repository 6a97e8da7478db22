import type { TracerResult } from '../core/results/tracerResult';
import { isReached } from '../experiments/landmarks';
import { formatNumber, formatTable } from '../io/format';
import { describeScatter, outletsOf } from '../io/outlets';

function describeMass({ times, mass: { entered, left, decayed } }: TracerResult): string {
  const [all, gone, lost] = [entered, left, decayed].map((masses) => masses.at(-1) ?? 0);
  // A remainder below a billionth of the mass is only rounding error.
  const stays = all - gone - lost > 1e-9 * all ? all - gone - lost : 0;
  const kg = (mass: number) => `${formatNumber(mass)} kg`;
  return `By ${formatNumber(times.at(-1) ?? 0, 6)} s, ${kg(all)} has entered: ${kg(gone)} has left, ${lost > 0 ? `${kg(lost)} has decayed, ` : ''}and ${kg(stays)} remains.`;
}

export function summariseTracer(tracer: TracerResult, end: number): string {
  const rows = outletsOf(tracer)
    .filter(isReached)
    .map(({ name, firstArrival, halfTime, peakTime, peak, isPeakUnresolved, recovery }) => [
      name,
      ...[firstArrival, halfTime, peakTime].map((value) => formatNumber(value ?? 0, 3)),
      `${isPeakUnresolved ? '> ' : ''}${formatNumber(peak, 3)}`,
      `${formatNumber(100 * recovery, 3)}%`,
    ]);
  const headings = ['Outlet', 'First arrival (s)', 'Half peak (s)', 'Peak time (s)', 'Peak (kg/m^3)', 'Recovery'];
  return [
    `Tracer: ${describeScatter(tracer)}. --json and --curves give the curves.`,
    describeMass(tracer),
    rows.length > 0
      ? formatTable([headings, ...rows])
      : `None reaches a well or a boundary by the end, at ${formatNumber(end, 6)} s.`,
  ].join('\n');
}
