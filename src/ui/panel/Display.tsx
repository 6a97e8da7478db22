import type { FullView } from '../../scenario/view';
import { setView } from '../../state/document';
import { useFrame, useViewOption } from '../../state/view';
import { Toggle } from '../inputs/buttons';
import { NumberField, PointField, SelectField, Slider } from '../inputs/fields';
import { Section } from './Section';

const LAYERS = [
  ['contours', 'Contours'],
  ['streamlines', 'Streamlines'],
  ['particles', 'Particles'],
  ['mesh', 'Mesh'],
  ['axes', 'Axes and scale'],
] as const;
const MAPS = [
  ['viridis', 'Viridis'],
  ['cividis', 'Cividis'],
  ['magma', 'Magma'],
  ['blues', 'Blues'],
] as const;
const SHARE = { min: 0, max: 1, step: 0.005 };

function Layer({ name, label }: { name: (typeof LAYERS)[number][0]; label: string }) {
  return <Toggle label={label} isOn={useViewOption(name)} onChange={(isOn) => setView({ [name]: isOn })} />;
}

const within = (value: number, low: number, high: number, apply: () => void) =>
  value >= low && value <= high ? apply() : `Must be from ${low} to ${high}.`;

function Slices() {
  const slices = useViewOption('slices');
  const camera = useViewOption('camera');
  const { tilted } = slices;
  const set = (changes: FullView['slices']) => setView({ slices: { ...slices, ...changes } });
  return (
    <>
      {(['x', 'y', 'z'] as const).map((axis) => (
        <div key={axis} className="slice-row">
          <Toggle
            label={`${axis} slice`}
            isOn={slices[axis] !== undefined}
            onChange={(isOn) => set({ [axis]: isOn ? 0.5 : undefined })}
          />
          {slices[axis] !== undefined && (
            <Slider
              label={`${axis} slice`}
              range={SHARE}
              value={slices[axis]}
              onChange={(share) => set({ [axis]: share })}
            />
          )}
        </div>
      ))}
      <div className="slice-row">
        <Toggle
          label="Tilted slice"
          isOn={Boolean(tilted)}
          onChange={(isOn) => set({ tilted: isOn ? { dip: 45, dipDirection: 180, at: 0.5 } : undefined })}
        />
        {tilted && (
          <Slider
            label="Tilted slice"
            range={SHARE}
            value={tilted.at}
            onChange={(at) => set({ tilted: { ...tilted, at } })}
          />
        )}
      </div>
      {tilted && (
        <NumberField
          label="Slice dip"
          unit="angle"
          range={{ min: 0, max: 90, step: 1 }}
          value={tilted.dip}
          onChange={(dip) => within(dip, 0, 90, () => set({ tilted: { ...tilted, dip } }))}
        />
      )}
      {tilted && (
        <NumberField
          label="Slice dip direction"
          unit="angle"
          range={{ min: 0, max: 360, step: 1 }}
          value={tilted.dipDirection}
          onChange={(dipDirection) => within(dipDirection, 0, 360, () => set({ tilted: { ...tilted, dipDirection } }))}
        />
      )}
      <Section title="Camera" isMinor>
        <NumberField
          label="Turn"
          unit="angle"
          range={{ min: -180, max: 180, step: 2 }}
          value={camera.azimuth}
          onChange={(azimuth) => within(azimuth, -360, 360, () => setView({ camera: { ...camera, azimuth } }))}
        />
        <NumberField
          label="Look down"
          unit="angle"
          range={{ min: -90, max: 90, step: 2 }}
          value={camera.elevation}
          onChange={(elevation) => within(elevation, -90, 90, () => setView({ camera: { ...camera, elevation } }))}
        />
      </Section>
    </>
  );
}

export function Display() {
  const { dimension } = useFrame();
  const colours = useViewOption('colours');
  const range = useViewOption('range');
  const seeds = useViewOption('seeds');
  const setRange = ([low, high]: number[]) =>
    low < high && Math.max(-low, high) < 1e30
      ? setView({ range: [low, high] })
      : 'The low end must be below the high end.';
  return (
    <Section title="Display" summary={dimension === 3 ? 'slices, streamlines' : ''}>
      <div className="layers">
        {LAYERS.map(([name, label]) => (
          <Layer key={name} name={name} label={label} />
        ))}
      </div>
      {dimension === 3 && <Slices />}
      <SelectField
        label="Colours"
        hint="All are colour-blind safe."
        options={MAPS}
        value={colours}
        onChange={(map) => setView({ colours: map })}
      />
      {range && (
        <PointField label="Locked range" unit="none" names={['low', 'high']} value={range} onChange={setRange} />
      )}
      {seeds.length > 0 && (
        <button type="button" onClick={() => setView({ seeds: undefined })}>
          Clear the dye
        </button>
      )}
    </Section>
  );
}
