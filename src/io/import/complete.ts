// From the fractures that a file holds to a scenario that is ready to solve.
import { fractureCorners } from '../../core/model/build';
import { boundsOf } from '../../geometry/piece';
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { InputError, refuse } from '../../scenario/errors';
import { parseScenario } from '../../scenario/parse';
import type { Fracture, Scenario } from '../../scenario/schema';
import { formatNumber } from '../format';
import { checkCount, type Found, type Reading } from './reading';

const APERTURE = 5e-4;
const ROCK = { conductivity: 1e-8, porosity: 0.05 };
const HEAD = 10;
/** Beyond this many fractures in 3D, meshing the rock between them costs too much. */
const MOST_IN_ROCK = 60;
const MOST_UNKNOWNS = 400_000;

function toFractures(found: Found[]): Fracture[] {
  const uses = new Map<string, number>();
  return found.map(({ place: _place, transmissivity, id: given, ...fields }, index) => {
    const id = given === undefined ? `f${index + 1}` : /^\d+$/.test(given) ? `f${given}` : given;
    uses.set(id, (uses.get(id) ?? 0) + 1);
    const aperture = fields.aperture ?? APERTURE;
    return {
      id: uses.get(id) === 1 ? id : `${id} (${uses.get(id)})`,
      ...fields,
      aperture,
      ...(transmissivity !== undefined && { conductivity: transmissivity / aperture }),
    };
  });
}

/** The data's own extent, so that fractures which were clipped to a block reach its sides. Flat data gets some depth. */
function boxAround(fractures: Fracture[], dimension: number) {
  const corners = fractures
    .flatMap((fracture) => fractureCorners(fracture, [0, 0, 0]))
    .map((corner) => corner.slice(0, dimension));
  const { min, max } = boundsOf(corners.length > 0 ? corners : [[0, 0]]);
  const longest = Math.max(...max.map((high, axis) => high - min[axis])) || 1;
  const padding = (axis: number) => (max[axis] - min[axis] < longest / 100 ? longest / 4 : 0);
  return { min: min.map((low, axis) => low - padding(axis)), max: max.map((high, axis) => high + padding(axis)) };
}

/** Says where in the file a bad fracture is, rather than where in the scenario. */
function checked(scenario: object, found: Found[]): Scenario {
  try {
    return parseScenario(scenario);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const placed = (path: string) =>
      path
        .replace(/^fractures\[(\d+)\]\.?/, (_, index: string) => `${found[Number(index)].place}, `)
        .replace(/, (points.*)?$/, '');
    throw new InputError(error.problems.map(({ path, message }) => ({ path: placed(path), message })));
  }
}

export function completeScenario({ fractures: found, domain }: Reading): { scenario: Scenario; defaults: string[] } {
  if (found.length === 0) refuse('', 'The file holds no fractures.');
  checkCount(found.length, 'fractures');
  const vertices = found.reduce((total, { points }) => total + (points?.length ?? 1), 0);
  checkCount(vertices, 'vertices');
  const dimension = (found[0].center ?? found[0].points?.[0])?.length ?? 2;
  const fractures = toFractures(found);
  const box = domain ?? boxAround(fractures, dimension);
  const isNetwork = dimension === 3 && found.length > MOST_IN_ROCK;
  const unknowns = Math.min(MOST_UNKNOWNS, dimension === 2 ? 10 * vertices : (isNetwork ? 300 : 1500) * found.length);
  const scenario = {
    version: 1,
    domain: { shape: 'box', ...box },
    matrix: ROCK,
    fractures,
    boundaries: [
      { id: 'left', on: 'xmin', head: HEAD },
      { id: 'right', on: 'xmax', head: 0 },
    ],
    ...(isNetwork && { method: { kind: 'network' } }),
    ...(unknowns > DEFAULT_UNKNOWNS && { mesh: { unknowns } }),
  };
  const lacking = (has: (fracture: Found) => unknown) => found.filter((fracture) => !has(fracture)).length;
  const [noAperture, noConductivity] = [
    lacking(({ aperture }) => aperture),
    lacking(({ conductivity, transmissivity }) => conductivity ?? transmissivity),
  ];
  const defaults = [
    `Lengths are in metres, and the domain is ${domain ? "the file's own" : 'the box around the data'}: ${box.max.map((high, axis) => formatNumber(high - box.min[axis])).join(' × ')} m.`,
    `The head is ${HEAD} m on the left (xmin) and 0 m on the right; the other sides are closed.`,
    isNetwork
      ? 'With so many fractures in 3D, water moves in them alone (the network method).'
      : `The rock's conductivity is ${ROCK.conductivity} m/s, and its porosity ${ROCK.porosity}.`,
    noAperture > 0 &&
      `${noAperture} of ${found.length} fractures have no aperture, and are given ${1000 * APERTURE} mm.`,
    noConductivity > 0 && `${noConductivity} of ${found.length} are taken as open cracks, by the cubic law.`,
  ];
  return { scenario: checked(scenario, found), defaults: defaults.filter((line) => line !== false) };
}
