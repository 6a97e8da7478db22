// Draws a student's boreholes and their line over a hidden site, and takes the taps that place them.
import { pointIn } from '../../scenario/pose';
import type { Point } from '../../scenario/schema';
import { useConcealment } from '../../state/concealment';
import { INK } from '../colours';
import { navigate } from '../gestures';
import { formatPixel, type Pixel, type Projection } from '../projection';

export function SurveyMarks({ projection }: { projection: Projection }) {
  const survey = useConcealment((state) => state.survey);
  if (!survey) return null;
  const { boreholes, spot, line, onPick } = survey;
  const at = (point: Point) => `translate(${formatPixel(projection.toPixel(point))})`;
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
      {boreholes.map((borehole, index) => (
        <g key={index} transform={at(borehole.at)}>
          <circle r={6} fill={INK.streamline} stroke={INK.casing} strokeWidth={2} />
          <text y={-15} fill={INK.barrier} stroke={INK.casing}>
            {borehole.label}
          </text>
        </g>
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
