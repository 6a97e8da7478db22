import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlGnBu,
} from 'd3-scale-chromatic';

/** All are safe under colour blindness, and all but the diverging one are monotone in lightness. */
export const COLOUR_MAPS = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  blues: (t: number) => interpolateYlGnBu(1 - t),
  difference: (t: number) => interpolateRdBu(1 - t),
};

export type ColourMap = keyof typeof COLOUR_MAPS;

export const colourStops = (map: ColourMap, count = 16): string[] =>
  Array.from({ length: count }, (_, index) => COLOUR_MAPS[map](index / (count - 1)));

/** The marks on the model keep their colours in both themes, as they lie on the field rather than on the page. */
export const INK = {
  conductor: '#ff6a2b',
  barrier: '#14181f',
  casing: '#ffffff',
  selected: '#1a6fe0',
  isolated: '#a9b0ba',
  laminar: '#7fdcff',
  turbulent: '#ff5a8a',
  spring: '#22b864',
};

export const PAGE_COLOURS = {
  light: { text: '#18212e', faint: '#566274', line: '#7b8798', paper: '#f4f6f9', card: '#ffffff' },
  dark: { text: '#e9eef5', faint: '#a3b0c2', line: '#7d8ba0', paper: '#10151d', card: '#1a212c' },
};
