import {
  interpolateCividis,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlGnBu,
} from 'd3-scale-chromatic';
import { scaleLinear } from 'd3-scale';

/** These are Okabe and Ito's colours, which stay apart under colour blindness. */
export const SERIES_COLOURS = ['#0b7bc0', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** All the maps are safe under colour blindness, and all but the diverging one are monotone in lightness. */
export const COLOUR_MAPS = {
  water: scaleLinear([0, 0.3, 0.62, 1], ['#f6ecd6', '#d3e0d0', '#98c6d6', '#5b93c9']),
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  blues: (t: number) => interpolateYlGnBu(1 - t),
  /** The flow in 3D fractures takes the orange that fractures have in 2D. */
  flow: scaleLinear([0, 0.45, 0.8, 1], ['#fff1c4', '#ffc878', '#fb9140', '#dc5a1e']),
  /** A water table in 3D is one blue, which its lighting and its contours give a shape. */
  table: () => '#3d9bea',
  /** A fracture's properties run from dark to bright, and both ends show on the pale rock and on the dark theme. */
  property: (t: number) => interpolatePlasma(0.05 + 0.9 * t),
  /** Each set has a step of its own, in the charts' colours. */
  sets: (t: number) => SERIES_COLOURS[Math.min(Math.floor(t * SERIES_COLOURS.length), SERIES_COLOURS.length - 1)],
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
  contour: '#4a3d2c',
  streamline: '#0a4a96',
  dye: '#f0288c',
  /** A tracer's two colours differ in lightness as well as in hue. */
  inFractures: '#b6ff2e',
  inRock: '#c4109c',
  water: '#2b86d9',
  table: '#0b5fc4',
  /** Dry rock is browner and darker than the palest water, and in no colour map. */
  dry: '#d9bf98',
  dryFracture: '#8c7355',
  noValue: '#bdc2c9',
  recharge: '#0b5fc4',
  discharge: '#13753f',
  stress: '#b3261e',
  /** A river's two colours differ in lightness as well as in hue. */
  gaining: '#38c977',
  losing: '#ffe066',
  isochrone: '#8a1fb8',
};

/** Flow systems take these colours from west to east. They are pale, as the flow net lies over them, and none is dry rock's. */
export const SYSTEM_COLOURS = ['#8fc1ee', '#ffe27a', '#c3a6e8', '#8fdcb4', '#f7a8b8', '#7fd8e6', '#d3e67a', '#aab4c8'];

/** Paths in 3D take these colours in turn, so that the eye can follow each one. None is a fracture's orange. */
export const PATH_COLOURS = ['#1766e0', '#00a39b', '#8a4de8', '#2c9c3c', '#00a8e8', '#4338a8'];

export const PAGE_COLOURS = {
  light: { text: '#18212e', faint: '#566274', line: '#7b8798', paper: '#f4f6f9', card: '#ffffff', rock: '#e6e3dc' },
  dark: { text: '#e9eef5', faint: '#a3b0c2', line: '#7d8ba0', paper: '#10151d', card: '#1a212c', rock: '#262d38' },
};

export type PageColours = (typeof PAGE_COLOURS)['light'];
