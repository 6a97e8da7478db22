// Draws the model as one SVG, with its title, answer and colour bars. In 3D the field lies beneath, on a canvas.
import { type Ref, Suspense, useId } from 'react';
import { readable } from '../../io/readable';
import { usePage } from '../../state/page';
import { useViewOption } from '../../state/view';
import { colourStops, INK, PAGE_COLOURS } from '../../view/colours';
import { Bands } from '../../view/flat/Bands';
import { ContourValues } from '../../view/flat/Contours';
import { FlowNet } from '../../view/flat/FlowNet';
import { setsKeyOf } from '../../view/fractureValues';
import { BlockLayers, RockTexture } from '../../view/flat/RockTexture';
import { textWidth } from '../../view/overlay/LabelLayout';
import { Overlay } from '../../view/overlay/Overlay';
import { SIGNS } from '../../view/overlay/SystemMarks';
import { usePaths } from '../../view/paths';
import { barTicks, type Shading } from '../../view/shading';
import type { ShownProps } from '../../view/shown';
import { FieldCanvas, FONTS } from '../../view/Viewport';
import { titleOf } from '../Legend';
import type { Holding } from '../tracer/massBudget';
import { BackdropImage, useCover } from '../../view/flat/BackdropImage';

// These lengths are in the figure's own units.
const HEADER = 36;
const LINE = 22;
const BARS = 62;
const BAR_WIDTH = 230;
const EDGE = 24;

interface Pane extends ShownProps {
  name?: string;
}

export interface Contents {
  panes: Pane[];
  title?: string;
  /** These are the keys to each pane's plume. */
  holdings?: (Holding[] | undefined)[];
  /** These lines stand under the model. Each has one text for the whole figure, or one for each pane. */
  notes: string[][];
}

export function measure({ panes, title, holdings, notes }: Contents) {
  const top = (title ? HEADER : 0) + (panes.length > 1 ? LINE : 0);
  const bottom = top + Math.max(...panes.map(({ projection }) => projection.height));
  const lefts = panes.map((_, index) =>
    panes.slice(0, index).reduce((sum, { projection }) => sum + projection.width, 0),
  );
  const width = lefts.at(-1)! + panes.at(-1)!.projection.width;
  const notesTop = bottom + BARS + (holdings ? LINE : 0);
  return { top, bottom, notesTop, lefts, width, height: notesTop + LINE * notes.length + 4 };
}

function Bar({ shading, x, y }: { shading: Shading; x: number; y: number }) {
  const id = useId();
  const colours = useViewOption('colours');
  const stops = colourStops(shading.colours ?? colours, 33);
  const ticks = barTicks(shading, 4);
  const stride = Math.ceil(textWidth(ticks.map(({ value }) => readable(value, 7)).join('___'), 14) / (1.3 * BAR_WIDTH));
  return (
    <g transform={`translate(${x} ${y})`} fontSize={14} textAnchor="middle">
      <linearGradient id={id}>
        {stops.map((stop, index) => (
          <stop key={index} offset={index / 32} stopColor={stop} />
        ))}
      </linearGradient>
      <text x={BAR_WIDTH / 2} y={14} fontWeight={600}>
        {titleOf(shading)}
      </text>
      <rect y={21} width={BAR_WIDTH} height={13} rx={3} fill={`url(#${id})`} />
      {ticks.map(
        ({ value, at }, k) =>
          k % stride === 0 && (
            <text key={at} x={at * BAR_WIDTH} y={51}>
              {readable(value, 7)}
            </text>
          ),
      )}
    </g>
  );
}

function SystemsKey({ x, y }: { x: number; y: number }) {
  return (
    <g transform={`translate(${x} ${y})`} fontSize={14}>
      <text y={18} textAnchor="middle" fontWeight={600}>
        Flow systems, coloured by where their water leaves
      </text>
      {Object.entries(SIGNS).map(([name, sign], index) => (
        <g key={name} transform={`translate(${115 * index - 155} 40)`}>
          {sign}
          <text x={14} y={5}>
            {name}
          </text>
        </g>
      ))}
    </g>
  );
}

function Holdings({ holdings, left, width, y }: { holdings: Holding[]; left: number; width: number; y: number }) {
  const texts = holdings.map(({ name, amount = '' }) => `${name} ${amount}`);
  const widths = texts.map((text, index) => textWidth(text, 15) + (holdings[index].colour ? 34 : 16));
  const startOf = (index: number) => widths.slice(0, index).reduce((sum, own) => sum + own, 0);
  const whole = startOf(texts.length) - 16;
  const shrunk = Math.min(1, (width - 2 * EDGE) / whole);
  return (
    <g transform={`translate(${left + (width - shrunk * whole) / 2} ${y}) scale(${shrunk})`} fontSize={15}>
      {holdings.map(({ name, colour }, index) => (
        <g key={name} transform={`translate(${startOf(index)})`}>
          {colour && <circle cx={6} cy={-5} r={6} fill={colour} stroke={INK.barrier} />}
          <text x={colour ? 18 : 0}>{texts[index]}</text>
        </g>
      ))}
    </g>
  );
}

function Drawing({ shown, projection }: Pane) {
  const paths = usePaths(shown);
  const backdrop = useViewOption('backdrop');
  const cover = useCover(projection.frame.dimension);
  return (
    <>
      {projection.frame.dimension === 2 && (
        <>
          {backdrop && <BackdropImage projection={projection} backdrop={backdrop} beyond={0} />}
          <g opacity={cover}>
            <Bands projection={projection} shown={shown} />
          </g>
          <RockTexture projection={projection} shown={shown} />
          <FlowNet projection={projection} shown={shown} paths={paths} />
          <ContourValues projection={projection} shown={shown} />
        </>
      )}
      {projection.frame.dimension === 3 && <BlockLayers projection={projection} scenario={shown.scenario} />}
      <Overlay projection={projection} scenario={shown.scenario} shown={shown} isEditable={false} isFigure />
    </>
  );
}

function Field({ shown, projection, pixelRatio }: Pane & { pixelRatio: number }) {
  return <FieldCanvas projection={projection} shown={shown} paths={usePaths(shown)} pixelRatio={pixelRatio} />;
}

export function Figure({ contents, pixels, ref }: { contents: Contents; pixels: number; ref: Ref<HTMLDivElement> }) {
  const colours = PAGE_COLOURS[usePage((state) => state.theme)];
  const { panes, title, holdings, notes } = contents;
  const { top, bottom, notesTop, lefts, width, height } = measure(contents);
  const { shading, sheets, systems, picture, scenario } = panes.at(-1)!.shown;
  const showsField = !sheets || picture.rock.cells.length > 0;
  const bars = [sheets, showsField && shading].filter(
    (bar) => bar && (bar.unit !== null || bar.key === 'set') && !systems,
  ) as Shading[];
  const isFlat = panes[0].projection.frame.dimension === 2;
  const fitted = (text: string, size: number, room = width) =>
    Math.min(size, (size * (room - 2 * EDGE)) / textWidth(text, size));
  const columns = panes.map(({ projection }, index) => ({ left: lefts[index], width: projection.width }));
  return (
    <div ref={ref} className="figure-sheet" style={{ width, height, background: colours.card }}>
      {(isFlat ? [] : panes).map((pane, index) => (
        <div key={index} style={{ ...columns[index], top, height: pane.projection.height }}>
          <Suspense>
            <Field {...pane} pixelRatio={pixels / width} />
          </Suspense>
        </div>
      ))}
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label="The figure" fontFamily={FONTS} fill={colours.text}>
        {isFlat && <rect width={width} height={height} fill={colours.card} />}
        {title && (
          <text x={width / 2} y={28} textAnchor="middle" fontSize={fitted(title, 21)} fontWeight={700}>
            {title}
          </text>
        )}
        {panes.map((pane, index) => (
          <g key={index} transform={`translate(${lefts[index]} ${top})`}>
            <text x={pane.projection.width / 2} y={-3} textAnchor="middle" fontSize={17} fontWeight={600}>
              {pane.name}
            </text>
            <svg width={pane.projection.width} height={pane.projection.height}>
              <Drawing {...pane} />
            </svg>
          </g>
        ))}
        {bars.map((bar, index) => {
          const x = (width * (index + 0.5)) / bars.length - BAR_WIDTH / 2;
          return bar.key === 'set' ? (
            <Holdings
              key={bar.key}
              holdings={setsKeyOf(scenario)}
              left={x - EDGE}
              width={BAR_WIDTH + 2 * EDGE}
              y={bottom + 34}
            />
          ) : (
            <Bar key={bar.key} shading={bar} x={x} y={bottom} />
          );
        })}
        {systems && <SystemsKey x={width / 2} y={bottom} />}
        {holdings?.map(
          (own, index) => own && <Holdings key={index} holdings={own} {...columns[index]} y={bottom + BARS + 14} />,
        )}
        {notes.map((texts, line) =>
          texts.map((text, index) => {
            const column = texts.length > 1 ? columns[index] : { left: 0, width };
            return (
              <text
                key={`${line} ${index}`}
                x={column.left + column.width / 2}
                y={notesTop + LINE * line + 14}
                textAnchor="middle"
                fontSize={fitted(text, 15, column.width)}
              >
                {text}
              </text>
            );
          }),
        )}
      </svg>
    </div>
  );
}
