import { Amount } from '../Amount';
import { boreholeRadius, DEFAULT_RADIUS, meanConductivity } from '../../scenario/defaults';
import { roughly } from '../../scenario/pose';
import type { Signal } from '../../scenario/schema';
import { typicalOf, varies } from '../../scenario/signals';
import { useHasTime } from '../../state/clock';
import { setView, useDocument } from '../../state/document';
import { addDefault, headDrop } from '../../state/items';
import { useResults } from '../../state/results';
import { useFrame, useViewOption } from '../../state/view';
import { Chips, Toggle } from '../inputs/buttons';
import { NumberField, PointField } from '../inputs/fields';
import { ParameterField } from '../inputs/ParameterField';
import { VaryButton } from '../inputs/timeFields';
import { useLast } from '../inputs/useLast';
import { AddButton, type EditorProps, ListSection, NameField } from './Section';
import { lugeonsIn } from '../../io/lugeon';
import { readable } from '../../io/readable';
import { IsochroneFields } from '../site/IsochroneFields';

const USES = [
  ['pumps', 'Pumps'],
  ['injects', 'Injects'],
  ['idle', 'Idle'],
  ['held', 'Held level'],
  ['slug', 'Slug'],
] as const;

function reversed(signal: Signal): Signal {
  if (typeof signal === 'object') return { steps: signal.steps.map(([time, value]) => [time, 0 - value]) };
  return typeof signal === 'number' ? -signal : `-(${signal})`;
}

export function RateField({ item: { rate, slug }, path, update }: EditorProps<'wells'>) {
  if (slug !== undefined) return <ParameterField key="slug" path={`${path}.slug`} />;
  if (rate === undefined) return <ParameterField key="head" path={`${path}.head`} />;
  if (typeof rate !== 'number')
    return <ParameterField path={`${path}.rate`} hint="In m³/s, negative for pumping; may use t, in seconds." />;
  const sign = rate > 0 ? 1 : -1;
  const label = sign > 0 ? 'Injection rate' : 'Pumping rate';
  return (
    <>
      <NumberField
        label={label}
        hint={sign > 0 ? 'Water put into the rock.' : 'Water taken from the rock.'}
        unit="rate"
        range={{ min: 1e-10, max: 1 }}
        value={Math.abs(rate)}
        onChange={(size) => update({ rate: sign * size + 0 })}
      />
      <VaryButton label={label} value={rate} onChange={(signal) => update({ rate: signal })} />
    </>
  );
}

/** These are folded into one link until they are wanted. */
function ActiveFields({ item: { active }, path, update }: EditorProps<'wells'>) {
  const end = useDocument(({ scenario }) => scenario.time?.end);
  if (end === undefined) return null;
  if (!active)
    return (
      <button type="button" className="link vary" onClick={() => update({ active: [end / 4, (3 * end) / 4] })}>
        Start late or stop early
      </button>
    );
  return (
    <>
      <ParameterField path={`${path}.active[0]`} label="Starts at" beside={active[1]} />
      <ParameterField
        path={`${path}.active[1]`}
        label="Stops at"
        hint="Before and after, the hole is idle: neither pumped nor held."
      />
      <button type="button" className="link vary" onClick={() => update({ active: undefined })}>
        Keep it on throughout
      </button>
    </>
  );
}

function Lugeons({ id }: { id: string }) {
  const value = useResults(
    ({ picture, solved, isStale }) => picture && solved && !isStale && lugeonsIn(solved, picture.result, id),
  );
  return value ? <p className="hint">{`As a packer test, it takes ${readable(value, 2)} Lugeons.`}</p> : null;
}

function WellEditor(props: EditorProps<'wells'>) {
  const { item, path, update } = props;
  const { dimension, min, max } = useFrame();
  const { domain, unconfined, matrix } = useDocument((state) => state.scenario);
  const hasIsochrones = useDocument(({ scenario }) => scenario.isochrones?.some(({ of }) => of === item.id));
  const capture = useViewOption('capture');
  const hasTime = useHasTime();
  const { id, at, to } = item;
  const rate = item.rate === undefined ? undefined : typicalOf(item.rate, item.active?.[0]);
  const current =
    item.slug !== undefined
      ? 'slug'
      : rate === undefined
        ? 'held'
        : rate === 0
          ? 'idle'
          : rate > 0
            ? 'injects'
            : 'pumps';
  const last = { rate: useLast(rate === 0 ? undefined : item.rate), head: useLast(item.head), to: useLast(to) };
  const radius = boreholeRadius(item, { domain, unconfined });
  const setUse = (use: (typeof USES)[number][0]) => {
    if (use === current) return;
    const result = useResults.getState().picture?.result;
    const now = result && Object.hasOwn(result.boreholes, id) ? result.boreholes[id] : undefined;
    if (use === 'slug') {
      const hole = radius ?? DEFAULT_RADIUS;
      return update({
        rate: undefined,
        head: undefined,
        active: undefined,
        slug: 1,
        radius: hole,
        casingRadius: item.casingRadius ?? hole,
      });
    }
    if (use === 'held')
      return update({ rate: undefined, slug: undefined, head: last.head ?? Number((now?.head ?? 0).toPrecision(4)) });
    const signal =
      last.rate ?? (roughly(now?.rate ?? 0) || roughly(meanConductivity(matrix.conductivity) * headDrop()));
    const injects = typicalOf(signal, item.active?.[0]) > 0;
    // A held well is a borehole even without a radius, and must stay one.
    update({
      head: undefined,
      slug: undefined,
      rate: use === 'idle' ? 0 : injects === (use === 'injects') ? signal : reversed(signal),
      radius,
    });
  };
  return (
    <>
      <Chips
        label="Use"
        options={USES.filter(([use]) => hasTime || use !== 'slug')}
        isOn={(use) => use === current}
        onPick={setUse}
      />
      <RateField {...props} />
      {current === 'held' && <Lugeons id={id} />}
      {((current !== 'idle' && current !== 'slug') || item.active) && <ActiveFields {...props} />}
      {(current === 'injects' || current === 'held' || item.concentration !== undefined) && (
        <ParameterField path={`${path}.concentration`} />
      )}
      <ParameterField
        path={`${path}.radius`}
        hint={radius ? 'Of the hole.' : 'Without one it is a point, and has no level.'}
      />
      {radius && <ParameterField path={`${path}.skin`} />}
      {radius && <ParameterField path={`${path}.casingRadius`} />}
      {!hasTime && (
        <Toggle
          label={current === 'injects' ? 'Show where its water goes' : 'Show its capture zone'}
          isOn={capture === id}
          onChange={(isOn) => setView({ capture: isOn ? id : undefined })}
        />
      )}
      {(current === 'pumps' || current === 'held' || hasIsochrones) && <IsochroneFields id={id} />}
      <PointField
        label="Position"
        hint={to ? 'The screen moves with it.' : 'On a fracture, it draws from the fracture.'}
        value={at}
        onChange={(point) =>
          update({ at: point, to: to?.map((x, axis) => Number((point[axis] + (x - at[axis])).toPrecision(14))) })
        }
      />
      {dimension === 3 && (
        <Toggle
          label="A screen, rather than a point"
          isOn={Boolean(to)}
          onChange={(isOn) =>
            update({ to: isOn ? (last.to ?? at.with(2, (at[2] + (at[2] > min[2] ? min : max)[2]) / 2)) : undefined })
          }
        />
      )}
      {to && <PointField label="Screen end" value={to} onChange={(point) => update({ to: point })} />}
      <NameField id={id} update={update} />
    </>
  );
}

export function Wells() {
  return (
    <ListSection
      title="Wells"
      kind="wells"
      editor={WellEditor}
      describe={({ rate, head = 0, slug }) =>
        slug !== undefined ? (
          <span>{`a slug of ${readable(slug)} m`}</span>
        ) : (
          <span>
            {rate === undefined && (varies(head) ? 'held, ' : 'held at ')}
            {varies(rate ?? head) ? (
              'varying'
            ) : (
              <Amount value={typicalOf(rate ?? head)} kind={rate === undefined ? 'length' : 'rate'} />
            )}
          </span>
        )
      }
    >
      <AddButton label="well" onClick={() => addDefault('well')} />
    </ListSection>
  );
}
