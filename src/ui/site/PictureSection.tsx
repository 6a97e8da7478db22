import { useState } from 'react';
import { shifted } from '../../scenario/pose';
import { type Backdrop, DEFAULT_COVER } from '../../scenario/site/backdrop';
import { setView } from '../../state/document';
import { setTool, usePage } from '../../state/page';
import { setBackdrop } from '../../state/site';
import { useFrame, useViewOption } from '../../state/view';
import { choosePicture } from '../files';
import { NumberField, PointField } from '../inputs/fields';
import { AddButton, Section } from '../panel/Section';

function PictureFields({ backdrop }: { backdrop: Backdrop }) {
  const { width } = useFrame();
  const [isRemoving, setRemoving] = useState(false);
  const { corners, cover = DEFAULT_COVER } = backdrop;
  const moveTo = (point: number[]) => {
    const by = point.map((x, axis) => x - corners[2][axis]);
    setBackdrop({ ...backdrop, corners: corners.map((corner) => shifted(corner, by, width)) });
  };
  return (
    <>
      <div className="buttons">
        <button type="button" onClick={() => setTool('trace')}>
          Trace over it
        </button>
        <button type="button" onClick={() => usePage.setState({ dialog: 'picture', files: [] })}>
          Scale it again
        </button>
        {/* Undo does not bring a picture back, so it takes two clicks. */}
        <button
          type="button"
          onBlur={() => setRemoving(false)}
          onClick={() => (isRemoving ? setBackdrop(undefined) : setRemoving(true))}
        >
          {isRemoving ? 'Yes, remove it' : 'Remove'}
        </button>
      </div>
      <NumberField
        label="Colours over it"
        unit="none"
        range={{ min: 0, max: 1, step: 0.05 }}
        value={cover}
        onChange={(value) =>
          value >= 0 && value <= 1
            ? setView({ backdrop: { ...backdrop, cover: value } })
            : 'Colours over it: must be from 0 to 1.'
        }
      />
      <Section title="Position" isMinor>
        <PointField label="Bottom left corner" value={corners[2]} onChange={moveTo} />
      </Section>
    </>
  );
}

export function PictureSection() {
  const backdrop = useViewOption('backdrop');
  return (
    <Section title="Picture" startsOpen={Boolean(backdrop)}>
      {backdrop ? (
        <PictureFields backdrop={backdrop} />
      ) : (
        <>
          <p className="hint">Put a map or a photograph behind the model, and trace over it.</p>
          <div className="buttons">
            <AddButton label="picture" onClick={choosePicture} />
          </div>
        </>
      )}
    </Section>
  );
}
