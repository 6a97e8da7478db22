// VTK's unstructured grid, for ParaView: the rock's cells and then the fractures', in one piece.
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

export function toVtu({ rock, fractures, origin }: Solution): string {
  const { dimension } = rock;
  const [nodeCount, cellCount, facetCount] = [
    rock.head.length,
    rock.cells.length / CELL_SLOTS,
    fractures.fracture.length,
  ];
  // Each facet gets points of its own, as a fracture's head may differ from its walls'.
  const pointCount = nodeCount + dimension * facetCount;
  const [points, head] = [new Float64Array(3 * pointCount), new Float64Array(pointCount)];
  const place = (point: number, node: number, value: number): void => {
    points.set(add(origin, vectorAt(rock.points, node)), 3 * point);
    head[point] = value;
  };
  for (let node = 0; node < nodeCount; node++) place(node, node, rock.head[node]);
  const connectivity = new Int32Array((dimension + 1) * cellCount + dimension * facetCount);
  connectivity.set(rock.cells.filter((node) => node >= 0));
  for (let corner = 0, point = nodeCount; corner < fractures.corners.length; corner++) {
    if (fractures.corners[corner] < 0) continue;
    place(point, fractures.corners[corner], fractures.head[corner]);
    connectivity[(dimension + 1) * cellCount + point - nodeCount] = point++;
  }
  const total = cellCount + facetCount;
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
  const offsets = new Int32Array(total).map((_, cell) => (cell + 1) * dimension + Math.min(cell + 1, cellCount));
  const types = new Uint8Array(total).fill(CELL_TYPES[dimension]).fill(CELL_TYPES[dimension + 1], 0, cellCount);
  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="${pointCount}" NumberOfCells="${total}">
<Points>${dataArray('points', points, 3)}</Points>
<Cells>${dataArray('connectivity', connectivity)}${dataArray('offsets', offsets)}${dataArray('types', types)}</Cells>
<PointData Scalars="head">${dataArray('head', head)}</PointData>
<CellData Vectors="flux">${dataArray('flux', flux, 3)}${dataArray('fracture', fracture)}${dataArray('aperture', aperture)}</CellData>
</Piece></UnstructuredGrid>
</VTKFile>
`;
}
