import { rangeOf } from '../core/arrays';
import { flowSystemsOf } from '../core/particles/flowSystems';
import type { Solution } from '../core/results/solution';
import { Units } from '../io/readable';
import type { Scenario } from '../scenario/schema';
import type { FullView } from '../scenario/view';
import { useBaseline } from '../state/baseline';
import { useResults } from '../state/results';
import { useViewOption } from '../state/view';
import { differenceOf } from '../view/difference';
import { colouringsOf, colourMapOf, type FractureColouring, fractureValues } from '../view/fractureValues';
import { withHeldRange } from '../view/heldRange';
import { fieldValues, shade, type Values } from '../view/shading';
import type { Shown } from '../view/shown';
import type { Picture } from '../workers/protocol';

interface Scenes {
  shown: Shown | null;
  beside: Shown | null;
}

type Solved = { picture: Picture; scenario: Scenario };
type Look = Pick<FullView, 'field' | 'range' | 'difference' | 'interval' | 'fractureColours' | 'units'>;

export const hasConductorsInRock = ({ rock, fractures }: Picture): boolean =>
  rock.dimension === 3 && rock.cells.length > 0 && fractures.isBarrier.includes(0);

/** Gives what the fractures show, or null if that is the rock's field. In 3D the rock's flux would leave them all one colour. */
export function colouringOf(
  { picture, scenario }: Solved,
  look: Pick<Look, 'field' | 'fractureColours'>,
): FractureColouring | null {
  const { field, fractureColours: wanted } = look;
  if (picture.fractures.fracture.length === 0) return null;
  if (wanted && wanted !== 'field' && colouringsOf(scenario, new Units())[wanted]) return wanted;
  return hasConductorsInRock(picture) && (field === 'flux' || wanted !== 'field') ? 'flow' : null;
}

function onOneScale(all: Values[]): Values[] {
  const range = rangeOf(all.flatMap((values) => values.range).filter(Number.isFinite));
  return all.map((values) => ({ ...values, range }));
}

/** The worker sends the systems with each picture. They are worked out here only for one that came before they were asked for. */
const systemsOf = (picture: Picture) => (picture.systems ??= flowSystemsOf(picture));

function scenesOf(now: Solved, baseline: Solved | null, look: Look): Scenes {
  const units = new Units(look.units);
  const isComparable = baseline?.picture.rock.dimension === now.picture.rock.dimension;
  const solved = baseline && isComparable ? [now, baseline] : [now];
  const values = solved.map(({ picture, scenario }) =>
    withHeldRange(picture, (own) => fieldValues(own, scenario, look.field, units)),
  );
  const difference = look.difference && solved[1] && differenceOf(now.picture, values[0], solved[1].picture, values[1]);
  if (difference)
    return { shown: { ...now, shading: { ...shade(difference, look.range), colours: 'difference' } }, beside: null };
  // A network's flow per width and the rock's flux cannot share a scale.
  const alike = onOneScale(values.filter(({ unit }) => unit === values[0].unit));
  const colouring = colouringOf(now, look);
  const withSheets = solved.slice(0, alike.length).filter((one) => colouring && colouringOf(one, look) === colouring);
  const sheets = onOneScale(
    withSheets.map(({ picture, scenario }) => {
      const valuesOf = (own: Solution) => fractureValues(own, scenario, colouring!, units);
      // Only the flow changes with time.
      return colouring === 'flow' ? withHeldRange(picture, valuesOf) : valuesOf(picture);
    }),
  );
  const [shown, beside = null] = alike.map((own, index): Shown => {
    const ofFractures = sheets[withSheets.indexOf(solved[index])];
    return {
      ...solved[index],
      shading: shade(own, look.range, own.key === 'head' ? look.interval : undefined),
      systems: look.field === 'systems' ? systemsOf(solved[index].picture) : undefined,
      sheets: ofFractures && { ...shade(ofFractures), colours: colourMapOf(colouring!) },
    };
  });
  return { shown, beside };
}

/** Several parts of the page ask, and the field is shaded once for all of them. */
let last: { inputs: unknown[]; scenes: Scenes } | undefined;

function sharedScenes(inputs: unknown[], make: () => Scenes): Scenes {
  if (!last?.inputs.every((input, index) => input === inputs[index])) last = { inputs, scenes: make() };
  return last!.scenes;
}

/** Gives the latest picture with its colours and, in a comparison, the other picture on the same scale. */
export function useScenes(): Scenes {
  const picture = useResults((state) => state.picture);
  const scenario = useResults((state) => state.solved);
  const baseline = useBaseline((state) => state.shown);
  const look = {
    field: useViewOption('field'),
    range: useViewOption('range'),
    difference: useViewOption('difference'),
    interval: useViewOption('interval'),
    fractureColours: useViewOption('fractureColours'),
    units: useViewOption('units'),
  };
  return sharedScenes([picture, scenario, baseline, ...Object.values(look)], () =>
    picture && scenario ? scenesOf({ picture, scenario }, baseline, look) : { shown: null, beside: null },
  );
}
