// The choices about how a file is read.
import { type Answers, CHOICES, type Format, FORMATS } from '../../io/import/questions';
import { ENCODINGS } from '../../io/text';
import type { Preview } from '../../workers/import.worker';
import { NumberField, SelectField } from '../inputs/fields';

export interface AnswerProps {
  answers: Answers;
  onAnswer: (changes: Answers) => void;
}

export const capitalised = (words: string): string => words[0].toUpperCase() + words.slice(1);

const optionsOf = <Key extends string>(words: Record<Key, string>) =>
  (Object.entries(words) as [Key, string][]).map(([key, name]) => [key, capitalised(name)] as const);

export const FormatField = ({ answers, onAnswer }: AnswerProps) => (
  <SelectField<Format | ''>
    label="Format"
    value={answers.format ?? ''}
    options={[['', 'By its content'], ...optionsOf(FORMATS)]}
    onChange={(format) => onAnswer({ format: format || undefined })}
  />
);

export const EncodingField = ({ answers, onAnswer, sample }: AnswerProps & { sample?: string }) => (
  <SelectField
    label="Encoding"
    hint={sample && `Reads as: ${sample}`}
    value={answers.encoding ?? ''}
    options={[['', 'Automatic'], ...Object.entries(ENCODINGS)]}
    onChange={(encoding) => onAnswer({ encoding: encoding || undefined })}
  />
);

export const ScaleField = ({ answers, onAnswer }: AnswerProps) => (
  <NumberField
    label="One unit is"
    unit="length"
    value={answers.scale}
    onChange={(scale) => (scale > 0 ? onAnswer({ scale }) : 'It must be greater than 0.')}
    onClear={() => onAnswer({ scale: undefined })}
  />
);

/** Those that bear on this file come first, and the rest are folded away. */
export function ReadingFields({ preview, ...props }: AnswerProps & { preview: Preview }) {
  const { answers, onAnswer } = props;
  return (
    <>
      {preview.assumesHand && (
        <SelectField
          label="Along strike"
          value={answers.strike ?? 'right-hand'}
          options={optionsOf(CHOICES.strike)}
          onChange={(strike) => onAnswer({ strike })}
        />
      )}
      {(preview.hasWideCracks || answers.aperture) && (
        <SelectField
          label="Apertures in"
          value={answers.aperture ?? 'm'}
          options={optionsOf(CHOICES.aperture)}
          onChange={(aperture) => onAnswer({ aperture })}
        />
      )}
      {(preview.accented ?? answers.encoding) && <EncodingField {...props} sample={preview.accented} />}
      <details>
        <summary>Format and scale</summary>
        <FormatField {...props} />
        <ScaleField {...props} />
      </details>
    </>
  );
}
