// The dialog that scales a picture, by two points or by its world file, and puts it behind a model.
import { useEffect, useState } from 'react';
import { boundsOf } from '../../geometry/piece';
import { Ambiguity, type Answers, type Question } from '../../io/import/questions';
import { readable } from '../../io/readable';
import { type GisLayer, placed } from '../../io/site/gisLayer';
import { cornersByWorldFile, isWorldFile } from '../../io/site/worldFile';
import { dimensionOf, regionBounds } from '../../scenario/defaults';
import { messageOf } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';
import type { Georeference } from '../../scenario/site/schema';
import { currentScenario, edit, openInPresentUnits } from '../../state/document';
import { liesOn } from '../../state/gisLayer';
import { dismissNotice, showDialog, startTracing, usePage } from '../../state/page';
import { mapOver, setBackdrop } from '../../state/site';
import { viewOption } from '../../state/view';
import { isPicture } from '../files';
import { FinishButton } from '../import/FinishButton';
import { QuestionPane } from '../import/QuestionPane';
import { NumberField } from '../inputs/fields';
import { LARGEST_PICTURE, type Picture, pictureFrom, readPicture } from './picture';
import { TwoPoints } from './TwoPoints';

/** A picture must come out between these sizes, in metres. */
const SIZES = { least: 1e-3, most: 1e7 };

type Loaded = { picture?: Picture; placing?: GisLayer; question?: Question; error?: string };

async function load(files: File[], answers: Answers): Promise<Loaded> {
  const file = files.find(isPicture);
  const picture = await (file ? readPicture(file) : pictureFrom(viewOption('backdrop')!.image));
  const [world, prj] = [isWorldFile, (name: string) => /\.prj$/i.test(name)].map((test) =>
    files.find(({ name }) => test(name)),
  );
  if (!world) return { picture };
  const points = cornersByWorldFile(await world.slice(0, 10_000).text(), picture.width, picture.height);
  const remarks: string[] = [];
  const { systemInPrj } = await import('../../io/import/shapefile');
  const system = systemInPrj(prj && new Uint8Array(await prj.slice(0, 100_000).arrayBuffer()), remarks);
  const corners = [{ kind: 'polygon' as const, place: 'the world file', points }];
  return { picture, placing: await placed(corners, { system, remarks }, answers, currentScenario()) };
}

function useLoaded(files: File[], answers: Answers): Loaded {
  const [loaded, setLoaded] = useState<Loaded>({});
  useEffect(() => {
    let isLatest = true;
    void load(files, answers)
      .catch((error: unknown) =>
        error instanceof Ambiguity ? { question: error.question } : { error: messageOf(error) },
      )
      .then((outcome) => isLatest && setLoaded(outcome));
    return () => void (isLatest = false);
  }, [files, answers]);
  return loaded;
}

function putBehind(image: string, corners: Point[], georeference?: Georeference): void {
  if (georeference) edit({ georeference });
  setBackdrop({ ...viewOption('backdrop'), image, corners });
  showDialog(null);
}

function startMap(image: string, corners: Point[], title: string, georeference?: Georeference): void {
  const [topLeft, topRight, bottomLeft] = corners;
  const opposite = topRight.map((x, axis) => x + bottomLeft[axis] - topLeft[axis]);
  const { min, max } = boundsOf([...corners, opposite]);
  const rounded = (point: Point) => point.map((x) => Number(x.toPrecision(12)));
  const map = mapOver({ min: rounded(min), max: rounded(max) });
  // The flow net would hide what is to be traced.
  openInPresentUnits({
    ...map,
    title,
    ...(georeference && { georeference }),
    view: { streamlines: false, particles: false },
  });
  dismissNotice();
  putBehind(image, corners);
  startTracing('crack');
}

const widthOf = ([topLeft, topRight]: Point[]): number =>
  Math.hypot(topRight[0] - topLeft[0], topRight[1] - topLeft[1]);

function ByWorldFile({
  picture: { image },
  placing: { alone, inModel },
  title,
}: Required<Pick<Loaded, 'picture' | 'placing'>> & { title: string }) {
  const width = widthOf(alone.shapes[0].points);
  const fits = liesOn(currentScenario(), inModel);
  if (!(width >= SIZES.least && width <= SIZES.most))
    return (
      <p
        className="error"
        role="alert"
      >{`The world file makes it ${readable(width, 3)} m wide, and it must be from 1 mm to 10,000 km.`}</p>
    );
  return (
    <>
      <img className="two-points" src={image} alt="" />
      <p>{`Its world file makes it ${readable(width, 4)} m wide. ${(fits ? inModel : alone).remarks.join(' ')}`}</p>
      <div className="buttons">
        {fits && (
          <FinishButton
            label="Put it behind this model"
            isRefused={false}
            onFinish={() => putBehind(image, inModel.shapes[0].points, inModel.georeference)}
          />
        )}
        <FinishButton
          label="Start a new map on it"
          isMinor={fits}
          isRefused={false}
          onFinish={() => startMap(image, alone.shapes[0].points, title, alone.georeference)}
        />
      </div>
    </>
  );
}

function ByTwoPoints({ picture, title }: { picture: Picture; title?: string }) {
  const { image, width, height } = picture;
  const [points, setPoints] = useState<number[][]>([]);
  const [length, setLength] = useState<number>();
  const pixels = points.length === 2 ? Math.hypot(points[1][0] - points[0][0], points[1][1] - points[0][1]) : width;
  const across = length && Number(((length * width) / pixels).toPrecision(4));
  const isSized = across !== undefined && across >= SIZES.least && across <= SIZES.most;
  const cornersFrom = ([x, y]: Point): Point[] => {
    const top = y + Number(((across! * height) / width).toPrecision(6));
    return [
      [x, top],
      [x + across!, top],
      [x, y],
    ];
  };
  const { domain } = currentScenario();
  const corner = title ? regionBounds(domain).min : viewOption('backdrop')!.corners[2];
  return (
    <>
      <p>Click two points that are a known distance apart, such as the ends of a scale bar.</p>
      {!title && (
        <p className="hint">{`It is now ${readable(widthOf(viewOption('backdrop')!.corners), 4)} m wide. Only the picture will change, and what you have traced stays as it is.`}</p>
      )}
      <TwoPoints picture={picture} points={points} onChange={setPoints} />
      <NumberField
        label={points.length === 2 ? 'Distance between them' : 'Or give its whole width'}
        hint={
          isSized
            ? `The picture is then ${readable(across, 3)} by ${readable((across * height) / width, 3)} m.`
            : across
              ? 'The picture must be from 1 mm to 10,000 km wide.'
              : 'A world file that is opened with it places it instead.'
        }
        unit="length"
        value={length}
        onChange={(value) => (value > 0 ? setLength(value) : 'The distance must be greater than 0.')}
      />
      <div className="buttons">
        {title && (
          <FinishButton
            label="Start a new map on it"
            isRefused={!isSized}
            onFinish={() => startMap(image, cornersFrom([0, 0]), title)}
          />
        )}
        {dimensionOf(domain) === 2 && (
          <FinishButton
            label="Put it behind this model"
            isMinor={Boolean(title)}
            isRefused={!isSized}
            onFinish={() => putBehind(image, cornersFrom(corner))}
          />
        )}
      </div>
    </>
  );
}

/** With no files, it scales the picture that the model has. */
export default function PictureDialog() {
  const files = usePage((state) => state.files);
  const [answers, setAnswers] = useState<Answers>({});
  const { picture, placing, question, error } = useLoaded(files, answers);
  const name = files.find(isPicture)?.name;
  const title = name && (name.replace(/\.\w+$/, '') || name);
  if (error) return <p className="error" role="alert">{`${name ?? 'The picture'} was not opened. ${error}`}</p>;
  if (question) return <QuestionPane question={question} onAnswer={(given) => setAnswers({ ...answers, ...given })} />;
  if (!picture) return <p role="status">Reading the picture…</p>;
  return (
    <>
      {placing ? (
        <ByWorldFile {...{ picture, placing }} title={title!} />
      ) : (
        <ByTwoPoints key={picture.image.length} {...{ picture, title }} />
      )}
      {picture.isShrunk && (
        <p className="hint">{`It has been shrunk, as a picture is kept at no more than ${LARGEST_PICTURE.side} pixels a side and 3 MB.`}</p>
      )}
    </>
  );
}
