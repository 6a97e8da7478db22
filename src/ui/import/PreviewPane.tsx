import type { ReactNode } from 'react';
import { readable } from '../../io/readable';
import type { Framing } from '../../io/framing';
import type { Side } from '../../io/framing/sides';
import type { Bounds } from '../../io/import/reading';
import { regionBounds } from '../../scenario/defaults';
import type { Preview } from '../../workers/import.worker';
import { SERIES_COLOURS } from '../../view/colours';
import { NumberField, PointField, SelectField } from '../inputs/fields';
import { BoxMap } from './BoxMap';
import { FinishButton } from './FinishButton';
import { PoleNet } from './PoleNet';
import { type AnswerProps, ReadingFields } from './ReadingFields';

const DIRECTIONS: [Side, string][] = [
  ['xmin', 'West to east'],
  ['xmax', 'East to west'],
  ['ymin', 'South to north'],
  ['ymax', 'North to south'],
  ['zmin', 'Upward'],
  ['zmax', 'Downward'],
];

interface FrameProps {
  framing: Framing;
  onFrame: (changes: Framing) => void;
}

const NODE_KINDS = { I: 'Free tips', Y: 'Traces that end on another', X: 'Crossings' };

function Figures({ preview: { figures, extent } }: { preview: Preview }) {
  const { count, intensity, nodes } = figures;
  const symbol = extent.min.length === 2 ? 'P21' : 'P32';
  const entries = [
    ['In the box', count.toLocaleString('en'), 'Fractures that reach into it'],
    [symbol, `${readable(intensity, 3)} /m`, 'Intensity: length per area, or area per volume'],
  ];
  for (const kind of ['I', 'Y', 'X'] as const)
    if (nodes) entries.push([`${kind} nodes`, nodes[kind].toLocaleString('en'), NODE_KINDS[kind]]);
  return (
    <dl className="counts" aria-label="Figures">
      {entries.map(([name, value, meaning]) => (
        <div key={name} title={meaning}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function SetTable({ preview: { fitted } }: { preview: Preview }) {
  return (
    <table aria-label="The sets that were found">
      <thead className="hint">
        <tr>
          {['Set', 'Planes', 'Dip', 'Toward', 'Kappa'].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {fitted.map(({ members, dip, dipDirection, kappa }, k) => (
          <tr key={k}>
            <th scope="row">
              <i className="swatch" style={{ background: SERIES_COLOURS[k] }} />
              {k + 1}
            </th>
            <td>{members.length}</td>
            <td>{`${Math.round(dip)}°`}</td>
            <td>{`${Math.round(dipDirection) % 360}°`}</td>
            <td>{readable(kappa, 2)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function FrameFields({ box, framing, onFrame }: FrameProps & { box: Bounds }) {
  const crop = (changed: Bounds) =>
    changed.min.every((low, axis) => low < changed.max[axis])
      ? onFrame({ box: changed })
      : 'The box must have some width on every axis.';
  return (
    <>
      <SelectField
        label="Water flows"
        value={framing.from ?? 'xmin'}
        options={DIRECTIONS.slice(0, 2 * box.min.length)}
        onChange={(from) => onFrame({ from })}
      />
      {box.min.length === 2 && (
        <NumberField
          label="Snap gaps up to"
          unit="length"
          value={framing.snap}
          fallback={0}
          onChange={(snap) => (snap >= 0 ? onFrame({ snap }) : 'It must be 0 or more.')}
          onClear={() => onFrame({ snap: undefined })}
        />
      )}
      <details>
        <summary>{box.min.length === 2 ? 'Crop: drag a side, or type it' : 'Crop the box'}</summary>
        <PointField label="Box from" value={box.min} onChange={(min) => crop({ ...box, min })} />
        <PointField label="Box to" value={box.max} onChange={(max) => crop({ ...box, max })} />
      </details>
      {(framing.box ?? framing.shares) && (
        <button type="button" className="link" onClick={() => onFrame({ box: undefined, shares: undefined })}>
          Undo the cropping
        </button>
      )}
    </>
  );
}

interface Props extends AnswerProps, FrameProps {
  name: string;
  preview: Preview;
  /** This is set while the preview shows earlier choices, and a new one is on its way. */
  isStale: boolean;
  refusal: ReactNode;
  onOpen: () => void;
  /** This is given for lines from a GIS, which may be rivers, or may belong in the open model. */
  onAdd?: () => void;
}

export function PreviewPane({ name, preview, isStale, refusal, framing, onFrame, onOpen, onAdd, ...reading }: Props) {
  const { scenario, summary, assumptions, hairGaps, fitted } = preview;
  const box = framing.box ?? regionBounds(scenario.domain);
  const closeGaps = (reach: number) => onFrame({ snap: Math.max(reach, framing.snap ?? 0) });
  const isCurrent = !isStale && !refusal;
  return (
    <div className="preview" data-stale={!isCurrent}>
      <p>
        <b>{`${name}: ${summary}`}</b>
      </p>
      <figure>
        {fitted.length > 0 ? (
          <PoleNet groups={fitted} />
        ) : (
          <BoxMap preview={preview} box={box} onCrop={(cropped) => onFrame({ box: cropped })} />
        )}
        {fitted.length > 0 && (
          <p className="hint">Poles, lower hemisphere. Each ring holds two thirds of its fitted set.</p>
        )}
        <Figures preview={preview} />
      </figure>
      <div className="import-choices">
        {refusal}
        {hairGaps && isCurrent && (
          <p className="warning" role="status">
            {hairGaps.warning}
            <button type="button" className="link" onClick={() => closeGaps(hairGaps.reach)}>
              Close the gaps
            </button>
          </p>
        )}
        {fitted.length > 0 && <SetTable preview={preview} />}
        <FrameFields box={box} framing={framing} onFrame={onFrame} />
        <ReadingFields preview={preview} {...reading} />
        <ul className="hint" aria-label="What was assumed">
          {assumptions.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      </div>
      <FinishButton label="Open it" isStale={isStale} isRefused={Boolean(refusal)} onFinish={onOpen} />
      {onAdd && (
        <button type="button" className="link" onClick={onAdd}>
          Add them to the open map instead, or take them as rivers
        </button>
      )}
    </div>
  );
}
