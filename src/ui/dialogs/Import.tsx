import { useEffect, useMemo, useState } from 'react';
import { fractureCorners } from '../../core/model/build';
import { type Answers, ANSWERS } from '../../io/import/reading';
import { messageOf } from '../../scenario/errors';
import { regionLoops } from '../../scenario/outlines';
import { domainFrame } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { withViewDefaults } from '../../scenario/view';
import { openScenario } from '../../state/document';
import { dismissNotice, showDialog, usePage } from '../../state/page';
import { INK } from '../../view/colours';
import { Projection } from '../../view/projection';
import type { Attempt, ImportApi } from '../../workers/import.worker';
import { Stopped, WorkerHandle } from '../../workers/workerHandle';

const MOST_PREVIEWED = 5000;
const WORDS: Record<string, string> = {
  lonlat: 'Longitude and latitude',
  domain: 'The domain',
  fracture: 'A fracture',
  decimal: 'A decimal comma',
};

function Preview({ scenario: { domain, fractures } }: { scenario: Scenario }) {
  const frame = domainFrame(domain);
  const projection = new Projection(frame, { ...withViewDefaults({}, frame.dimension).camera, zoom: 1.2 }, 560, 320);
  const shapes = fractures
    .slice(0, MOST_PREVIEWED)
    .map((fracture) => projection.path(fractureCorners(fracture, [0, 0, 0]), frame.dimension === 3));
  return (
    <svg viewBox="0 0 560 320" role="img" aria-label="Preview of the fractures" fill="none" strokeLinejoin="round">
      <path d={shapes.join('')} stroke={INK.conductor} strokeWidth={fractures.length > 200 ? 0.3 : 1.5} />
      <path
        d={regionLoops(domain)
          .map((loop) => projection.path(loop, true))
          .join('')}
        stroke="currentColor"
      />
    </svg>
  );
}

function open(scenario: Scenario): void {
  showDialog(null);
  dismissNotice();
  openScenario(scenario);
}

function FileImport({ file }: { file: File }) {
  const [answers, setAnswers] = useState<Answers>({});
  const [outcome, setOutcome] = useState<Attempt | { error: string } | null>(null);
  const reader = useMemo(
    () =>
      new WorkerHandle<ImportApi>(
        () => new Worker(new URL('../../workers/import.worker.ts', import.meta.url), { type: 'module' }),
      ),
    [],
  );
  useEffect(() => {
    reader
      .call<Attempt>((api) => api.read(file, answers))
      .then(
        (attempt) => ('scenario' in attempt && !attempt.format ? open(attempt.scenario) : setOutcome(attempt)),
        (error: unknown) => !(error instanceof Stopped) && setOutcome({ error: messageOf(error) }),
      );
    return () => reader.stop();
  }, [reader, file, answers]);

  if (!outcome) return <p role="status">{`Reading ${file.name}…`}</p>;
  if ('error' in outcome)
    return (
      <>
        <p>{`${file.name} was not opened, and your scenario is as it was.`}</p>
        <p className="warning" role="alert" style={{ whiteSpace: 'pre-line' }}>
          {outcome.error}
        </p>
      </>
    );
  if ('question' in outcome) {
    return (
      <>
        <p>{`${outcome.question} Which is it?`}</p>
        <div className="buttons">
          {ANSWERS[outcome.topic].map((answer) => (
            <button key={answer} type="button" onClick={() => setAnswers({ ...answers, [outcome.topic]: answer })}>
              {WORDS[answer] ?? answer[0].toUpperCase() + answer.slice(1)}
            </button>
          ))}
        </div>
      </>
    );
  }
  const { scenario, format, assumptions } = outcome;
  return (
    <>
      <p>
        <b>{`${file.name}: ${scenario.fractures.length} fractures, read as ${format}.`}</b>
      </p>
      <Preview scenario={scenario} />
      <ul aria-label="What was assumed">
        {assumptions.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <button type="button" className="primary" onClick={() => open({ ...scenario, title: file.name })}>
        Open it
      </button>
    </>
  );
}

export default function Import() {
  const file = usePage((state) => state.file);
  return file && <FileImport key={`${file.name} ${file.size} ${file.lastModified}`} file={file} />;
}
