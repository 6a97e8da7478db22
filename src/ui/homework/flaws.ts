// Says why a step's question, draws or hidden site would not work as the teacher means them to.
import { isEqual } from '../../geometry/isEqual';
import { kindOfQuestion, unitOfAnswer } from '../../io/homework/question';
import { InputError } from '../../scenario/errors';
import type { Step } from '../../scenario/exercise';
import { drawnAt } from '../../scenario/homework/draws';
import { canBeSurveyed } from '../../scenario/homework/hiding';
import type { Draw, NumberQuestion } from '../../scenario/homework/schema';
import type { Scenario } from '../../scenario/schema';
import { belongsTo, parameterFor } from '../../scenario/vary';
import { isArrival } from '../../scenario/view';

/** A share of exactly 1 would pass the end of a range of whole numbers. */
const ENDS = { least: 0, most: 1 - 1e-9 };

export function flawOfDraw(draw: Draw, scenario: Scenario): string | null {
  const parameter = parameterFor(scenario, draw);
  if (!parameter?.applies)
    return `Nothing is drawn, as this step has no such number${draw.of ? ` of “${draw.of}”` : ''}.`;
  for (const [end, share] of Object.entries(ENDS))
    try {
      drawnAt(scenario, [draw], () => share);
    } catch (error) {
      if (error instanceof InputError) return `The ${end} ${parameter.name} gives no valid model. ${error.message}`;
      throw error;
    }
  return null;
}

function hasWhatIsAsked({ quantity, parameter = '', of }: NumberQuestion, scenario: Scenario): boolean {
  if (!quantity) return parameterFor(scenario, { parameter, of })?.value !== undefined;
  const { boundaries, rivers, probes, wells, tracer, time } = scenario;
  const { kind, id } = quantity;
  const isAmong = (...lists: { id: string }[][]) => lists.flat().some((item) => item.id === id);
  if (isArrival(kind)) return Boolean(tracer) && isAmong(wells, boundaries);
  if (kind === 'boundary') return isAmong(boundaries, rivers);
  if (kind === 'probe' || kind === 'well') return isAmong(kind === 'probe' ? probes : wells);
  return kind === 'flow' || !time;
}

function isShownByControl({ number, controls }: Step, scenario: Scenario): boolean {
  const asked = number?.parameter && parameterFor(scenario, { parameter: number.parameter, of: number.of });
  return Boolean(asked && controls.some((control) => parameterFor(scenario, control)?.path === asked.path));
}

export function flawsOfQuestion(step: Step, scenario: Scenario): string[] {
  const { number, site } = step;
  const locatesNothing =
    site?.locate && !scenario.fractures.some(({ id, hidden }) => id === site.locate?.of && !hidden);
  return [
    number && !hasWhatIsAsked(number, scenario) && 'This step’s model no longer has the number that is asked for.',
    number?.unit !== undefined &&
      unitOfAnswer(number, scenario).name !== number.unit &&
      `“${number.unit}” is not a unit of the number that is asked for.`,
    !site && isShownByControl(step, scenario) && 'A control shows the number that is asked for.',
    number?.parameter &&
      belongsTo(number.parameter, 'boundaries') &&
      'The boundary’s label shows the number that is asked for.',
    (number?.quantity?.at ?? 0) > (scenario.time?.end ?? Infinity) &&
      'The moment that is asked for is after the end of the run, so the end is taken.',
    site && !canBeSurveyed(scenario) && 'Nothing is concealed, as a hidden site must be a steady 2D model.',
    locatesNothing && `There is no fracture “${site.locate?.of}” to find.`,
  ].filter((flaw) => typeof flaw === 'string');
}

/** All of a step shows once it is answered, and students can go back to it. */
export function revealedEarlier(steps: Step[], index: number): string | null {
  const step = steps[index];
  const contentOf = ({ model: { view: _view, ...model }, draws }: Step) => [model, draws];
  const earlier = steps.slice(0, index).findIndex((other) => isEqual(contentOf(other), contentOf(step)));
  return earlier >= 0 && (step.number?.quantity ?? step.site)
    ? `Step ${earlier + 1} shows this same model once it is answered, so students may read this answer there. Change a number in one of them.`
    : null;
}

/** Lists the flaws of one step, for a teacher who is about to hand it out. */
export const homeworkFlaws = (step: Step, scenario: Scenario, isHomework: boolean): string[] => [
  ...flawsOfQuestion(step, scenario),
  ...(isHomework ? (step.draws ?? []).flatMap((draw) => flawOfDraw(draw, scenario) ?? []) : []),
  ...(isHomework && kindOfQuestion(step) === 'choice' && step.answer === undefined
    ? ['No choice is ticked as the right one, so it is not marked.']
    : []),
];
