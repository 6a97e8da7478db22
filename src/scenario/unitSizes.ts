// The sizes of some everyday units, in SI.
export const HOUR = 3600;
export const DAY = 24 * HOUR;
export const YEAR = 365.25 * DAY;
export const MPA = 1e6;
