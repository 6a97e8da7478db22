// Reads a student's answers from what their browser keeps of each step.
import { type Answer, kindOfQuestion } from '../../io/homework/question';
import type { Step } from '../../scenario/exercise';
import { hiddenBy, hidesAnything } from '../../scenario/homework/hiding';
import type { Prediction, Predictions } from '../../state/predictions';

export const answerIn = ({ guess, answer }: Prediction = {}): Answer | null => guess ?? answer ?? null;

/** An open question has no answer to give, and counts as answered once the student asks to see it. */
export const isAnswered = (step: Step, prediction: Prediction = {}): boolean =>
  kindOfQuestion(step) ? answerIn(prediction) !== null : Boolean(prediction.isExplained);

/** A later step may show what an earlier one hides, so a student goes no further than this one. Steps count from 1. */
export const furthestStep = (steps: Step[], predictions: Predictions): number =>
  steps.findIndex((step, index) => hidesAnything(step) && !isAnswered(step, predictions[index + 1])) + 1 ||
  steps.length;

export const isEditorClosed = (steps: Step[], predictions: Predictions): boolean =>
  steps.some((step, index) => hiddenBy(step).editor && !isAnswered(step, predictions[index + 1]));
