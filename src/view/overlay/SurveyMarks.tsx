// Draws a student's boreholes and their line over a hidden site, and takes the taps that place them.
import { pointIn } from '../../scenario/pose';
import type { Point } from '../../scenario/schema';
import { type SurveyMap, useConcealment } from '../../state/concealment';
import { INK } from '../colours';
import { navigate } from '../gestures';
import { formatPixel, type Pixel, type Projection } from '../projection';
import { boxAt, LabelLayout, textWidth } from './LabelLayout';

/** This size is in pixels. */
const LABEL_SIZE = 14;

/** Each label stands as near to its mark as it can, clear of the other marks and their labels. */
function labelsOf(projection: Projection, { boreholes, landmarks }: SurveyMap) {
  const layout = new LabelLayout(projection);
  // A well's spout is above it, so its name goes below.
  const marks = [...boreholes.map((own) => ({ ...own, way: -1 })), ...landmarks.map((own) => ({ ...own, way: 1 }))];
  for (const { at } of marks) layout.reserve(boxAt(projection.toPixel(at), 14, 14));
  return marks.flatMap(({ at, label: text, way }) => {
    const size = { width: textWidth(text, LABEL_SIZE), height: LABEL_SIZE };
    const anchor = projection.toPixel(at);
    const middle = layout.place({ anchor, outward: [0, way], gap: 12, mayCover: true, ...size });
    return middle ? { text, anchor, middle } : [];
  });
}

export function SurveyMarks({ projection }: { projection: Projection }) {
  const survey = useConcealment((state) => state.survey);
  if (!survey) return null;
  const { boreholes, spot, line, onPick } = survey;
  const at = (point: Point) => `translate(${formatPixel(projection.toPixel(point))})`;
  const labels = labelsOf(projection, survey);
  const pick = (pixel: Pixel) => onPick?.(pointIn(projection.frame, projection.toPoint(pixel)));
  return (
    <g className="survey" strokeLinecap="round">
      {line.length === 2 && (
        <g fill="none">
          <path d={projection.path(line)} stroke={INK.casing} strokeWidth={7} />
          <path data-guess d={projection.path(line)} stroke={INK.dye} strokeWidth={3.5} strokeDasharray="8 7" />
        </g>
      )}
      {line.map((end, index) => (
        <circle key={index} transform={at(end)} r={6} fill={INK.dye} stroke={INK.casing} strokeWidth={2} />
      ))}
      {labels.map(({ anchor, middle: [x, y] }, index) => (
        <path
          key={index}
          d={`M${formatPixel(anchor)}L${formatPixel([x, y + (Math.sign(anchor[1] - y) * LABEL_SIZE) / 2])}`}
          stroke={INK.barrier}
        />
      ))}
      {boreholes.map((borehole, index) => (
        <circle
          key={index}
          transform={at(borehole.at)}
          r={6}
          fill={INK.streamline}
          stroke={INK.casing}
          strokeWidth={2}
        />
      ))}
      {labels.map(({ text, middle }, index) => (
        <text key={index} x={middle[0]} y={middle[1] + 0.35 * LABEL_SIZE} fill={INK.barrier} stroke={INK.casing}>
          {text}
        </text>
      ))}
      {spot && (
        <path
          transform={at(spot)}
          d="M-12 0h24M0-12v24M7 0a7 7 0 1 0 0 .01"
          fill="none"
          stroke={INK.selected}
          strokeWidth={2.5}
        />
      )}
      {onPick && (
        <rect
          className="survey-ground"
          width={projection.width}
          height={projection.height}
          onPointerDown={(press) => navigate(press, projection, pick)}
        />
      )}
    </g>
  );
}
