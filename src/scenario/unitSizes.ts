// The sizes of some everyday units, in SI.
export const HOUR = 3600;
export const DAY = 24 * HOUR;
export const YEAR = 365.25 * DAY;
export const MM_A_YEAR = 1e-3 / YEAR;
export const MPA = 1e6;
