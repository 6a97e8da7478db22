// Sets what a step hides until it is answered: some of its results, or the whole site.
import { canBeSurveyed } from '../../scenario/homework/hiding';
import type { Hide, Site } from '../../scenario/homework/schema';
import { domainFrame, roughly } from '../../scenario/pose';
import { patched, useScenario } from '../../state/document';
import { useResults } from '../../state/results';
import { isPiezometer } from '../../view/overlay/Fixtures';
import { Toggle } from '../inputs/buttons';
import { NumberField, SelectField } from '../inputs/fields';
import { Section } from '../panel/Section';
import { headRangeOf } from './defaults';
import type { StepEditorProps } from './QuestionEditor';

const PARTS = [
  ['headline', 'The headline'],
  ['field', 'The colours, contours and streamlines'],
  ['chart', 'The chart'],
  ['editor', 'The way to the editor'],
] as const;

function HiddenParts({ step: { hide = {} }, update }: StepEditorProps) {
  const { probes } = useScenario();
  const { readings = [] } = hide;
  const set = (changes: Hide): void => {
    const all = patched(hide, changes);
    update({ hide: Object.keys(all).length > 0 ? all : undefined });
  };
  const setReading = (id: string, isOn: boolean): void => {
    const ids = isOn ? [...readings, id] : readings.filter((own) => own !== id);
    set({ readings: ids.length > 0 ? ids : undefined });
  };
  return (
    <>
      {PARTS.map(([part, label]) => (
        <Toggle
          key={part}
          label={label}
          isOn={hide[part] ?? false}
          onChange={(isOn) => set({ [part]: isOn || undefined })}
        />
      ))}
      {probes.filter(isPiezometer).map(({ id }) => (
        <Toggle
          key={id}
          label={`The head at ${id}`}
          isOn={readings.includes(id)}
          onChange={(isOn) => setReading(id, isOn)}
        />
      ))}
    </>
  );
}

function SiteFields({ step, site, update }: StepEditorProps & { site: Site }) {
  const { fractures, domain } = useScenario();
  const { locate } = site;
  const set = (changes: Partial<Site>) => update({ site: patched(site, changes) });
  const seek = (of: string) =>
    set({ locate: of ? { of, within: locate?.within ?? roughly(domainFrame(domain).width / 15) } : undefined });
  const field = (key: 'boreholes' | 'tests' | 'noise' | 'drawdown', label: string, unit?: 'length') => (
    <NumberField label={label} unit={unit} value={site[key]} onChange={(value) => set({ [key]: value })} />
  );
  return (
    <>
      <p className="hint">Students see the outline, the boundaries and the wells, and must drill to learn more.</p>
      {field('boreholes', 'Boreholes')}
      {field('noise', 'Noise on a level', 'length')}
      {field('tests', 'Pumping tests')}
      {site.tests > 0 && field('drawdown', 'Drawdown of a test', 'length')}
      {!step.number && !step.choices && (
        <SelectField
          label="Ask where this lies"
          value={locate?.of ?? ''}
          options={[['', 'Nothing'], ...fractures.slice(0, 50).map(({ id }) => [id, id] as const)]}
          onChange={seek}
        />
      )}
      {locate && (
        <NumberField
          label="Right within"
          unit="length"
          value={locate.within}
          onChange={(within) => set({ locate: { ...locate, within } })}
        />
      )}
    </>
  );
}

export function HidingEditor({ step, update }: StepEditorProps) {
  const scenario = useScenario();
  const { site, hide = {} } = step;
  const firstSite = (): Site => {
    const drop = headRangeOf(scenario, useResults.getState().picture);
    return { boreholes: 8, tests: 2, noise: roughly(drop / 200), drawdown: roughly(drop / 2) };
  };
  const summary = site ? 'the site' : Object.keys(hide).join(', ');
  return (
    <Section title="Hidden until answered" summary={summary} isMinor>
      {(site ?? canBeSurveyed(scenario)) && (
        <Toggle
          label="The whole site"
          isOn={Boolean(site)}
          onChange={(isOn) => update({ site: isOn ? firstSite() : undefined })}
        />
      )}
      {site ? <SiteFields {...{ step, site, update }} /> : <HiddenParts {...{ step, update }} />}
    </Section>
  );
}
