import { textbookCurve } from '../../experiments/textbook';
import type { Scenario } from '../../scenario/schema';
import { setView } from '../../state/document';
import { gaugesOf } from '../../state/time';
import { useViewOption } from '../../state/view';
import { Chips } from '../inputs/buttons';

/** Switches the textbook's curve on and off. It is there only where one applies. */
export function TextbookChip({ scenario }: { scenario: Scenario }) {
  const isOn = Boolean(useViewOption('textbook'));
  const [curve] = gaugesOf(scenario).flatMap((id) => textbookCurve(scenario, id) ?? []);
  return (
    curve && (
      <Chips
        label="The textbook’s curve"
        options={[[true, curve.name]]}
        isOn={() => isOn}
        onPick={() => setView({ textbook: isOn ? undefined : true })}
      />
    )
  );
}
