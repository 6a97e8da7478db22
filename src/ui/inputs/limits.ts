import { createContext, useContext } from 'react';

export interface Range {
  min: number;
  max: number;
  /** Without a step, the slider is logarithmic. */
  step?: number;
}

export type Limits = Partial<Pick<Range, 'min' | 'max'>>;

const IN_THE_EDITOR: Limits = {};

/** What an exercise allows in the number fields within. */
export const LimitsContext = createContext(IN_THE_EDITOR);

export const useIsForStudent = (): boolean => useContext(LimitsContext) !== IN_THE_EDITOR;

/** A field's slider, between the limits. Both limits give one to a field that has none. */
export function rangeWithin(
  range: Range | undefined,
  { min = range?.min, max = range?.max }: Limits,
): Range | undefined {
  if (min === undefined || max === undefined || !(min < max)) return undefined;
  if (range && (range.step ? max - min >= 4 * range.step : min > 0 && max >= 10 * min)) return { ...range, min, max };
  return { min, max, step: range?.step === 1 && max - min >= 1 ? 1 : 10 ** Math.floor(Math.log10((max - min) / 20)) };
}
