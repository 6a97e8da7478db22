import { dimensionOf, meanConductivity } from '../../scenario/defaults';
import { edit, patched, useDocument } from '../../state/document';
import { useUnits } from '../../state/view';
import { Beside } from '../explore/Beside';
import { ExerciseEditor } from '../guide/ExerciseEditor';
import { useShortcuts } from '../shortcuts';
import { TimeSection, TimeSwitch } from '../time/TimeSection';
import { TracerSection, TracerSwitch } from '../tracer/TracerSection';
import { Boundaries } from './Boundaries';
import { Display } from './Display';
import { Fractures } from './Fractures';
import { Pipes } from './Pipes';
import { Probes } from './Probes';
import { RockFields } from './RockFields';
import { Section } from './Section';
import { Sets } from './Sets';
import { DomainSection, MeshSection } from './Setup';
import { StressSection, StressSwitch } from './StressSection';
import { Warnings, WaterBudget } from './WaterBudget';
import { WaterTableSection } from './WaterTableSection';
import { Wells } from './Wells';
import { Zones } from './Zones';
import { useIsMap } from '../../state/site';
import { PictureSection } from '../site/PictureSection';
import { Rivers } from '../site/Rivers';
import { MeasurementsSection } from '../time/Observations';

function Rock() {
  const matrix = useDocument((state) => state.scenario.matrix);
  return (
    <Section title="Rock" summary={useUnits().amount(meanConductivity(matrix.conductivity), 'conductivity', 2)}>
      <RockFields path="matrix" rock={matrix} update={(changes) => edit({ matrix: patched(matrix, changes) })} />
    </Section>
  );
}

export function Panel() {
  useShortcuts();
  const hasSets = useDocument((state) => state.scenario.sets.length > 0);
  const hasWells = useDocument((state) => state.scenario.wells.length > 0);
  const hasExercise = useDocument((state) => state.scenario.exercise !== undefined);
  const time = useDocument((state) => state.scenario.time);
  const tracer = useDocument((state) => state.scenario.tracer);
  const stress = useDocument((state) => state.scenario.stress);
  const hasRivers = useDocument((state) => state.scenario.rivers.length > 0);
  const hasPicture = useDocument((state) => state.view.backdrop !== undefined);
  const isMeasuredSteady = useDocument(({ scenario }) => Boolean(scenario.observations?.length)) && !time && !tracer;
  const isFlat = useDocument(({ scenario }) => dimensionOf(scenario.domain) === 2);
  const isMap = useIsMap();
  // Half-typed text must not carry over into another scenario.
  const opening = useDocument((state) => state.opening);
  return (
    <aside className="panel" aria-label="Scenario">
      <div key={opening} className="sections">
        <Beside isFixed={false} />
        {hasExercise && <ExerciseEditor />}
        {time && <TimeSection time={time} />}
        {tracer && <TracerSection tracer={tracer} />}
        {stress && <StressSection stress={stress} />}
        {isMeasuredSteady && <MeasurementsSection />}
        {isFlat && hasPicture && <PictureSection />}
        <Fractures />
        {hasSets && <Sets />}
        {hasWells && <Wells />}
        {hasRivers && <Rivers />}
        <Rock />
        <WaterTableSection />
        <Zones />
        <Boundaries />
        <Probes />
        <DomainSection />
        <Display />
        <Section
          title="More"
          summary="time, stress, water budget"
          opensFor={useDocument(({ selection }) => (selection?.kind === 'pipes' ? selection : null))}
        >
          <TimeSwitch />
          <TracerSwitch />
          <StressSwitch />
          <Section title="Water budget">
            <WaterBudget />
          </Section>
          {!hasWells && <Wells />}
          {isMap && !hasRivers && <Rivers />}
          {isFlat && !hasPicture && <PictureSection />}
          {!time && !tracer && !isMeasuredSteady && <MeasurementsSection />}
          <Pipes />
          <MeshSection />
        </Section>
      </div>
      <Warnings />
    </aside>
  );
}
