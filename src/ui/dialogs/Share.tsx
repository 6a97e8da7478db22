import { useEffect, useMemo, useState } from 'react';
import { encode } from 'uqr';
import { messageOf } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { scenarioText } from '../../scenario/parse';
import { hasBackdrop } from '../../scenario/site/backdrop';
import { isForStudents } from '../../scenario/steps';
import { placeOfWork } from '../../state/exercise';
import { isAddressLocal } from '../../state/links';
import { type Handout, handouts } from '../../state/sharing';
import { useUnits } from '../../state/view';
import { download } from '../files';
import { flawsOf } from '../guide/controlWords';
import { Chips } from '../inputs/buttons';
import { savePage } from '../webPage';

/** Mail and chat programs start to cut links at about this length. */
const LONG_LINK = 2000;
/** A QR code holds at most this many characters. */
const QR_CAPACITY = 2950;

const NOT_COPIED = 'The browser would not copy it: select the text and copy it yourself.';

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function Copyable({ label, text, copiesAtOnce }: { label: string; text: string; copiesAtOnce?: boolean }) {
  const [isCopied, setCopied] = useState<boolean | null>(null);
  useEffect(() => {
    if (copiesAtOnce) void copy(text).then(setCopied);
  }, [copiesAtOnce, text]);
  return (
    <div className="copyable">
      <label>
        <b>{label}</b>
        <input type="text" readOnly value={text} onFocus={({ target }) => target.select()} />
      </label>
      <button
        type="button"
        aria-label={`Copy the ${label.toLowerCase()}`}
        onClick={() => void copy(text).then(setCopied)}
      >
        Copy
      </button>
      <p className={isCopied ? 'success' : 'hint'} role="status">
        {isCopied !== null && (isCopied ? `${label} copied.` : NOT_COPIED)}
      </p>
    </div>
  );
}

function QrCode({ text }: { text: string }) {
  const [isLarge, setLarge] = useState(false);
  const { data, size } = useMemo(() => encode(text, { ecc: 'L', border: 3 }), [text]);
  const modules = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <button type="button" className="qr" aria-pressed={isLarge} onClick={() => setLarge(!isLarge)}>
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the link" shapeRendering="crispEdges">
        <rect width={size} height={size} fill="#fff" />
        <path d={modules} fill="#000" />
      </svg>
      {isLarge ? 'Shrink' : 'Enlarge for the projector'}
    </button>
  );
}

function linksOf(handout: Handout) {
  try {
    return { link: handout.link(), embedded: handout.isEmbeddable ? handout.link('?embed') : '', error: null };
  } catch (error) {
    return { link: '', embedded: '', error: messageOf(error) };
  }
}

function lengthWarning({ length }: string): string | null {
  if (length <= LONG_LINK) return null;
  const bookmark = length > LIMITS.bookmark ? ' Firefox cannot bookmark it.' : '';
  return `This link has ${length.toLocaleString('en')} characters, and mail or chat programs may cut it.${bookmark} A file is safer.`;
}

function WebPage({ handout, isFirst }: { handout: Handout; isFirst: boolean }) {
  return (
    <>
      <button type="button" className={isFirst ? 'primary' : undefined} onClick={() => void savePage(handout)}>
        Save as a web page
      </button>
      <p className="hint">One file with Fissure in it, to mail or to put in a course’s files. It works offline.</p>
    </>
  );
}

function Links({ handout }: { handout: Handout }) {
  const [{ link, embedded, error }] = useState(() => linksOf(handout));
  const warning = error ?? lengthWarning(link);
  const isLocal = isAddressLocal();
  return (
    <>
      {isLocal && <WebPage handout={handout} isFirst />}
      {link && <Copyable label="Link" text={link} copiesAtOnce />}
      {link && <p className="hint">{`${handout.about} Nothing is uploaded.`}</p>}
      {isLocal && (
        <p className="hint">
          This copy runs on your own machine, so others can open the link only once Fissure is on a website.
        </p>
      )}
      {hasBackdrop(handout.scenario) && (
        <p className="warning">The link leaves out the picture behind the model. A file keeps it.</p>
      )}
      {warning && <p className="warning">{warning}</p>}
      {link && link.length <= QR_CAPACITY && <QrCode text={link} />}
      {embedded && (
        <Copyable
          label="Embed code"
          text={`<iframe src="${embedded}" width="800" height="560" style="border:0;max-width:100%" title="Fissure"></iframe>`}
        />
      )}
      <button
        type="button"
        className={warning ? 'primary' : undefined}
        onClick={() => void handout.contents().then((own) => download('.json', scenarioText(own), 'application/json'))}
      >
        Save as a file
      </button>
      {!isLocal && <WebPage handout={handout} isFirst={false} />}
    </>
  );
}

export function Share() {
  const units = useUnits();
  const [offered] = useState(handouts);
  const [chosen, choose] = useState(offered[0]);
  // Only the teacher can mend an exercise's flaws, so students are not told of them.
  const [flaws] = useState(() => (isForStudents(placeOfWork()) ? [] : flawsOf(offered[0].scenario, units)));
  return (
    <>
      {offered.length > 1 && (
        <Chips
          label="What to share"
          options={offered.map((handout) => [handout, handout.name] as const)}
          isOn={(handout) => handout === chosen}
          onPick={choose}
        />
      )}
      {chosen.scenario.exercise?.homework && chosen.name === 'For students' && (
        <p className="hint">
          Save the copy “For teachers” too. You need it to mark, and the students’ copy will not do.
        </p>
      )}
      {flaws.map((flaw) => (
        <p key={flaw} className="warning">
          {flaw}
        </p>
      ))}
      <Links key={chosen.name} handout={chosen} />
    </>
  );
}
