/** The box's sides, and the ids of their boundaries. */
export const SIDES = { xmin: 'left', xmax: 'right', ymin: 'south', ymax: 'north', zmin: 'bottom', zmax: 'top' };

export type Side = keyof typeof SIDES;
