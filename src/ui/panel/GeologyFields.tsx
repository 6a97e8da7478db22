// How a fracture responds to the stress, how a property varies from place to place, and what the solve made of them.
import { readable } from '../../io/readable';
import { typicalAperture } from '../../scenario/derived';
import { defaultClosure, defaultVariation, stiffnessesFor } from '../../scenario/geology/defaults';
import { CLOSURE_DEFAULTS, type Variation } from '../../scenario/geology/schema';
import { type DomainFrame, roughly } from '../../scenario/pose';
import type { Fracture, Value } from '../../scenario/schema';
import type { FractureSet } from '../../scenario/sets/schema';
import { patched, useDocument, type ValidationError } from '../../state/document';
import { useResults } from '../../state/results';
import { useHasStress } from '../../state/stress';
import { useFrame } from '../../state/view';
import { Amount } from '../Amount';
import { Toggle } from '../inputs/buttons';
import { ValueField } from '../inputs/fields';
import { ParameterField } from '../inputs/ParameterField';
import { useLast } from '../inputs/useLast';
import { useIsFaded } from '../useSolveState';
import { Section } from './Section';
import { SeedField } from './SeedField';

/** The stiffnesses do not suit an aperture if the normal one is off the usual one by this factor. */
const UNSUITED = 4;

interface Props {
  item: Fracture | FractureSet;
  path: string;
  update: (changes: Pick<Fracture, 'closure' | 'variation'>) => ValidationError;
}

function ClosureFields({ item, path, update }: Props) {
  const last = useLast(item.closure);
  if (!useHasStress()) return null;
  return (
    <Section title="Under stress" summary={item.closure ? '' : 'rigid'} isMinor>
      <Toggle
        label="Opens and shuts with the stress"
        isOn={Boolean(item.closure)}
        onChange={(isOn) => update({ closure: isOn ? (last ?? defaultClosure(typicalAperture(item))) : undefined })}
      />
      {item.closure &&
        Object.keys(CLOSURE_DEFAULTS).map((name) => <ParameterField key={name} path={`${path}.closure.${name}`} />)}
    </Section>
  );
}

const WORDS = {
  aperture: { title: 'Roughness', random: 'Rough, at random' },
  conductivity: { title: 'Unevenness', random: 'Uneven, at random' },
};

/** Gives a factor that suits the model's own coordinates: a wedge that narrows along x, or rock that tightens downward. */
function exampleOf(of: keyof typeof WORDS, { min, max, size, dimension }: DomainFrame): string {
  const from = (name: string, level: number): string => {
    const near = Number(level.toPrecision(7));
    return near === 0 ? name : `(${name} ${near > 0 ? '-' : '+'} ${Math.abs(near)})`;
  };
  const up = dimension - 1;
  return of === 'aperture'
    ? `1 - ${from('x', min[0])} / ${roughly(2 * size[0])}`
    : `exp(${from('xyz'[up], max[up])} / ${roughly(size[up] / 2)})`;
}

interface VariationProps extends Pick<Props, 'path'> {
  of: keyof typeof WORDS;
  variation?: Variation;
  update: (changes: { variation?: Variation }) => ValidationError;
}

export function VariationFields({ of, variation = {}, path, update }: VariationProps) {
  const frame = useFrame();
  const { domain, dimension, width } = frame;
  const { factor, sigma, length } = variation;
  const last = useLast(length === undefined ? undefined : variation);
  const set = (changes: Variation): ValidationError => {
    const changed = patched(variation, changes);
    return update({ variation: (changed.factor ?? changed.length) === undefined ? undefined : changed });
  };
  const { title, random } = WORDS[of];
  return (
    <Section
      title={title}
      summary={length ? `σ ${readable(sigma!)}` : factor === undefined ? '' : 'by a formula'}
      isMinor
    >
      <Toggle
        label={random}
        isOn={length !== undefined}
        onChange={(isOn) =>
          set(isOn ? { ...(last ?? defaultVariation(domain, of)), factor } : { sigma: undefined, length: undefined })
        }
      />
      {length !== undefined && (
        <>
          <ParameterField path={`${path}.variation.sigma`} />
          <ParameterField path={`${path}.variation.length`} range={{ min: width / 60, max: width }} />
          <Toggle
            label="A length for each axis"
            isOn={Array.isArray(length)}
            onChange={(isOn) =>
              set({ length: isOn ? Array<number>(dimension).fill(length as number) : [length].flat()[0] })
            }
          />
          <SeedField />
        </>
      )}
      <ValueField
        label="Factor"
        hint={`Multiplies the ${of}. May use ${dimension === 3 ? 'x, y and z' : 'x and y'}, as in ${exampleOf(of, frame)}.`}
        placeholder="none"
        value={factor}
        onChange={(typed: Value) => set({ factor: typed })}
        onClear={() => set({ factor: undefined })}
      />
    </Section>
  );
}

const millimetres = (metres: number): string => `${readable(1000 * metres, 3)} mm`;

/** The numbers of a model with time are those of its end, so there only the apertures are shown. */
export function ApertureReadings({ id }: { id: string }) {
  const isSet = useDocument(({ scenario }) => scenario.sets.some((set) => set.id === id));
  const found = useResults(({ picture }) =>
    picture && Object.hasOwn(picture.result.fractures, id) ? picture.result.fractures[id] : null,
  );
  const hasTime = useResults(({ picture }) => Boolean(picture?.timeline));
  const isFaded = useIsFaded();
  if (!found?.aperture) return null;
  const { aperture, hydraulicAperture, flow } = found;
  return (
    <p className="levels" data-stale={isFaded} data-apertures={id}>
      Mean aperture <b>{millimetres(aperture)}</b>.{' '}
      {hydraulicAperture && (
        <span title="An even fracture this wide would pass the same water.">
          Hydraulic aperture <b>{millimetres(hydraulicAperture)}</b>.{' '}
        </span>
      )}
      {!hasTime && (
        <>
          {isSet ? 'Its fractures take in' : 'It carries'}{' '}
          <b>
            <Amount value={flow} kind="rate" digits={2} />
          </b>
          {isSet ? '. Water that enters twice is counted twice.' : '.'}
        </>
      )}
    </p>
  );
}

/** The stiffnesses stay as they were when an aperture is changed, and may then shut it or open it out of all proportion. */
function SuitStiffnesses({ item, update }: Props) {
  const { closure } = item;
  const suited = stiffnessesFor(typicalAperture(item));
  const ratio = (closure?.stiffness ?? CLOSURE_DEFAULTS.stiffness) / suited.stiffness;
  if (!closure || item.conductivity || (ratio < UNSUITED && ratio > 1 / UNSUITED)) return null;
  return (
    <p className="hint">
      Its stiffnesses suit a much {ratio < 1 ? 'wider' : 'narrower'} fracture.{' '}
      <button type="button" className="link" onClick={() => update({ closure: { ...closure, ...suited } })}>
        Suit them to this one
      </button>
    </p>
  );
}

export function ApertureFields(props: Props) {
  const { item, path, update } = props;
  const hasStress = useHasStress();
  return (
    <>
      {(item.variation || (hasStress && item.closure)) && <ApertureReadings id={item.id} />}
      {hasStress && <SuitStiffnesses {...props} />}
      <ClosureFields {...props} />
      <VariationFields of="aperture" variation={item.variation} {...{ path, update }} />
    </>
  );
}
