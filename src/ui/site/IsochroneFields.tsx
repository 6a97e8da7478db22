import { Trash2 } from 'lucide-react';
import type { IsochroneResult } from '../../core/results/solution';
import { readable } from '../../io/readable';
import { whyNoIsochrones } from '../../scenario/site/checks';
import { useScenario } from '../../state/document';
import { useResults } from '../../state/results';
import { addIsochrone, removeIsochrones } from '../../state/site';
import { IconButton } from '../inputs/buttons';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';

const HECTARE = 1e4;

const describeSize = ({ area, reach }: IsochroneResult): string =>
  `Covers about ${area < HECTARE ? `${readable(area, 2)} m²` : `${readable(area / HECTARE, 2)} ha`}, and reaches ${readable(reach, 2)} m from the well.`;

/** Switches a well's isochrones on, and lists their times. */
export function IsochroneFields({ id }: { id: string }) {
  const scenario = useScenario();
  const found = useResults(({ picture, isStale }) => (isStale ? undefined : picture?.result.isochrones));
  const own = (scenario.isochrones ?? []).flatMap(({ of }, index) => (of === id ? index : []));
  if (whyNoIsochrones(scenario)) return null;
  return (
    <>
      <ModelSwitch
        label="Show its travel-time zones"
        isOn={own.length > 0}
        add={() => addIsochrone(id)}
        remove={() => removeIsochrones((of) => of === id)}
      />
      {own.map((index) => (
        <div key={index} className="removable">
          <ParameterField path={`isochrones[${index}].time`} hint={found?.[index] ? describeSize(found[index]) : '…'} />
          <IconButton
            icon={Trash2}
            label="Delete this zone"
            onClick={() => removeIsochrones((_, other) => other === index)}
          />
        </div>
      ))}
      {own.length > 0 && (
        <>
          <p className="hint">
            They follow the water’s mean path. A tracer spreads, and some of it comes sooner and from farther.
          </p>
          <button type="button" className="link vary" onClick={() => addIsochrone(id)}>
            Add another time
          </button>
          <ParameterField
            path="matrix.porosity"
            label="Rock’s porosity"
            hint="The less there is, the farther the zones reach."
          />
        </>
      )}
    </>
  );
}
