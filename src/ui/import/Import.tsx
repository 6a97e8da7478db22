// The dialog that imports a file of fractures. A worker reads it, and the dialog shows a question, a preview or a
// refusal.
import { useEffect, useMemo, useState } from 'react';
import type { Framing } from '../../io/framing';
import type { Answers } from '../../io/import/questions';
import { messageOf } from '../../scenario/errors';
import type { Scenario } from '../../scenario/schema';
import { keepWork } from '../../state/autosave';
import { currentScenario, openScenario } from '../../state/document';
import { dismissNotice, showDialog, usePage } from '../../state/page';
import type { Attempt, ImportApi } from '../../workers/import.worker';
import { Stopped, WorkerHandle } from '../../workers/workerHandle';
import { PreviewPane } from './PreviewPane';
import { QuestionPane } from './QuestionPane';
import { FormatField, EncodingField } from './ReadingFields';
import { reframed } from './reframe';
import './import.css';
import { GisLayerPane } from '../site/GisLayerPane';

interface Asked {
  answers: Answers;
  framing: Framing;
  /** Whether a layer of lines is to be added to the open model. */
  adds?: boolean;
}

const spawnReader = () => new Worker(new URL('../../workers/import.worker.ts', import.meta.url), { type: 'module' });

function open(scenario: Scenario): void {
  showDialog(null);
  dismissNotice();
  openScenario(scenario);
}

/**
 * Gives the latest outcome, which is stale while the worker is on a newer request. A refusal keeps the last preview.
 */
function useAttempt(files: File[], asked: Asked) {
  const [state, setState] = useState<{ of?: Asked; attempt?: Attempt; error?: string }>({});
  const reader = useMemo(() => new WorkerHandle<ImportApi>(spawnReader), []);
  useEffect(() => () => reader.stop(), [reader]);
  useEffect(() => {
    let isLatest = true;
    reader
      .call<Attempt>((api) => api.read(files, asked.answers, asked.framing, currentScenario(), Boolean(asked.adds)))
      .then(
        (attempt) => isLatest && ('ready' in attempt ? open(attempt.ready) : setState({ of: asked, attempt })),
        (error: unknown) =>
          isLatest &&
          !(error instanceof Stopped) &&
          setState(({ attempt }) => ({ of: asked, attempt, error: messageOf(error) })),
      );
    return () => void (isLatest = false);
  }, [reader, files, asked]);
  return { ...state, isStale: state.of !== asked };
}

function FileImport({ files }: { files: File[] }) {
  const [asked, setAsked] = useState<Asked>({ answers: {}, framing: {} });
  const { attempt, error, isStale } = useAttempt(files, asked);
  const name = (files.find((file) => /\.shp$/i.test(file.name)) ?? files[0]).name;
  const { answers, framing } = asked;
  const extent = attempt && 'preview' in attempt ? attempt.preview.extent : undefined;
  const answer = (changes: Answers) =>
    setAsked({ ...asked, answers: { ...answers, ...changes }, framing: reframed(framing, changes, extent) });
  const refusal = error && !isStale && (
    <p className="warning" role="alert" style={{ whiteSpace: 'pre-line' }}>
      {error}
    </p>
  );

  if (attempt && 'layer' in attempt && !error) return <GisLayerPane name={name} layer={attempt.layer} />;
  if (attempt && 'preview' in attempt) {
    const isFromGis = files.some((file) => /\.((geo)?json|shp|zip)$/i.test(file.name));
    const take = () => {
      open({ ...attempt.preview.scenario, title: name });
      keepWork();
    };
    return (
      <PreviewPane
        name={name}
        preview={attempt.preview}
        {...asked}
        isStale={isStale}
        refusal={refusal}
        onAnswer={answer}
        onFrame={(changes) => setAsked({ answers, framing: { ...framing, ...changes } })}
        onOpen={take}
        onAdd={isFromGis ? () => setAsked({ ...asked, adds: true }) : undefined}
      />
    );
  }
  if (isStale) return <p role="status">{`Reading ${name}…`}</p>;
  if (!error && attempt && 'question' in attempt) return <QuestionPane {...attempt} onAnswer={answer} />;
  return (
    <>
      <p>{`${name} was not opened, and your scenario is as it was.`}</p>
      {refusal}
      <details className="retry">
        <summary>Read it another way</summary>
        <FormatField
          answers={answers}
          onAnswer={({ format }) => setAsked({ answers: { format, encoding: answers.encoding }, framing: {} })}
        />
        <EncodingField answers={answers} onAnswer={answer} />
      </details>
    </>
  );
}

export default function Import() {
  const files = usePage((state) => state.files);
  const key = files.map(({ name, size, lastModified }) => `${name} ${size} ${lastModified}`).join();
  return <FileImport key={key} files={files} />;
}
