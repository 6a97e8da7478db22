// The settings that a scenario has once: its domain, its mesh and its words.
import { cellsForVertices } from '../../core/mesh/grid';
import { DEFAULT_UNKNOWNS, sideNames, sidesOf } from '../../scenario/defaults';
import { galleryScenario } from '../../scenario/gallery';
import { domainFrame } from '../../scenario/pose';
import type { Domain, Region } from '../../scenario/schema';
import { edit, openScenario, patched, useDocument, useScenario } from '../../state/document';
import { useFrame } from '../../state/view';
import { sideOutlines } from '../../view/outlines';
import { Toggle } from '../inputs/buttons';
import { NumberField, PointField, SelectField } from '../inputs/fields';
import { TextField } from '../inputs/TextInput';
import { MethodFields } from './MethodFields';
import { RegionFields } from './RegionFields';
import { Section } from './Section';

const PLANES = [
  ['map', 'A map, from above'],
  ['section', 'A section, y is up'],
] as const;

/** Sides are named by shape, so each boundary moves to the new side that lies nearest its old one. */
function setDomain(region: Region) {
  const { domain: old, boundaries } = useDocument.getState().scenario;
  const domain = patched<Domain>(region, { plane: old.plane });
  if (sideNames(domain).join() === sideNames(old).join()) return edit({ domain });
  if (domain.shape === 'polygon' && (domain.points.length < 3 || domain.points.some((point) => point.length !== 2)))
    return edit({ domain });
  const [before, after] = [sideOutlines(old), sideOutlines(domain)];
  const nearest = (name: string) => {
    const [x, y] = before.find((side) => side.name === name)!.anchor;
    const gap = ({ anchor }: (typeof after)[number]) => Math.hypot(anchor[0] - x, anchor[1] - y);
    return after.reduce((best, side) => (gap(side) < gap(best) ? side : best)).name;
  };
  const moved = boundaries.map((boundary) => ({
    ...boundary,
    on: boundary.on === 'all' || old.shape === 'disc' ? 'all' : [...new Set(sidesOf(boundary.on, old).map(nearest))],
  }));
  return edit({ domain, boundaries: moved });
}

export function BudgetField() {
  const mesh = useDocument((state) => state.scenario.mesh);
  return (
    <NumberField
      label="Unknowns"
      hint="The budget: more is slower and more accurate."
      range={{ min: 100, max: 1e6 }}
      value={mesh?.unknowns ?? DEFAULT_UNKNOWNS}
      onChange={(unknowns) => edit({ mesh: { unknowns: Math.round(unknowns) } })}
    />
  );
}

export function Setup() {
  const { domain, mesh, method, title = '', notes = '' } = useScenario();
  const { dimension } = useFrame();
  const gridOf = (unknowns: number) => cellsForVertices(domainFrame(domain).size, dimension, unknowns);
  return (
    <>
      <Section title="Domain" summary={`${dimension}D ${domain.shape}`}>
        <RegionFields region={domain} onChange={setDomain} />
        {dimension === 2 && (
          <SelectField
            label="Seen as"
            hint="In a section, pressure grows with depth."
            options={PLANES}
            value={domain.plane ?? 'map'}
            onChange={(plane) => edit({ domain: { ...domain, plane } })}
          />
        )}
        <button
          type="button"
          onClick={() => openScenario(galleryScenario(dimension === 2 ? 'three-discs' : 'crack-and-fault'))}
        >{`Start a ${5 - dimension}D scenario`}</button>
      </Section>
      <Section title="Mesh and method" summary={method?.kind}>
        <MethodFields />
        <Toggle
          label="Choose the mesh for me"
          isOn={!mesh?.cells}
          onChange={(adapts) =>
            edit({ mesh: adapts ? undefined : { cells: gridOf(mesh?.unknowns ?? DEFAULT_UNKNOWNS) } })
          }
        />
        {mesh?.cells ? (
          <PointField
            label="Cells"
            hint="A fixed grid, cut by the fractures."
            unit="none"
            value={mesh.cells}
            onChange={(cells) => edit({ mesh: { cells } })}
          />
        ) : (
          <BudgetField />
        )}
      </Section>
      <Section title="Title and notes">
        <TextField label="Title" value={title} onCommit={(text) => edit({ title: text || undefined })} />
        <TextField
          label="Notes"
          hint="Shown above the model, and sent with the link."
          rows={4}
          value={notes}
          onCommit={(text) => edit({ notes: text || undefined })}
        />
      </Section>
    </>
  );
}
