// What each method takes. The scenario's checks, the engine and the page all read this table, and compare no method's name.
import type { Method, Scenario } from './schema';

export type Feature =
  | '2D'
  | '3D'
  /** Flow in the rock, and not only in the fractures. */
  | 'rock'
  /** Fractures that hold a jump in head. */
  | 'barriers'
  /** Fractures with a given `exchange`. */
  | 'conduits'
  /** Forchheimer flow, or a body force. */
  | 'inertia'
  /** Boreholes, pipes, rivers, drains, boundaries with a rate, and a model with no head. */
  | 'plumbing'
  /** A conductivity or an aperture that varies in space. */
  | 'variation'
  | 'water table'
  | 'time'
  | 'tracer';

export interface MethodTraits {
  /** Its name within a sentence. */
  name: string;
  /** Its name in the page's menu, and the line of help below that. */
  label: string;
  hint: string;
  takes: Feature[];
  /** Whether the adaptive driver solves it. The others choose their own grids. */
  isAdaptive: boolean;
  /** The polynomial degree of its elements. */
  order: 1 | 2;
}

export const METHODS: Record<Method['kind'], MethodTraits> = {
  fitted: {
    name: 'the fitted method',
    label: 'Fitted',
    hint: 'The mesh follows every fracture. It takes any scenario.',
    takes: [
      '2D',
      '3D',
      'rock',
      'barriers',
      'conduits',
      'inertia',
      'plumbing',
      'variation',
      'water table',
      'time',
      'tracer',
    ],
    isAdaptive: true,
    order: 1,
  },
  superposed: {
    name: 'the superposed method',
    label: 'Superposed',
    hint: 'Cracks laid over a mesh that ignores them. No barriers.',
    takes: ['2D', '3D', 'rock', 'inertia', 'variation'],
    isAdaptive: false,
    order: 1,
  },
  'two-grid': {
    name: 'the two-grid method',
    label: 'Two-grid',
    hint: 'A coarse solve, then rock and fractures apart on a fine grid.',
    takes: ['2D', '3D', 'rock', 'barriers', 'conduits', 'inertia', 'variation'],
    isAdaptive: false,
    order: 1,
  },
  hexahedral: {
    name: 'the hexahedral method',
    label: 'Hexahedral',
    hint: 'For 3D rock with through-going plane fractures.',
    takes: ['3D', 'rock', 'conduits'],
    isAdaptive: false,
    order: 1,
  },
  network: {
    name: 'the network method',
    label: 'Network',
    hint: 'Water moves in the fractures alone, and the rock is left out.',
    takes: ['2D', '3D', 'barriers', 'conduits', 'plumbing', 'variation', 'time', 'tracer'],
    isAdaptive: true,
    order: 1,
  },
};

/** The fitted method with `order: 2`. */
const QUADRATIC: MethodTraits = {
  ...METHODS.fitted,
  name: 'quadratic elements',
  takes: ['2D', '3D', 'rock', 'barriers', 'conduits', 'variation', 'tracer'],
  order: 2,
};

type WithMethod = Pick<Scenario, 'method'>;

export const traitsOf = ({ method = { kind: 'fitted' } }: WithMethod): MethodTraits =>
  'order' in method && method.order === 2 ? QUADRATIC : METHODS[method.kind];

export const takes = (scenario: WithMethod, feature: Feature): boolean => traitsOf(scenario).takes.includes(feature);
