// VTK's unstructured grid, for ParaView: the rock's cells, the fractures' and then the pipes' and boreholes', in one piece.
import { strFromU8 } from 'fflate';
import { CELL_SLOTS } from '../core/mesh/slots';
import type { Solution } from '../core/results/solution';
import { add, vectorAt } from '../geometry/vector';

/** VTK's codes for a line, a triangle and a tetrahedron, by their number of corners. */
const CELL_TYPES = [0, 0, 3, 5, 10];

function dataArray(
  name: string,
  values: Float64Array | Float32Array | Int32Array | Uint8Array,
  components = 1,
): string {
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer), 4);
  const type = values instanceof Uint8Array ? 'UInt8' : values.constructor.name.replace('Array', '');
  return `<DataArray Name="${name}" type="${type}"${components > 1 ? ` NumberOfComponents="${components}"` : ''} format="binary">${btoa(strFromU8(bytes, true))}</DataArray>`;
}

/** Each stretch of a pipe, and each borehole whole. `flow` is toward its second end, or a borehole's rate. */
function lineCells({ pipes, boreholes, result }: Solution) {
  return [
    ...pipes.flatMap(({ points, head, flow, isTurbulent }) =>
      flow.map((water, k) => ({
        ends: points.slice(k, k + 2),
        heads: head.slice(k, k + 2),
        flow: water,
        kind: isTurbulent[k] ? 2 : 1,
      })),
    ),
    ...boreholes.map(({ id, ends }) => {
      const { head, rate } = result.boreholes[id];
      return { ends: [ends[0], ends.at(-1)!], heads: [head ?? Number.NaN, head ?? Number.NaN], flow: rate, kind: 3 };
    }),
  ];
}

export function toVtu(solution: Solution): string {
  const { rock, fractures, origin } = solution;
  const lines = lineCells(solution);
  const { dimension } = rock;
  const [nodeCount, cellCount, facetCount] = [
    rock.head.length,
    rock.cells.length / CELL_SLOTS,
    fractures.fracture.length,
  ];
  // Each facet gets points of its own, as a fracture's head may differ from its walls'.
  const pointCount = nodeCount + dimension * facetCount + 2 * lines.length;
  const [points, head] = [new Float64Array(3 * pointCount), new Float64Array(pointCount)];
  const place = (point: number, node: number, value: number): void => {
    points.set(add(origin, vectorAt(rock.points, node)), 3 * point);
    head[point] = value;
  };
  for (let node = 0; node < nodeCount; node++) place(node, node, rock.head[node]);
  const connectivity = new Int32Array((dimension + 1) * cellCount + dimension * facetCount + 2 * lines.length);
  connectivity.set(rock.cells.filter((node) => node >= 0));
  for (let corner = 0, point = nodeCount; corner < fractures.corners.length; corner++) {
    if (fractures.corners[corner] < 0) continue;
    place(point, fractures.corners[corner], fractures.head[corner]);
    connectivity[(dimension + 1) * cellCount + point - nodeCount] = point++;
  }
  for (const [k, { ends, heads }] of lines.entries()) {
    for (const end of [0, 1]) {
      const fromLast = 2 * (k - lines.length) + end;
      points.set(add(origin, ends[end]), 3 * (pointCount + fromLast));
      head[pointCount + fromLast] = heads[end];
      connectivity[connectivity.length + fromLast] = pointCount + fromLast;
    }
  }
  const firstLine = cellCount + facetCount;
  const total = firstLine + lines.length;
  const [lineFlow, lineKind] = [new Float32Array(total), new Uint8Array(total)];
  lineFlow.set(
    lines.map(({ flow }) => flow),
    firstLine,
  );
  lineKind.set(
    lines.map(({ kind }) => kind),
    firstLine,
  );
  const ofLines = lines.length > 0 ? dataArray('line_flow', lineFlow) + dataArray('line_kind', lineKind) : '';
  const [flux, aperture, fracture] = [
    new Float32Array(3 * total),
    new Float32Array(total),
    new Int32Array(total).fill(-1),
  ];
  flux.set(rock.flux);
  flux.set(
    fractures.flow.map((flow, k) => flow / fractures.aperture[Math.floor(k / 3)]),
    3 * cellCount,
  );
  aperture.set(fractures.aperture, cellCount);
  fracture.set(fractures.fracture, cellCount);
  const offsets = new Int32Array(total).map(
    (_, cell) =>
      (cell + 1) * dimension + Math.min(cell + 1, cellCount) - (dimension - 2) * Math.max(0, cell + 1 - firstLine),
  );
  const types = new Uint8Array(total)
    .fill(CELL_TYPES[dimension])
    .fill(CELL_TYPES[dimension + 1], 0, cellCount)
    .fill(CELL_TYPES[2], firstLine);
  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="${pointCount}" NumberOfCells="${total}">
<Points>${dataArray('points', points, 3)}</Points>
<Cells>${dataArray('connectivity', connectivity)}${dataArray('offsets', offsets)}${dataArray('types', types)}</Cells>
<PointData Scalars="head">${dataArray('head', head)}</PointData>
<CellData Vectors="flux">${dataArray('flux', flux, 3)}${dataArray('fracture', fracture)}${dataArray('aperture', aperture)}${ofLines}</CellData>
</Piece></UnstructuredGrid>
</VTKFile>
`;
}
