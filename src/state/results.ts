// Solves whenever the model changes, and holds what came back. During a drag it asks only for drafts, on a coarse mesh.
// Otherwise it asks for a full solve, and shows each pass as the mesh is refined.
import { create } from 'zustand';
import type { Background, Wait, Wanted } from '../core/job';
import { refusalOnPage } from '../io/labels';
import { describeWait } from '../io/wait';
import { dimensionOf } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import type { PathRequest, Picture } from '../workers/protocol';
import { type Failure, Scheduler } from '../workers/scheduler';
import { atMoment, onNewFlowMoment } from './clock';
import { useDocument } from './document';
import { DraftSize } from './DraftSize';
import { notify } from './page';
import { isSameMesh, isSameModel } from './sameModel';
import { viewOption } from './view';

interface ResultState {
  status: 'running' | 'done' | 'failed';
  /** In a model with time, the picture is that of the moment shown. */
  picture: Picture | null;
  /** The picture belongs to this scenario. */
  solved: Scenario | null;
  /** The picture is stale if the model has changed since it was solved. */
  isStale: boolean;
  /** The present pass has stepped through this share of the time, if it must step. */
  stepped: number | null;
  failure: { message: string; canRetry: boolean; question?: Wait } | null;
}

export const useResults = create<ResultState>(() => ({
  status: 'running',
  picture: null,
  solved: null,
  isStale: false,
  stepped: null,
  failure: null,
}));

/** A finer picture looks no different, and would take memory from the solve still to come. */
const LARGEST_INTERIM = 200_000;

/** A larger model's draft would keep the first drag waiting. */
const LARGEST_WARM_UP = 35_000;

function fail(message: string, canRetry: boolean, question?: Wait): void {
  const failure = { message, canRetry, question };
  useResults.setState({ status: 'failed', picture: null, solved: null, isStale: false, failure });
}

function showFailure(reason: Failure, scenario: Scenario): void {
  if (Array.isArray(reason)) fail(refusalOnPage(reason, scenario), false);
  else if ('crash' in reason) fail(`The solver crashed (${reason.crash}). Your scenario is kept.`, true);
  else fail(describeWait(reason), true, reason);
}

/** Says which paths of the water the view draws. It is null if the view follows no particles at all. */
export function pathsWanted(): PathRequest | null {
  const showsTubes = viewOption('streamlines') || viewOption('particles') || viewOption('squares');
  const [seeds, capture] = [viewOption('seeds'), viewOption('capture')];
  const withSystems = viewOption('field') === 'systems';
  const followsAny = showsTubes || withSystems || seeds.length > 0 || capture || viewOption('chart') === 'times';
  return followsAny ? { tubes: showsTubes ? viewOption('tubes') : 0, seeds, capture, withSystems } : null;
}

const timesWanted = (): boolean => viewOption('chart') === 'times';

type DocumentState = ReturnType<typeof useDocument.getState>;

/** Decides what to ask of the scheduler as the document changes, and puts what comes back in `useResults`. */
class Session {
  private asked = { scenario: useDocument.getState().scenario, withPaths: false, withTimes: false, isDraft: false };
  /** Drafts reuse the last final mesh while only coefficients change. */
  private keptMesh: { scenario: Scenario; background: Background; unknowns: number } | null = null;
  /** The user has agreed to wait this long for the scenario that is open. */
  private acceptedSeconds = 0;
  private readonly draftSize = new DraftSize();

  constructor(readonly scheduler: Scheduler) {}

  follow(state: DocumentState, before: DocumentState): void {
    const { scenario, gesture } = state;
    const { asked } = this;
    const hasChanged = scenario !== before.scenario && !isSameModel(scenario, asked.scenario);
    const isDragging = gesture?.isDrag ?? false;
    const wasOpened = state.opening !== before.opening;
    if (wasOpened) this.acceptedSeconds = 0;
    // The last picture stays while an edit is solved, but that of another model would mislead.
    if (hasChanged && (wasOpened || dimensionOf(scenario.domain) !== dimensionOf(before.scenario.domain))) {
      this.scheduler.cancel();
      useResults.setState({ picture: null, solved: null });
    }
    const needsPaths = (pathsWanted() !== null && !asked.withPaths) || (timesWanted() && !asked.withTimes);
    if (hasChanged || needsPaths || (asked.isDraft && !isDragging)) this.request(scenario, isDragging);
  }

  solveAgain(): void {
    const { scenario } = useDocument.getState();
    const question = useResults.getState().failure?.question;
    // The user agrees to twice the wait, so that small edits do not ask again.
    if (question) this.acceptedSeconds = 2 * question.seconds;
    // This solve measures its pace afresh, and must not raise the question that has just been answered.
    this.request(scenario, false, question && Infinity);
  }

  private request(scenario: Scenario, isDraft: boolean, acceptedSeconds = this.acceptedSeconds): void {
    const { picture: shown, isStale } = useResults.getState();
    const staysCurrent = !isStale && shown !== null && isSameModel(scenario, this.asked.scenario);
    const kept = this.keptMesh && isSameMesh(scenario, this.keptMesh.scenario) ? this.keptMesh : null;
    // A drag that moves nothing keeps its drafts' size, so that their worker can keep its cut mesh.
    const isResized = isDraft && !isSameMesh(scenario, this.asked.scenario);
    const unknowns = this.draftSize.of(scenario);
    // Passes that are coarser than the picture on the screen are not sent.
    const least = staysCurrent ? shown.result.unknowns : (kept?.unknowns ?? 0);
    const wanted: Wanted = isDraft
      ? { kind: 'draft', unknowns, background: kept?.background }
      : { kind: 'passes', least, most: LARGEST_INTERIM };
    const [paths, withTimes] = [pathsWanted(), timesWanted()];
    this.asked = { scenario, isDraft, withPaths: paths !== null, withTimes };
    useResults.setState({ status: 'running', isStale: !staysCurrent, stepped: null, failure: null });
    this.scheduler.submit({
      job: { scenario, paths, withTimes, acceptedSeconds, wanted },
      onPicture: (picture) => {
        const warmsUp = !isDraft && picture.isFinal && picture.result.unknowns <= LARGEST_WARM_UP;
        this.scheduler.warmUp(warmsUp ? { scenario, paths, wanted: { kind: 'draft', unknowns } } : undefined);
        if (isResized && !kept) this.draftSize.measure(scenario, picture.result.seconds.total);
        this.show(picture, scenario, isDraft);
      },
      onProgress: (stepped) => useResults.setState({ stepped }),
      onFailure: (reason) => showFailure(reason, scenario),
      onRestart: () => notify('The solver crashed and was restarted. Your scenario is kept.'),
    });
  }

  private show(picture: Picture, solved: Scenario, isDraft: boolean): void {
    const { background, result } = picture;
    if (background) this.keptMesh = { scenario: solved, background, unknowns: result.unknowns };
    else if (picture.isFinal && !isDraft) this.keptMesh = null;
    if (result.converged) {
      const status = picture.isFinal && !isDraft ? 'done' : 'running';
      const isStale = !isSameModel(solved, this.asked.scenario);
      useResults.setState({ status, picture: atMoment(picture), solved, isStale, stepped: null, failure: null });
    } else if (!isDraft) fail('The solver did not converge, so there is no answer to show.', false);
  }
}

let session: Session | undefined;

/** Background work waits for this, so that it never slows a drag or the answer on screen. */
export function whenIdle(): Promise<void> {
  const isIdle = () => useResults.getState().status !== 'running' && !useDocument.getState().gesture?.isDrag;
  return new Promise((resolve) => {
    if (isIdle()) return resolve();
    const stops = [useResults, useDocument].map((store) =>
      store.subscribe(() => {
        if (!isIdle()) return;
        for (const stop of stops) stop();
        resolve();
      }),
    );
  });
}

/** Tries again after a failure. If the failure was the question before a long solve, this answers it with yes. */
export const solveAgain = (): void => session?.solveAgain();

export function stopSolving(): void {
  session?.scheduler.cancel();
  fail('Stopped before the final mesh.', true);
}

/** Solves what is open, and follows it from then on. Returns the function that stops following. */
export function startSolving(scheduler = new Scheduler()): () => void {
  const own = (session = new Session(scheduler));
  own.solveAgain();
  const stops = [
    onNewFlowMoment(() => useResults.setState(({ picture }) => ({ picture: picture && atMoment(picture) }))),
    useDocument.subscribe((state, before) => own.follow(state, before)),
  ];
  return () => stops.forEach((stop) => stop());
}

/** A picture stays, faded, while the next is solved. One that a student may not see must go at once. */
export const dropStalePicture = (): void =>
  useResults.setState(({ isStale }) => (isStale ? { picture: null, solved: null } : {}));
