// Builds the boundaries that lie within a map: its rivers, and the leakage through an aquitard. Both are Robin conditions.
import { makePiece } from '../../geometry/piece';
import { withoutRepeats } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { add } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import type { SteadyRiver, SteadyScenario } from '../../scenario/signals';
import { fallAlong } from '../../scenario/site/rivers';
import type { Leakage } from '../../scenario/site/schema';
import { toFormula } from './formulas';
import type { ModelBoundary, ModelDomain } from './model';
import { clipAll, relativeTo } from './regions';

export const withNoSides = () => ({ sides: new Set<string>(), within: null, patch: [] });

function levelOf(river: SteadyRiver, path: string, domain: ModelDomain): Formula {
  const atSource = toFormula(river.head, `${path}.head`, domain);
  const fallAt = fallAlong(river);
  const level: Formula = (...point) => atSource(...point) - fallAt(add(domain.origin, point));
  return river.fall ? Object.assign(level, { over: atSource.over }) : atSource;
}

function buildRiver(river: SteadyRiver, index: number, domain: ModelDomain): ModelBoundary {
  const { id, points, fall, conductance = Infinity, drain: isDrain = false } = river;
  const path = `rivers[${index}]`;
  const bends = withoutRepeats(
    points.map((point) => relativeTo(domain.origin, point)),
    2 * domain.tolerance,
    false,
  );
  return {
    ...withNoSides(),
    kind: 'river',
    id,
    path,
    course: clipAll(segmentsOf(bends, false).map(makePiece), domain),
    slopes: Boolean(fall),
    condition: { kind: 'leaky', head: levelOf(river, path, domain), leakance: conductance / domain.thickness, isDrain },
  };
}

/** The matrix's leakage also enters the zones that give none of their own. */
function buildLeakages({ matrix, zones }: SteadyScenario, domain: ModelDomain): ModelBoundary[] {
  const build = (given: Leakage | undefined, id: string, owner: string, rocks: number[]): ModelBoundary[] => {
    if (!given?.leakance) return [];
    const path = `${owner}.leakage`;
    const head = toFormula(given.head, `${path}.head`, domain);
    const condition = { kind: 'leaky', head, leakance: given.leakance / domain.thickness, isDrain: false } as const;
    return [{ ...withNoSides(), kind: 'leakage', id, path, rocks, condition }];
  };
  const inheriting = zones.flatMap(({ leakage }, index) => (leakage ? [] : index + 1));
  return [
    ...build(matrix.leakage, 'matrix', 'matrix', [0, ...inheriting]),
    ...zones.flatMap(({ id, leakage }, index) => build(leakage, id, `zones[${index}]`, [index + 1])),
  ];
}

export const interiorBoundaries = (scenario: SteadyScenario, domain: ModelDomain): ModelBoundary[] => [
  ...scenario.rivers.map((river, index) => buildRiver(river, index, domain)),
  ...buildLeakages(scenario, domain),
];
