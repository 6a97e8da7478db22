import { isUpright } from '../../scenario/defaults';
import { exaggerationOf } from '../../scenario/exaggeration';
import { LIMITS } from '../../scenario/limits';
import { MOST_EXAGGERATION, MOST_TUBES, type View } from '../../scenario/view';
import { useResults } from '../../state/results';
import { useHasTime } from '../../state/clock';
import { setView } from '../../state/document';
import { useHasTracer } from '../../state/tracer';
import { useFrame, useViewOption } from '../../state/view';
import type { Shown } from '../../view/shown';
import { Toggle } from '../inputs/buttons';
import { NumberField, PointField, SelectField } from '../inputs/fields';
import { useFractureColours } from '../useFractureColours';
import { useScenes } from '../useScenes';
import { Section } from './Section';
import { Slices, within } from './Slices';
import { UnitFields } from './UnitFields';

const LAYERS = [
  ['contours', 'Contours'],
  ['streamlines', 'Streamlines'],
  ['particles', 'Particles'],
  ['mesh', 'Mesh'],
  ['axes', 'Axes'],
] as const;
const MAPS = [
  ['water', 'Sand to water'],
  ['viridis', 'Viridis'],
  ['cividis', 'Cividis'],
  ['magma', 'Magma'],
  ['blues', 'Blues'],
] as const;

function Layer({ name, label }: { name: (typeof LAYERS)[number][0]; label: string }) {
  const isOn = useViewOption(name);
  const hasTime = useHasTime();
  const hasTracer = useHasTracer();
  if (name === 'particles' ? hasTime || hasTracer : hasTime && name === 'streamlines') return null;
  return <Toggle label={label} isOn={isOn} onChange={(wanted) => setView({ [name]: wanted })} />;
}

function NetFields() {
  const shading = useScenes().shown?.shading;
  const hasSquares = Boolean(useViewOption('squares'));
  const tubes = useViewOption('tubes');
  const hasTime = useHasTime();
  const isFlat = useFrame().dimension === 2;
  return (
    <>
      <NumberField
        label="Contour interval"
        hint="Of the head. Empty: a round number that suits."
        unit="length"
        value={useViewOption('interval')}
        fallback={shading?.key === 'head' ? shading.interval : undefined}
        onChange={(interval) =>
          interval >= LIMITS.smallest && interval <= LIMITS.largest
            ? setView({ interval })
            : 'Contour interval: must be greater than 0.'
        }
        onClear={() => setView({ interval: undefined })}
      />
      {!hasTime && !(hasSquares && isFlat) && (
        <NumberField
          label={isFlat ? 'Stream tubes' : 'Flow paths'}
          hint="Each carries the same share of the water."
          range={{ min: 2, max: 80, step: 1 }}
          value={tubes}
          onChange={(count) => within(count, 2, MOST_TUBES, () => setView({ tubes: Math.round(count) }))}
        />
      )}
    </>
  );
}

function FractureColoursField({ shown }: { shown: Shown }) {
  const { options, value } = useFractureColours(shown);
  return (
    <SelectField
      label="Fractures show"
      options={options}
      value={value}
      onChange={(choice) => setView({ fractureColours: choice as View['fractureColours'] })}
    />
  );
}

/** Only this follows the picture, so that the rest of the section is not rendered at each answer. */
function FractureColours() {
  const { shown } = useScenes();
  return shown && shown.picture.fractures.fracture.length > 0 && <FractureColoursField shown={shown} />;
}

function ExaggerationField() {
  const { domain } = useFrame();
  const given = useViewOption('exaggeration');
  if (!isUpright(domain)) return null;
  return (
    <NumberField
      label="Vertical exaggeration"
      hint="1 gives true proportions. Empty: a round number that suits."
      value={given}
      fallback={exaggerationOf(domain)}
      onChange={(exaggeration) => within(exaggeration, 1, MOST_EXAGGERATION, () => setView({ exaggeration }))}
      onClear={() => setView({ exaggeration: undefined })}
    />
  );
}

function CameraFields() {
  const camera = useViewOption('camera');
  const angle = (field: 'azimuth' | 'elevation', label: string, most: number, limit = most) => (
    <NumberField
      label={label}
      unit="angle"
      range={{ min: -most, max: most, step: 2 }}
      value={camera[field]}
      onChange={(typed) => within(typed, -limit, limit, () => setView({ camera: { ...camera, [field]: typed } }))}
    />
  );
  return (
    <Section title="Camera" isMinor>
      {angle('azimuth', 'Turn', 180, 360)}
      {angle('elevation', 'Look down', 90)}
    </Section>
  );
}

export function Display() {
  const { dimension } = useFrame();
  const colours = useViewOption('colours');
  const range = useViewOption('range');
  const seeds = useViewOption('seeds');
  const isNetwork = useResults((state) => Boolean(state.picture?.fractures.cluster));
  const field = useViewOption('field');
  const rangeUnit =
    field === 'conductivity' ? field : field !== 'flux' ? 'none' : isNetwork ? 'transmissivity' : 'speed';
  const setRange = ([low, high]: number[]) =>
    low < high && Math.max(-low, high) < 1e30
      ? setView({ range: [low, high] })
      : 'The low end must be below the high end.';
  return (
    <Section title="Display" summary={dimension === 3 ? 'slices, units' : 'contours, units'}>
      <div className="layers">
        {LAYERS.map(([name, label]) => (
          <Layer key={name} name={name} label={label} />
        ))}
      </div>
      <ExaggerationField />
      <NetFields />
      <SelectField
        label="Colours"
        hint="All are colour-blind safe."
        options={MAPS}
        value={colours}
        onChange={(map) => setView({ colours: map })}
      />
      <FractureColours />
      {range && (
        <PointField label="Locked range" unit={rangeUnit} names={['low', 'high']} value={range} onChange={setRange} />
      )}
      {dimension === 3 && (
        <>
          <Section title="Slices" isMinor startsOpen>
            <Slices />
          </Section>
          <CameraFields />
        </>
      )}
      <Section title="Units" isMinor startsOpen>
        <UnitFields />
      </Section>
      {seeds.length > 0 && (
        <button type="button" onClick={() => setView({ seeds: undefined })}>
          Clear the marked paths
        </button>
      )}
    </Section>
  );
}
