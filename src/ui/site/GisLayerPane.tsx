// Asks what the polygons, lines and points of a GIS layer are, and adds them to the open map or starts a new one.
import { useMemo, useState } from 'react';
import { boundsOf } from '../../geometry/piece';
import { counted } from '../../io/format';
import type { GisLayer, Shape } from '../../io/site/gisLayer';
import type { Domain } from '../../scenario/schema';
import { keepWork } from '../../state/autosave';
import { currentScenario, type ValidationError } from '../../state/document';
import { addGisLayer, liesOn, openGisLayer, type Roles } from '../../state/gisLayer';
import { dismissNotice, showDialog } from '../../state/page';
import { INK } from '../../view/colours';
import { sketchProjection } from '../../view/Sketch';
import { SelectField } from '../inputs/fields';

const CHOICES: { [Kind in keyof Roles]: [Roles[Kind], string][] } = {
  polygon: [
    ['outline', 'The outline'],
    ['zones', 'Zones'],
  ],
  line: [
    ['cracks', 'Cracks'],
    ['barriers', 'Barriers'],
    ['rivers', 'Rivers'],
    ['drains', 'Drains'],
  ],
  point: [
    ['wells', 'Wells'],
    ['probes', 'Probes'],
  ],
};

const HINTS: Partial<Record<Roles[keyof Roles], string>> = {
  outline: 'The largest is the outline, and any others are zones.',
  zones: 'They start as the same rock. Give each its conductivity.',
  cracks: 'Apertures and conductivities are read from the file, if it has them.',
  rivers: 'Their levels are only guessed. Set each one.',
  drains: 'Their levels are only guessed. Set each one.',
  wells: 'They start idle. Give each its rate.',
};

function Shapes({ shapes, domain }: { shapes: Shape[]; domain?: Domain }) {
  const projection = useMemo(() => {
    const { min, max } = boundsOf(shapes.flatMap(({ points }) => points));
    const margin = Math.max(max[0] - min[0], max[1] - min[1]) / 20 || 1;
    return sketchProjection(
      domain ?? { shape: 'box', min: min.map((x) => x - margin), max: max.map((x) => x + margin) },
      320,
      200,
      12,
    );
  }, [shapes, domain]);
  const [polygons, lines, points] = ['polygon', 'line', 'point'].map((own) =>
    shapes.filter(({ kind }) => kind === own).map((shape) => shape.points),
  );
  return (
    <svg
      className="sketch"
      viewBox="0 0 320 200"
      role="img"
      aria-label="The layer"
      fill="none"
      strokeLinecap="round"
      strokeLinejoin="round"
    >
      {domain && <path className="rock" d={projection.outline(domain)} />}
      <path d={projection.paths(polygons, true)} fill={INK.water} fillOpacity={0.15} stroke={INK.water} />
      <path d={projection.paths(lines)} stroke={INK.conductor} strokeWidth={1.5} />
      <path d={projection.paths(points.map(([point]) => [point, point]))} stroke="currentColor" strokeWidth={6} />
    </svg>
  );
}

export function GisLayerPane({ name, layer: { alone, inModel } }: { name: string; layer: GisLayer }) {
  const [scenario] = useState(currentScenario);
  const fits = liesOn(scenario, inModel);
  const { shapes, remarks } = fits ? inModel : alone;
  const countOf = (kind: string) => shapes.filter((shape) => shape.kind === kind).length;
  const [roles, setRoles] = useState<Roles>({
    polygon: fits && (countOf('polygon') > 1 || scenario.domain.shape === 'polygon') ? 'zones' : 'outline',
    line: /river|stream|water|creek/i.test(name) ? 'rivers' : 'cracks',
    point: 'wells',
  });
  const [refusal, setRefusal] = useState<ValidationError>(null);
  const finish = (apply: () => ValidationError) => () => {
    dismissNotice();
    const error = apply();
    setRefusal(error);
    if (error) return;
    keepWork();
    showDialog(null);
  };
  return (
    <>
      <Shapes shapes={shapes} domain={fits ? scenario.domain : undefined} />
      {(['polygon', 'line', 'point'] as const).filter(countOf).map((kind) => (
        <SelectField
          key={kind}
          label={`Take ${counted(countOf(kind), kind)} as`}
          hint={HINTS[roles[kind]]}
          options={[...CHOICES[kind], ['none', 'Nothing']]}
          value={roles[kind]}
          onChange={(role) => setRoles({ ...roles, [kind]: role })}
        />
      ))}
      <p className="hint">{[...(fits ? [] : ['It does not lie on the open model.']), ...remarks].join(' ')}</p>
      {refusal && (
        <p className="error" role="alert">
          {refusal}
        </p>
      )}
      <div className="buttons">
        {fits && (
          <button type="button" className="primary" onClick={finish(() => addGisLayer(inModel, roles))}>
            Add to this model
          </button>
        )}
        <button
          type="button"
          className={fits ? undefined : 'primary'}
          onClick={finish(() => openGisLayer(alone, roles, name.replace(/\.\w+$/, '')))}
        >
          Start a new map
        </button>
      </div>
    </>
  );
}
