import { type ReactNode, useState } from 'react';
import { type BlankKind, blankScenario } from '../../scenario/blank';
import { openInPresentUnits, type ValidationError } from '../../state/document';
import { dismissNotice, setTool, showDialog } from '../../state/page';
import { NumberField } from '../inputs/fields';
import { messageOf } from '../../scenario/errors';
import type { Scenario } from '../../scenario/schema';
import { FIELD_TESTS, type FieldTestName } from '../../scenario/site/fieldTests';
import { chooseFile } from '../files';
import { FieldSheet } from '../site/FieldSheet';

const KINDS: Record<
  BlankKind,
  { name: string; about: string; sides: string[]; sizes: number[]; rock: string; lines: string }
> = {
  map: {
    name: 'Map',
    about: 'An aquifer, from above',
    sides: ['West to east', 'South to north', 'Thickness'],
    sizes: [500, 300, 10],
    rock: 'M20 10h80v52H20z',
    lines: 'M40 10v52M60 10v52M80 10v52',
  },
  section: {
    name: 'Cross-section',
    about: 'A hill, with a water table',
    sides: ['Length', 'Height', 'Thickness'],
    sizes: [400, 160, 1],
    rock: 'M10 62V16l25-3 25 11 18 9 12 6 10-7 10-4v34z',
    lines: 'M10 28q45 0 76 9h8l16-2M36 29l-4-7h8z',
  },
  block: {
    name: '3D block',
    about: 'A box of rock',
    sides: ['West to east', 'South to north', 'Height'],
    sizes: [100, 80, 50],
    rock: 'M24 22l26-14h48v40l-26 16H24z',
    lines: 'M24 22h48l26-14M72 22v42',
  },
};

/** These sizes are in metres. */
const SMALLEST = 1e-6;
const LARGEST = 1e7;

/** Opens what `make` gives, unless a field still holds a number that was refused, with the reason. */
function create(make: () => Scenario): ValidationError {
  const refused = document.querySelector<HTMLElement>('dialog [aria-invalid=true]');
  refused?.focus();
  if (refused) return null;
  try {
    const scenario = make();
    // Only a hillside starts with rain.
    openInPresentUnits(scenario, scenario.domain.plane === 'section' ? { inflow: 'mm/yr' } : {});
  } catch (error) {
    return messageOf(error);
  }
  showDialog(null);
  dismissNotice();
  setTool('select');
  return null;
}

function Sizes({ kind, sizes, onChange }: { kind: BlankKind; sizes: number[]; onChange: (sizes: number[]) => void }) {
  return (
    <>
      {KINDS[kind].sides.map((label, axis) => (
        <NumberField
          key={label}
          label={label}
          hint={kind !== 'block' && axis === 2 ? 'Across the picture. Flows are for all of it.' : undefined}
          unit="length"
          value={sizes[axis]}
          onChange={(size) =>
            size >= SMALLEST && size <= LARGEST
              ? onChange(sizes.with(axis, size))
              : `${label}: must be from 1 µm to 10,000 km.`
          }
        />
      ))}
      <p className="hint">
        {kind === 'section'
          ? 'It starts as a sandstone hill, with rain and a stream. Drag the ground’s points to reshape it.'
          : 'It starts as sandstone, with water flowing from west to east. Click a side to change that.'}
      </p>
      <div className="buttons">
        <button type="button" className="primary" onClick={() => create(() => blankScenario(kind, sizes))}>
          Create
        </button>
        {kind === 'map' && (
          <button type="button" onClick={chooseFile}>
            From a picture or GIS data…
          </button>
        )}
      </div>
    </>
  );
}

export function New() {
  const [kind, setKind] = useState<BlankKind | FieldTestName>('map');
  const [typed, setTyped] = useState<Partial<Record<BlankKind, number[]>>>({});
  const isTest = (own: typeof kind): own is FieldTestName => own in FIELD_TESTS;
  const card = (option: typeof kind, { name, about }: { name: string; about: string }, sketch?: ReactNode) => (
    <button key={option} type="button" className="card" aria-pressed={option === kind} onClick={() => setKind(option)}>
      {sketch}
      <b>{name}</b>
      <span className="hint">{about}</span>
    </button>
  );
  return (
    <>
      <div className="cards">
        {(Object.keys(KINDS) as BlankKind[]).map((option) =>
          card(
            option,
            KINDS[option],
            <svg viewBox="0 0 120 72" aria-hidden="true" stroke="#4a3d2c" strokeLinejoin="round">
              <path d={KINDS[option].rock} fill="#f0e4c8" strokeWidth={1.5} />
              <path d={KINDS[option].lines} fill="none" stroke="#9b8a6c" />
            </svg>,
          ),
        )}
      </div>
      <div className="field-tests" role="group" aria-label="Field tests">
        {(Object.keys(FIELD_TESTS) as FieldTestName[]).map((option) => card(option, FIELD_TESTS[option]))}
      </div>
      {isTest(kind) ? (
        <FieldSheet key={kind} name={kind} create={create} />
      ) : (
        <Sizes
          key={kind}
          kind={kind}
          sizes={typed[kind] ?? KINDS[kind].sizes}
          onChange={(sizes) => setTyped({ ...typed, [kind]: sizes })}
        />
      )}
    </>
  );
}
