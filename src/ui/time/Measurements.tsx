// The dialog that adds measured levels, flows or concentrations, pasted or from a file. It asks what they mean, and where they
// were measured.
import { useEffect, useMemo, useState } from 'react';
import { rangeOf } from '../../core/arrays';
import { counted } from '../../io/format';
import type { Sought } from '../../io/import/levelColumns';
import { REST } from '../../io/import/levelMeanings';
import { type MeasurementReading, readMeasurements } from '../../io/import/measurements';
import { Ambiguity, type Answers } from '../../io/import/questions';
import { stationAmong, stationOfOnly } from '../../io/import/stations';
import { readable, type Units } from '../../io/readable';
import { isUnicode } from '../../io/text';
import { messageOf } from '../../scenario/errors';
import { setView, useDocument, useScenario, type ValidationError } from '../../state/document';
import { showDialog, usePage } from '../../state/page';
import { addObservations, stationsOf } from '../../state/time';
import { useUnits } from '../../state/view';
import { chooseFile } from '../files';
import { FinishButton } from '../import/FinishButton';
import { QuestionPane } from '../import/QuestionPane';
import { EncodingField } from '../import/ReadingFields';
import { SelectField } from '../inputs/fields';
import { TextField } from '../inputs/TextInput';
import { unitOfReadings } from '../../io/report/rows';
import { type ReadingKind, UNIT_OF_READING } from '../../scenario/observations';
import { Chips } from '../inputs/buttons';
import { SteadyReadings } from './SteadyReadings';

/** This many bytes hold a year of readings, taken each minute. */
const LARGEST_FILE = 30e6;
const LEFT_OUT = '';

const WORDS = {
  levels: {
    what: 'drawdowns or heads',
    clock: 'Times may be by the clock.',
    sample: 'time (min), drawdown (m)\n1, 0.23\n2, 0.33',
    nowhere: 'a borehole or a probe',
  },
  rates: {
    what: 'flow rates',
    clock: 'Times may be by the clock.',
    sample: 'time (min), flow (L/min)\n5, 2.4\n10, 2.1',
    nowhere: 'a borehole, a boundary or a river',
  },
  concentrations: {
    what: 'concentrations',
    clock: 'Times may be by the clock, if the first row is the moment of release.',
    sample: 'time (h), concentration (mg/L)\n6, 0.2\n12, 3.4',
    nowhere: 'a well or a boundary',
  },
};

function describeRange(values: number[], kind: ReadingKind, units: Units): string {
  const [unit, size] = unitOfReadings(UNIT_OF_READING[kind], values, units);
  return `from ${rangeOf(values)
    .map((end) => readable(end / size))
    .join(' to ')} ${unit}`;
}

const Refusal = ({ reason }: { reason?: string | null }) =>
  reason && (
    <p className="error" role="alert">
      {reason}
    </p>
  );

interface PlacingProps {
  reading: MeasurementReading;
  onAskRest: () => void;
  /** Returns why the readings cannot start then. */
  onStart: (start: string) => ValidationError;
  start: string;
}

function Placing({ reading: { kind, series, remarks, hasRest, location }, onAskRest, start, onStart }: PlacingProps) {
  const units = useUnits();
  const scenario = useScenario();
  const stations = useMemo(
    () => stationsOf(scenario, kind === 'heads' || kind === 'drawdowns' ? 'levels' : kind),
    [scenario, kind],
  );
  const likelyPlace = (name: string) =>
    series.length === 1 ? stationOfOnly(name, stations, location) : stationAmong(name, stations);
  const [places, setPlaces] = useState(series.map(({ name }) => likelyPlace(name) ?? LEFT_OUT));
  const [refusal, setRefusal] = useState<ValidationError>(null);
  const add = (): void => {
    const error = addObservations(
      series.flatMap(({ name, times, values }, index) =>
        places[index] ? { id: name.slice(0, 100) || undefined, of: places[index], times, [kind]: values } : [],
      ),
    );
    setRefusal(error);
    if (error) return;
    if (kind === 'concentrations') setView({ chart: 'breakthrough' });
    else if (useDocument.getState().view.chart !== (kind === 'rates' ? 'packer' : 'diagnostic'))
      setView({ chart: 'hydrograph', curves: kind === 'rates' ? 'flows' : 'heads' });
    showDialog(null);
  };
  return (
    <>
      {series.map(({ name, times, values }, index) => (
        <SelectField
          key={index}
          label={`${name || 'These'}: measured at`}
          hint={`${counted(times.length, kind.slice(0, -1))} over ${units.duration(times.at(-1) ?? 0)}, ${describeRange(values, kind, units)}.${location ? ` The file’s location is "${location}".` : ''}`}
          options={[...stations.map((id) => [id, id] as const), [LEFT_OUT, 'leave out']]}
          value={places[index]}
          onChange={(place) => setPlaces(places.with(index, place))}
        />
      ))}
      <TextField
        label="The test began at"
        placeholder="the table’s start"
        hint="If the readings start at another time: 10:05, or 10 min into the table."
        value={start}
        onCommit={onStart}
        triesEarly={false}
      />
      {remarks.map((remark) => (
        <p key={remark} className="hint">
          {remark}
        </p>
      ))}
      {hasRest && (
        <p>
          <button type="button" className="link" onClick={onAskRest}>
            Change the level at rest
          </button>
        </p>
      )}
      <Refusal reason={refusal} />
      <FinishButton label="Add them" isRefused={!places.some(Boolean)} onFinish={add} />
    </>
  );
}

function Reading({ source, sought }: { source: string | Uint8Array; sought: Sought }) {
  const [answers, setAnswers] = useState<Answers>({});
  const slug = useDocument(({ scenario }) => scenario.wells.find((well) => well.slug)?.slug);
  const answer = (changes: Answers) => setAnswers({ ...answers, ...changes });
  const { reading, question, refusal } = useMemo(() => {
    try {
      return { reading: readMeasurements(source, answers, sought, slug) };
    } catch (error) {
      return error instanceof Ambiguity ? { question: error.question } : { refusal: messageOf(error) };
    }
  }, [source, answers, sought, slug]);
  const startAt = (start: string): ValidationError => {
    try {
      readMeasurements(source, { ...answers, start: start.trim() }, sought, slug);
    } catch (error) {
      // A refusal is thrown on to the field, which keeps the text and shows it. A question is put once the start is taken.
      if (!(error instanceof Ambiguity)) throw error;
    }
    answer({ start: start.trim() });
    return null;
  };
  const { encoding, start = '' } = answers;
  const isLegacy = useMemo(() => typeof source !== 'string' && !isUnicode(source), [source]);
  const askRest = () => answer({ rest: REST.ask });
  return (
    <>
      {isLegacy && <EncodingField answers={answers} onAnswer={answer} />}
      <Refusal reason={refusal} />
      {question && <QuestionPane question={question} onAnswer={answer} />}
      {reading && <Placing key={encoding} reading={reading} start={start} onStart={startAt} onAskRest={askRest} />}
      {Object.keys(answers).some((topic) => topic !== 'encoding') && (
        <button type="button" className="link" onClick={() => setAnswers({ encoding })}>
          Change my answers
        </button>
      )}
    </>
  );
}

function Table({ sought }: { sought: Sought }) {
  const file = usePage((state) => state.files.at(0));
  const scenario = useScenario();
  const { what, clock, sample, nowhere } = WORDS[sought];
  // Sources are counted, so that each new one is asked about afresh.
  const [given, setGiven] = useState({ source: '' as string | Uint8Array, count: 0, error: '' });
  const give = (source: string | Uint8Array, error = '') =>
    setGiven(({ count }) => ({ source, count: count + 1, error }));
  useEffect(() => {
    if (!file) return undefined;
    let isLatest = true;
    const bytes = file.size > LARGEST_FILE ? Promise.reject(new Error('it is over 30 MB')) : file.arrayBuffer();
    bytes.then(
      (buffer) => isLatest && give(new Uint8Array(buffer)),
      (error: unknown) => isLatest && give('', `${file.name} could not be read: ${messageOf(error)}`),
    );
    return () => void (isLatest = false);
  }, [file]);
  const { source, count, error } = given;
  if (stationsOf(scenario, sought).length === 0)
    return <p>Measurements belong to {nowhere}. Add one first, where they were made.</p>;
  return (
    <>
      <p>
        Paste times and {what} from a spreadsheet, drop a file, or{' '}
        <button type="button" className="link" onClick={chooseFile}>
          choose one
        </button>
        . {clock}
      </p>
      <textarea
        aria-label="Measurements"
        rows={7}
        spellCheck={false}
        placeholder={typeof source === 'string' ? sample : `From ${file?.name}`}
        value={typeof source === 'string' ? source : ''}
        onChange={({ target }) => give(target.value)}
      />
      <Refusal reason={error} />
      {(typeof source !== 'string' || source.trim()) && (
        <Reading key={`${count} ${sought}`} source={source} sought={sought} />
      )}
    </>
  );
}

const IN_TIME = [
  ['levels', 'Water levels'],
  ['rates', 'Flow rates'],
] as const;
const WITH_TRACER = [
  ['concentrations', 'Concentrations'],
  ['steady', 'Steady heads and flows'],
] as const;

export default function Measurements() {
  const { time, tracer, wells } = useScenario();
  // Where every well is held, as in a packer test, it is the flow that is measured.
  const isHeld = wells.length > 0 && wells.every(({ head }) => head !== undefined);
  const [sought, setSought] = useState<Sought | 'steady'>(
    tracer ? 'concentrations' : !time ? 'steady' : isHeld ? 'rates' : 'levels',
  );
  return (
    <>
      {(time ?? tracer) && (
        <Chips<typeof sought>
          label="What was measured"
          options={time ? IN_TIME : WITH_TRACER}
          isOn={(own) => own === sought}
          onPick={setSought}
        />
      )}
      {sought === 'steady' ? <SteadyReadings /> : <Table sought={sought} />}
    </>
  );
}
