// What the present result is compared with: a pinned result, or the same rock without its fractures.
import { create } from 'zustand';
import { withoutFractures } from '../scenario/vary';
import type { Scenario } from '../scenario/schema';
import type { Picture } from '../workers/protocol';
import { Scheduler } from '../workers/scheduler';
import { atMoment, onNewFlowMoment } from './clock';
import { setView, useDocument } from './document';
import { notify } from './page';
import { modelKey, pathsWanted, useResults } from './results';

interface BaselineState {
  shown: { scenario: Scenario; picture: Picture; isPinned: boolean } | null;
}

export const useBaseline = create<BaselineState>(() => ({ shown: null }));

export function pinResult(): void {
  const { picture, solved } = useResults.getState();
  setView({ withoutFractures: undefined });
  if (picture && solved) useBaseline.setState({ shown: { scenario: solved, picture, isPinned: true } });
}

export function stopComparing(): void {
  setView({ withoutFractures: undefined, difference: undefined, range: undefined });
  useBaseline.setState({ shown: null });
}

export function startBaseline(): void {
  const scheduler = new Scheduler();
  let solvedKey: string | null = null;
  let isPutOff = false;
  /** A long solve waits until the whole scenario's is done. That is no shorter, so the user is asked only once. */
  const resume = (): void => {
    if (!isPutOff || useResults.getState().status !== 'done') return;
    solvedKey = null;
    follow(useDocument.getState(), Infinity);
  };
  const follow = (
    { scenario, view }: { scenario: Scenario; view: NonNullable<Scenario['view']> },
    patience = 0,
  ): void => {
    const bare = view.withoutFractures ? withoutFractures(scenario) : null;
    const key = bare && modelKey(bare);
    if (key === solvedKey) return;
    solvedKey = key;
    isPutOff = false;
    useBaseline.setState({ shown: null });
    if (!bare) return scheduler.cancel();
    scheduler.submit({
      job: { scenario: bare, pathCount: pathsWanted(), patience, wanted: { kind: 'final' } },
      onPicture: (picture) =>
        picture.result.converged &&
        useBaseline.setState({ shown: { scenario: bare, picture: atMoment(picture), isPinned: false } }),
      onFailure(reason) {
        if (typeof reason === 'string') return notify(`There is no answer without the fractures. ${reason}`);
        isPutOff = true;
        resume();
      },
      onRestart() {},
    });
  };
  follow(useDocument.getState());
  onNewFlowMoment(() =>
    useBaseline.setState(({ shown }) => ({ shown: shown && { ...shown, picture: atMoment(shown.picture) } })),
  );
  useResults.subscribe(resume);
  useDocument.subscribe((state, before) => {
    if (state.opening !== before.opening && useBaseline.getState().shown?.isPinned)
      useBaseline.setState({ shown: null });
    follow(state);
  });
}
