import { proxy, type Remote } from 'comlink';
import { useMemo } from 'react';
import { type Eigenpair, symmetricEigenpairs } from '../../geometry/symmetricEigenpairs';
import { ellipseCorners } from '../../geometry/shapes';
import { DEGREE, dot, scale, toVec3, unitVector, type Vec3 } from '../../geometry/vector';
import { dimensionOf } from '../../scenario/defaults';
import { allInWords } from '../../scenario/messages';
import { whenIdle } from '../../state/results';
import { useFrame, useUnits, useViewOption } from '../../state/view';
import { Projection } from '../../view/projection';
import type { ExploreApi } from '../../workers/explore.worker';
import { SERIES_COLOURS } from '../../view/colours';
import { BatchProgress } from '../BatchProgress';
import { explorePool, useSettledScenario } from '../explore/background';
import { useBatch } from '../useBatch';
import { SaveNumbers } from './SaveNumbers';
import './readings.css';

function describeDirection(direction: number[]): string {
  const [x, y, z] = toVec3(direction);
  if (direction.length === 2) return `${Math.round(Math.atan2(y, x) / DEGREE + 360) % 180}°`;
  const down = z > 0 ? -1 : 1;
  return `${Math.round(Math.asin(Math.min(1, Math.abs(z))) / DEGREE)}° to ${String(Math.round(Math.atan2(down * x, down * y) / DEGREE + 360) % 360).padStart(3, '0')}°`;
}

/** Draws an ellipse, or an ellipsoid as its three principal sections. Its semi-axes go as the square roots of the eigenvalues. */
function outline(axes: Eigenpair[], greatest: number, { right, up }: Projection): { rings: string; spokes: string } {
  const arms = axes.map(({ value, direction }) =>
    scale(toVec3(direction), 100 * Math.sqrt(Math.max(0, value) / greatest)),
  );
  const pixel = (point: Vec3) => `${dot(point, right).toFixed(1)} ${(-dot(point, up)).toFixed(1)}`;
  const rings = arms.flatMap((first, k) =>
    arms.slice(0, k).map((second) => `M${ellipseCorners([0, 0, 0], first, second, 64).map(pixel).join('L')}Z`),
  );
  return { rings: rings.join(''), spokes: arms.map((arm) => `M${pixel(arm)}L${pixel(scale(arm, -1))}`).join('') };
}

function Axes({ projection }: { projection: Projection }) {
  return ['x', 'y', 'z'].slice(0, projection.frame.dimension).map((name, axis) => {
    const [x, y] = projection.onScreen(unitVector(axis));
    const length = Math.hypot(x, y) || 1;
    return (
      <g key={name}>
        <path className="grid" d={`M${-104 * x} ${-104 * y}L${104 * x} ${104 * y}`} />
        <text x={x * (104 + 10 / length)} y={y * (104 + 10 / length) + 5} textAnchor="middle" fontSize={17}>
          {name}
        </text>
      </g>
    );
  });
}

export function Tensor() {
  const units = useUnits();
  const { settled } = useSettledScenario();
  const frame = useFrame();
  const projection = new Projection(frame, useViewOption('camera'), 1, 1);
  const batch = useBatch(
    explorePool,
    useMemo(() => {
      const task = (api: Remote<ExploreApi>, onShare: (share: number) => void) =>
        api.upscale(
          settled,
          proxy((axis: number) => onShare(axis / dimensionOf(settled.domain))),
        );
      return { tasks: [task], whenClear: whenIdle };
    }, [settled]),
  );
  const [block] = batch.results;
  if (!block) return <BatchProgress batch={batch} noun="tensor" />;
  if (!block.converged) return <p className="empty">The solver did not converge.</p>;
  const rows = [
    { name: 'This block', axes: block.principal },
    { name: 'The rock alone', axes: symmetricEigenpairs(block.rock) },
    { name: 'Oda’s estimate', axes: symmetricEigenpairs(block.oda) },
  ];
  const greatest = Math.max(...rows.map(({ axes }) => axes[0].value));
  const headings = frame.dimension === 2 ? ['Greatest', 'Least'] : ['Greatest', 'Middle', 'Least'];
  const unit = units.name('conductivity');
  const size = units.size('conductivity');
  const axisNames = ['x', 'y', 'z'].slice(0, frame.dimension);
  const directionOf = (axis: number) => unitVector(axis).slice(0, frame.dimension);
  const numbers = () => [
    ['Of', 'Axis', `Conductivity (${unit})`, ...axisNames.map((axis) => `Direction ${axis}`)],
    ...rows.flatMap(({ name, axes }) =>
      axes.map(({ value, direction }, k) => [name, headings[k], value / size, ...direction]),
    ),
    ...(block.permeameter ?? []).map((value, axis) => [
      'In a permeameter',
      'xyz'[axis],
      value / size,
      ...directionOf(axis),
    ]),
  ];
  return (
    <div className="beside">
      <SaveNumbers name="conductivities" rows={numbers} />
      <div className="dial">
        <svg
          className="round"
          viewBox="-124 -124 248 248"
          role="img"
          aria-label={`Conductivity ${frame.dimension === 2 ? 'ellipses' : 'ellipsoids'}`}
        >
          <Axes projection={projection} />
          {rows.map(({ name, axes }, index) => {
            const { rings, spokes } = outline(axes, greatest, projection);
            return (
              <path
                key={name}
                d={index === 0 ? rings + spokes : rings}
                fill="none"
                stroke={SERIES_COLOURS[index]}
                strokeWidth={index === 0 ? 2.5 : 1.5}
                strokeDasharray={index === 2 ? '5 4' : undefined}
              />
            );
          })}
        </svg>
      </div>
      <div>
        <table aria-label="Principal conductivities">
          <thead>
            <tr>
              {[`Conductivity (${unit})`, ...headings].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ name, axes }, index) => (
              <tr key={name}>
                <th scope="row">
                  <i className="swatch" style={{ background: SERIES_COLOURS[index] }} />
                  {name}
                </th>
                {axes.map(({ value, direction }, k) => (
                  <td key={k}>
                    <b>{units.number(Math.abs(value) < 1e-12 * greatest ? 0 : value, 'conductivity', 3)}</b>{' '}
                    <span className="hint">
                      {axes[0].value > 1.001 * axes[axes.length - 1].value && describeDirection(direction)}
                    </span>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {block.permeameter && (
          <p className="permeameter" title="Between two fixed heads, with the other sides closed">
            In a permeameter:
            {block.permeameter.map((value, axis) => (
              <span key={axis}>
                {axis > 0 && ','} <b>{units.number(value, 'conductivity', 3)}</b> {`along ${'xyz'[axis]}`}
              </span>
            ))}
          </p>
        )}
        {allInWords(block.warnings).map((warning) => (
          <p key={warning} className="warning">
            {warning}
          </p>
        ))}
        <p className="hint">{`Principal values with their ${frame.dimension === 2 ? 'angles' : 'plunge and trend'}, under a linear head on the whole boundary. The drawing goes as their square roots. Oda counts each fracture as if it crossed the block, and ignores barriers.`}</p>
      </div>
    </div>
  );
}
