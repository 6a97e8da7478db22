// A student's field work on a hidden site: drilling, testing, and marking where a fracture lies.
import type { Remote } from 'comlink';
import { useLayoutEffect, useState } from 'react';
import { isWithin, pointsWithin } from '../../experiments/survey';
import { distance, toVec3 } from '../../geometry/vector';
import { messageOf } from '../../scenario/errors';
import type { Site } from '../../scenario/homework/schema';
import { domainFrame, newBoreholeRadius, pointIn } from '../../scenario/pose';
import type { Point, Scenario } from '../../scenario/schema';
import { type SurveyMap, useConcealment } from '../../state/concealment';
import type { Prediction } from '../../state/predictions';
import type { ExploreApi } from '../../workers/explore.worker';
import { explorePool } from '../explore/background';
import { Chips } from '../inputs/buttons';
import { AddMenu, PointField } from '../inputs/fields';
import { useLatest } from '../inputs/useLatest';
import { boreholeName, FieldBook, levelInWords } from './FieldBook';

/** The solver does not resolve the head within this many radii of a pumped hole. */
const LEAST_SPACING = 10;

const MODES = [
  ['drill', 'Drill'],
  ['line', 'Mark the fracture'],
] as const;

const apart = (a: Point, b: Point): number => distance(toVec3(a), toVec3(b));

/** The first two taps give the ends, and each later one moves the nearer end. */
const lineWith = (line: Point[], point: Point): Point[] =>
  line.length < 2 ? [...line, point] : line.with(Number(apart(line[1], point) < apart(line[0], point)), point);

function landmarksOf({ wells, rivers, domain }: Scenario): SurveyMap['landmarks'] {
  const onRivers = rivers.flatMap(({ id, points }) => {
    const within = pointsWithin(domain, points);
    return within.length > 0 ? { id, at: within[within.length >> 2] } : [];
  });
  return [...wells, ...onRivers].map(({ id, at }) => ({ at, label: id.slice(0, 24) }));
}

/** Runs one piece of field work at a time. A task gives the reason why it came to nothing, or null. */
function useFieldWork() {
  const [state, setState] = useState<{ isBusy: boolean; problem: string | null }>({ isBusy: false, problem: null });
  const end = (problem: string | null) => setState({ isBusy: false, problem });
  const run = (task: (api: Remote<ExploreApi>) => Promise<string | null>): void => {
    setState({ isBusy: true, problem: null });
    explorePool
      .run({ tasks: [task], onResult: end, signal: new AbortController().signal })
      .catch((error: unknown) => end(`The solver failed (${messageOf(error)}). That cost you nothing.`));
  };
  return { ...state, run, refuse: end };
}

interface Props {
  site: Site;
  start: Scenario;
  /** This seeds the noise. */
  student: string;
  prediction: Prediction;
  isAnswered: boolean;
  onNote: (changes: Prediction) => void;
}

export function Survey({ site, start, student, prediction, isAnswered, onNote }: Props) {
  const { boreholes, tests = [], answer } = prediction;
  const holes = (boreholes ?? []).map(({ at }) => at);
  const frame = domainFrame(start.domain);
  const across = (x: number, y: number) =>
    pointIn(frame, [frame.min[0] + x * frame.size[0], frame.min[1] + y * frame.size[1], 0]);
  const [spot, setSpot] = useState(() => across(0.5, 0.5));
  const [line, setLine] = useState<Point[]>([]);
  const [chosenMode, setMode] = useState<'drill' | 'line'>('drill');
  const { isBusy, problem, run, refuse } = useFieldWork();
  const [holesLeft, testsLeft] = [site.boreholes - holes.length, site.tests - tests.length];
  const mode = isAnswered ? null : holesLeft > 0 ? chosenMode : site.locate ? 'line' : null;
  const pick = useLatest((point: Point) => (mode === 'line' ? setLine(lineWith(line, point)) : setSpot(point)));

  useLayoutEffect(() => {
    const survey = {
      boreholes: (boreholes ?? []).map(({ at, head }, index) => ({
        at,
        label: `${boreholeName(index)}: ${levelInWords(head, site)}`,
      })),
      landmarks: landmarksOf(start),
      spot: mode === 'drill' ? spot : undefined,
      line: Array.isArray(answer) ? answer : line,
      onPick: mode ? pick : undefined,
    };
    useConcealment.setState({ survey });
    return () => useConcealment.setState({ survey: null });
  }, [boreholes, site, start, mode, spot, answer, line, pick]);

  const drill = (): void => {
    if (!isWithin(start.domain, spot)) return refuse('That spot is outside the site.');
    if (holes.some((hole) => apart(hole, spot) < LEAST_SPACING * newBoreholeRadius(start.domain)))
      return refuse('You have a borehole there already. Choose another spot.');
    run(async (api) => {
      const head = await api.drill(start, site, spot, student);
      if (head === null && !start.unconfined) return 'There is no level to read there. That cost you nothing.';
      onNote({ boreholes: [...(boreholes ?? []), { at: spot, head }] });
      return null;
    });
  };
  const test = (pumped: number): void =>
    run(async (api) => {
      const found = await api.pump(start, site, holes, pumped, student);
      if (found) onNote({ tests: [...tests, { pumped, ...found }] });
      return found ? null : `${boreholeName(pumped)} cannot be pumped that far down. That cost you nothing.`;
    });
  const untested = [...holes.keys()].filter((index) => !tests.some(({ pumped }) => pumped === index));
  const ends = [line[0] ?? across(0.5, 0.1), line[1] ?? across(0.5, 0.9)];

  return (
    <section aria-label="Field work" aria-busy={isBusy}>
      <h3>Field work</h3>
      {!isAnswered && (
        <p role="status">
          {`Boreholes left: ${holesLeft} of ${site.boreholes}.`}
          {site.tests > 0 && ` Tests left: ${testsLeft} of ${site.tests}.`}
        </p>
      )}
      {site.locate && holesLeft > 0 && !isAnswered && (
        <Chips label="A tap on the map will" options={MODES} isOn={(own) => own === mode} onPick={setMode} />
      )}
      {mode === 'drill' && <PointField label="Tap the map, or type" value={spot} onChange={setSpot} />}
      {!isAnswered && (
        <div className="buttons">
          {mode === 'drill' && (
            <button type="button" disabled={isBusy} onClick={drill}>
              Drill here
            </button>
          )}
          {testsLeft > 0 && untested.length > 0 && !isBusy && (
            <AddMenu
              label="Pump a borehole"
              options={untested.map((index) => [index, boreholeName(index)])}
              onPick={test}
            />
          )}
        </div>
      )}
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
      <FieldBook site={site} domain={start.domain} prediction={prediction} />
      {mode === 'line' && (
        <div className="homework-form">
          <p>Tap the two ends of the fracture on the map, or type them.</p>
          <PointField label="One end" value={ends[0]} onChange={(end) => setLine(ends.with(0, end))} />
          <PointField label="Other end" value={ends[1]} onChange={(end) => setLine(ends.with(1, end))} />
          <button
            type="button"
            className="primary"
            disabled={line.length < 2 || apart(line[0], line[1]) === 0}
            onClick={() => onNote({ answer: line })}
          >
            Submit the line
          </button>
        </div>
      )}
    </section>
  );
}
