import { regionBounds, sideNames, sidesOf } from '../../scenario/defaults';
import { select, useDocument } from '../../state/document';
import { addBoundary, newCondition, removeItem } from '../../state/items';
import { describeBoundary } from '../../view/overlay/Sides';
import { Chips, Toggle } from '../inputs/buttons';
import { PointField, ValueField } from '../inputs/fields';
import { AddButton, type EditorProps, ListSection, NameField, Section } from './Section';

const CONDITIONS = [
  ['head', 'Fixed head'],
  ['inflow', 'Inflow'],
  ['closed', 'Closed'],
] as const;

export function ConditionField({ item, update }: EditorProps<'boundaries'>) {
  return item.head === undefined ? (
    <ValueField
      label="Inflow"
      hint="Water in per area, negative for out; may use x, y, z."
      unit="speed"
      value={item.inflow}
      onChange={(inflow) => update({ inflow })}
    />
  ) : (
    <ValueField
      label="Head"
      hint="The water level held there; may use x, y, z."
      unit="length"
      value={item.head}
      onChange={(head) => update({ head })}
    />
  );
}

function BoundaryEditor({ item, update }: EditorProps<'boundaries'>) {
  const domain = useDocument((state) => state.scenario.domain);
  const { within } = item;
  const sides = sidesOf(item.on, domain);
  const current = item.head === undefined ? 'inflow' : 'head';
  const setCondition = (condition: (typeof CONDITIONS)[number][0]): void => {
    if (condition === 'closed') {
      removeItem('boundaries', item.id);
      select({ kind: 'side', id: sides[0] });
    } else if (condition !== current) update(newCondition(condition));
  };
  const toggleSide = (side: string): void => {
    const on = sides.includes(side) ? sides.filter((other) => other !== side) : [...sides, side];
    update({ on: on.length === 1 ? on[0] : on });
  };
  return (
    <>
      <Chips label="Condition" options={CONDITIONS} isOn={(condition) => condition === current} onPick={setCondition} />
      <ConditionField item={item} update={update} />
      <Chips
        label="Sides"
        options={sideNames(domain).map((side) => [side, side] as const)}
        isOn={(side) => sides.includes(side)}
        onPick={toggleSide}
      />
      <Section title="Patch and name" isMinor startsOpen={Boolean(within)}>
        <Toggle
          label="Only a patch of these sides"
          isOn={Boolean(within)}
          onChange={(isOn) => update({ within: isOn ? regionBounds(domain) : undefined })}
        />
        {within && (
          <PointField
            label="Patch from"
            value={within.min}
            onChange={(min) => update({ within: { ...within, min } })}
          />
        )}
        {within && (
          <PointField
            label="Patch to"
            hint="It applies inside this box."
            value={within.max}
            onChange={(max) => update({ within: { ...within, max } })}
          />
        )}
        <NameField id={item.id} update={update} />
      </Section>
    </>
  );
}

export function Boundaries() {
  const side = useDocument((state) => (state.selection?.kind === 'side' ? state.selection : null));
  return (
    <ListSection
      title="Boundaries"
      kind="boundaries"
      alsoOpensFor={side}
      editor={BoundaryEditor}
      describe={(boundary) => <span>{describeBoundary(boundary)}</span>}
    >
      {side ? (
        <div className="item-body closed-side">
          <p>
            Side <b>{side.id}</b> is closed: no water crosses it.
          </p>
          <Chips
            label="Condition"
            options={CONDITIONS}
            isOn={(condition) => condition === 'closed'}
            onPick={(condition) => condition !== 'closed' && addBoundary(condition, side.id)}
          />
        </div>
      ) : (
        <>
          <AddButton label="fixed head" onClick={() => addBoundary('head')} />
          <AddButton label="inflow" onClick={() => addBoundary('inflow')} />
        </>
      )}
    </ListSection>
  );
}
