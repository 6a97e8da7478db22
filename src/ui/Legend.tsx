// Explains the colours and the lines, and holds the switches that change them.
import { Lock, LockOpen } from 'lucide-react';
import { memo, useRef } from 'react';
import { hasFlowSystems } from '../core/particles/flowSystems';
import type { View } from '../scenario/view';
import { setView } from '../state/document';
import { useExaggeration, useUnits, useViewOption } from '../state/view';
import { type ColourMap, colourStops, INK, SYSTEM_COLOURS } from '../view/colours';
import { setsKeyOf } from '../view/fractureValues';
import { memoByValue } from '../view/memoByValue';
import { SIGNS } from '../view/overlay/SystemMarks';
import { barTicks, fieldsOf, type Shading } from '../view/shading';
import type { Shown } from '../view/shown';
import { canHaveSquares, squaresOf } from '../view/squares';
import { useSize } from '../view/useSize';
import { IconButton, Toggle } from './inputs/buttons';
import { rampLabels } from './rampLabels';
import { useFractureColours } from './useFractureColours';
import { hasConductorsInRock, useScenes } from './useScenes';

export const titleOf = ({ name, unit }: Pick<Shading, 'name' | 'unit'>): string => (unit ? `${name} (${unit})` : name);

export const Ramp = memoByValue(function Ramp({
  colours,
  ticks,
}: {
  colours: ColourMap;
  ticks: { value: number; at: number }[];
}) {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const background = `linear-gradient(to right, ${colourStops(colours).join()})`;
  return (
    <div ref={element} className="ramp" style={{ background }}>
      {/* The bar is as high as its type, at any size of page. */}
      {width > 0 &&
        rampLabels(ticks, width, height).map(({ text, middle }) => (
          <span key={middle} style={{ left: middle }}>
            {text}
          </span>
        ))}
    </div>
  );
});

function ClusterKey() {
  const keys = [
    [`linear-gradient(to right, ${colourStops('viridis', 5).join()})`, 'each colour: one cluster that touches a side'],
    [INK.isolated, 'touches no side'],
    [INK.conductor, 'glows where water flows'],
  ];
  return (
    <ul className="key" aria-label="What the colours mean">
      {keys.map(([background, meaning]) => (
        <li key={meaning}>
          <i style={{ background }} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}

function SystemsKey() {
  return (
    <ul className="key" aria-label="What the marks mean">
      <li title="Water of one colour leaves at one place.">
        <i style={{ background: `linear-gradient(to right, ${SYSTEM_COLOURS[0]} 50%, ${SYSTEM_COLOURS[1]} 50%)` }} />
        by outlet
      </li>
      {Object.entries(SIGNS).map(([name, sign]) => (
        <li key={name}>
          <svg viewBox="-10 -10 20 20" aria-hidden>
            {sign}
          </svg>
          {name}
        </li>
      ))}
    </ul>
  );
}

interface BarProps {
  shading: Omit<Shading, 'rock' | 'fractures'>;
  fields: ReturnType<typeof fieldsOf>;
  offersSystems: boolean;
  showsSystems: boolean;
}

const FieldBar = memoByValue(function FieldBar({ shading, fields, offersSystems, showsSystems }: BarProps) {
  const isLocked = useViewOption('range') !== undefined;
  const field = useViewOption('field');
  const colours = useViewOption('colours');
  const range = shading.isLogarithmic ? shading.range.map((decade) => shading.unitSize * 10 ** decade) : shading.range;
  const hasScale = Boolean(shading.unit) && !showsSystems;
  const optionFor = ({ key, name, unit }: Pick<Shading, 'key' | 'name' | 'unit'>) =>
    shading.key === 'difference'
      ? `Change in ${name.toLowerCase()} (${key === 'flux' || key === 'conductivity' ? 'factor' : unit})`
      : titleOf({ name, unit });
  return (
    <div className={showsSystems ? 'colour-bar systems' : 'colour-bar'}>
      <select
        aria-label="Colour by"
        value={(field === 'systems' ? offersSystems : fields[field]) ? field : 'head'}
        onChange={({ target }) => setView({ field: target.value as typeof field, range: undefined })}
      >
        {Object.values(fields).map(
          (about) =>
            about && (
              <option key={about.key} value={about.key}>
                {optionFor(about)}
              </option>
            ),
        )}
        {offersSystems && <option value="systems">Flow systems</option>}
      </select>
      {hasScale ? (
        <Ramp colours={shading.colours ?? colours} ticks={barTicks(shading, 4)} />
      ) : showsSystems ? (
        <SystemsKey />
      ) : (
        <ClusterKey />
      )}
      {hasScale && (
        <IconButton
          icon={isLocked ? Lock : LockOpen}
          label="Lock the colour range"
          aria-pressed={isLocked}
          onClick={() => setView({ range: isLocked ? undefined : range })}
        />
      )}
    </div>
  );
});

const SheetSelect = memoByValue(function SheetSelect({ options, value }: { options: string[][]; value: string }) {
  return (
    <select
      aria-label="Colour the fractures by"
      value={value}
      onChange={({ target }) => setView({ fractureColours: target.value as View['fractureColours'] })}
    >
      {options.map(([option, name]) => (
        <option key={option} value={option}>
          {name}
        </option>
      ))}
    </select>
  );
});

function SetsKey({ scenario }: Pick<Shown, 'scenario'>) {
  return (
    <ul className="key" aria-label="The sets">
      {setsKeyOf(scenario).map(({ name, colour }) => (
        <li key={colour}>
          <i style={{ background: colour }} />
          {name}
        </li>
      ))}
    </ul>
  );
}

/** A plain 2D model has no such bar until one is asked for, under Display. */
function SheetBar(shown: Shown) {
  const { picture, scenario, shading, sheets } = shown;
  const { options, value } = useFractureColours(shown);
  const hasGeology = Boolean(scenario.stress) || [...scenario.fractures, ...scenario.sets].some((own) => own.variation);
  const isOffered = hasConductorsInRock(picture) || (hasGeology && picture.fractures.fracture.length > 0);
  if (!sheets && !(isOffered && shading.key !== 'difference')) return null;
  return (
    <div className="colour-bar sheets">
      <SheetSelect options={options} value={value} />
      {sheets?.key === 'set' && <SetsKey scenario={scenario} />}
      {sheets && sheets.key !== 'set' && <Ramp colours={sheets.colours!} ticks={barTicks(sheets, 3)} />}
    </div>
  );
}

const SquaresSwitch = memo(function SquaresSwitch({ isOn, showsHead }: { isOn: boolean; showsHead: boolean }) {
  const backToHead = !showsHead && { field: undefined, range: undefined, difference: undefined };
  const setSquares = (turnsOn: boolean): void =>
    setView(
      turnsOn ? { squares: true, contours: undefined, streamlines: undefined, ...backToHead } : { squares: undefined },
    );
  return <Toggle label="Flow net" isOn={isOn} onChange={setSquares} />;
});

export function Legend({ hasSwitches }: { hasSwitches: boolean }) {
  const { shown } = useScenes();
  const wantsSquares = useViewOption('squares');
  const units = useUnits();
  const exaggeration = useExaggeration();
  if (!shown) return null;
  const { rock, timeline } = shown.picture;
  const { rock: _rock, fractures: _fractures, ...scale } = shown.shading;
  const isSquare = Boolean(wantsSquares) && canHaveSquares(shown);
  return (
    <div className="legend">
      {rock.dimension === 2 && rock.cells.length > 0 && !timeline && (hasSwitches || isSquare) && (
        <div className="squares">
          {hasSwitches && <SquaresSwitch isOn={isSquare} showsHead={canHaveSquares(shown)} />}
          {isSquare && <output aria-label="Tubes and drops">{squaresOf(shown, exaggeration).words}</output>}
        </div>
      )}
      <SheetBar {...shown} />
      {/* A network whose fractures have colours of their own shows the field nowhere. */}
      {(rock.cells.length > 0 || !shown.sheets) && (
        <FieldBar
          shading={scale}
          fields={fieldsOf(shown.picture, shown.scenario, units)}
          offersSystems={hasFlowSystems(shown.picture) && scale.key !== 'difference'}
          showsSystems={Boolean(shown.systems)}
        />
      )}
    </div>
  );
}
