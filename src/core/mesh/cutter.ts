import { boxAround, type Piece } from '../../geometry/piece';
import { distanceToOutline, hullOverlaps, outlineContains, planeThrough } from '../../geometry/polygon';
import { cross, distance, dot, mean, normalize, subtract, type Vec3 } from '../../geometry/vector';
import { insertPoint, type Surface } from './insertPoint';
import type { LabelledMesh } from './labelledMesh';
import { type CutRules, PlaneCut } from './planeCut';

/** How far beyond a segment's end, in tolerances, the chain of edges along it may stray. */
const DETOUR = 10;

/** Makes pieces into unions of mesh faces, and labels their vertices. */
export class Cutter {
  private readonly plane: PlaneCut;
  private readonly line: PlaneCut;
  /** Where a cell meets the plane: up to four points, in the piece's own axes. */
  private readonly section = new Float64Array(8);

  private lastEnd: { point: Vec3; vertex: number } | null = null;

  constructor(private readonly cut: LabelledMesh) {
    this.plane = new PlaneCut(cut);
    this.line = new PlaneCut(cut);
  }

  /** Gives the mesh a vertex at the point that nothing will move. */
  pin(point: Vec3, sheet?: Surface): number {
    const { cut } = this;
    const vertex = insertPoint(cut, point, sheet);
    if (vertex >= 0) cut.label(vertex, cut.sets.newLabel());
    return vertex;
  }

  /** With `needsInterior`, the piece gets a vertex off its rim however small it is, so that its walls can differ. */
  add(piece: Piece, label: number, needsInterior: boolean): void {
    if (this.cut.mesh.dimension === 3) return this.addPolygon(piece, label, needsInterior);
    const vertices = this.addLine(piece.corners[0], piece.corners[1], label);
    if (needsInterior && vertices.length === 2) this.cut.split(vertices[0], vertices[1], 0.5);
  }

  /** In 2D. Returns the vertices on the line. */
  addLine(start: Vec3, end: Vec3, label: number): number[] {
    // Along a polyline, each segment starts where the last ended.
    const first = this.lastEnd && distance(start, this.lastEnd.point) === 0 ? this.lastEnd.vertex : this.pin(start);
    this.lastEnd = { point: end, vertex: this.pin(end) };
    const [x, y] = normalize(subtract(end, start));
    return this.addSegment(start, end, [-y, x, 0], [first, this.lastEnd.vertex], label);
  }

  /** Joins two pinned vertices by edges: in the plane in 2D, within the sheet in 3D. Returns all vertices on the way. */
  private addSegment(start: Vec3, end: Vec3, normal: Vec3, ends: number[], label: number, sheet?: Surface): number[] {
    const { cut, line } = this;
    const isOneEdge = ends[0] >= 0 && ends[1] >= 0 && ends[0] !== ends[1] && cut.mesh.hasEdge(ends[0], ends[1]);
    if (isOneEdge) {
      for (const vertex of ends) cut.label(vertex, label);
      return ends;
    }
    const direction = normalize(subtract(end, start));
    const [low, high] = [dot(start, direction), dot(end, direction)];
    const isAlongside = (point: Vec3, slack = cut.tolerance) =>
      dot(point, direction) >= low - slack && dot(point, direction) <= high + slack;
    const rules: CutRules = {
      wants: (a, b, crossing) =>
        !ends.includes(a) && !ends.includes(b) && (!sheet || sheet.holds(b)) && isAlongside(crossing),
      allowsMove: (vertex) => sheet?.allowsMove(vertex) ?? true,
    };
    line.aim(planeThrough(start, normal));
    const box = boxAround([start, end]);
    const near = () =>
      sheet
        ? cut.verticesNear(box, sheet.holds).filter((vertex) => Math.abs(line.height(vertex)) <= cut.reach[vertex])
        : line.near(box);
    line.slide(near(), rules);
    const candidates = near();
    const added = line.split(candidates, rules);
    const onLine = candidates.filter(
      (vertex) => line.sign(vertex) === 0 && isAlongside(cut.position(vertex), DETOUR * cut.tolerance),
    );
    const all = [...new Set([...ends, ...onLine, ...added])].filter((vertex) => vertex >= 0);
    const between = all.filter((vertex) => ends.includes(vertex) || isAlongside(cut.position(vertex)));
    // Straying beyond an end would close a gap there, so it is allowed only if the ends are not joined without it.
    const vertices = between.length < all.length && this.joins(between, ends) ? between : all;
    for (const vertex of vertices) cut.label(vertex, label);
    return vertices;
  }

  /** Whether edges between these vertices lead from one end to the other. */
  private joins(vertices: number[], [first, last]: number[]): boolean {
    const reached = new Set(first < 0 ? [] : [first]);
    for (const vertex of reached)
      for (const other of vertices) if (!reached.has(other) && this.cut.mesh.hasEdge(vertex, other)) reached.add(other);
    return reached.has(last);
  }

  /** Whether the plane passes through the cell somewhere inside the piece. */
  private cutsCell(piece: Piece, cell: number): boolean {
    const { plane, section, cut } = this;
    const { cells } = cut.mesh;
    let above = 0;
    let below = 0;
    for (let slot = 0; slot < 4; slot++) {
      const sign = plane.sign(cells[4 * cell + slot]);
      if (sign > 0) above |= 1 << slot;
      if (sign < 0) below |= 1 << slot;
    }
    if (above === 0 || below === 0) return false;
    let count = 0;
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        const isOnPlane = i === j && !((above | below) & (1 << i));
        if (!isOnPlane && !(below & (1 << i) && above & (1 << j))) continue;
        const point = isOnPlane
          ? cut.position(cells[4 * cell + i])
          : plane.crossing(cells[4 * cell + i], cells[4 * cell + j]);
        section[2 * count] = dot(point, piece.u);
        section[2 * count++ + 1] = dot(point, piece.v);
      }
    }
    return hullOverlaps(section, count, piece.outline, cut.tolerance);
  }

  /** Whether the piece passes through a cell at vertex a, or at the edge a-b. */
  private cutsCellAt(piece: Piece, a: number, b = a): boolean {
    const { mesh } = this.cut;
    for (let corner = mesh.firstCorner[a]; corner >= 0; corner = mesh.nextCorner[corner]) {
      if (mesh.slotOf(corner >> 2, b) >= 0 && this.cutsCell(piece, corner >> 2)) return true;
    }
    return false;
  }

  /** Cuts along the piece's plane, as far out as the cells that the piece passes through. */
  private addSheet(piece: Piece): Surface {
    const { cut, plane } = this;
    const { outline, u, v } = piece;
    const rules: CutRules = {
      wants: (a, b, crossing) => {
        const [s, t] = [dot(crossing, u), dot(crossing, v)];
        return (
          outlineContains(outline, s, t) ||
          (distanceToOutline(outline, s, t) < Math.max(cut.reach[a], cut.reach[b]) && this.cutsCellAt(piece, a, b))
        );
      },
    };
    plane.aim(piece);
    plane.slide(plane.near(piece), rules);
    plane.split(plane.near(piece), rules);
    return {
      holds: (vertex) => plane.sign(vertex) === 0,
      // The plane is cut only as far as needed. Moving a vertex at that limit could pull an uncut cell through the piece.
      allowsMove: (vertex) => !this.cutsCellAt(piece, vertex),
    };
  }

  private addPolygon(piece: Piece, label: number, needsInterior: boolean): void {
    const { cut } = this;
    const { corners, outline, u, v } = piece;
    const sheet = this.addSheet(piece);
    const pinned = corners.map((corner) => this.pin(corner, sheet));
    const rim = new Set<number>();
    for (const [i, start] of corners.entries()) {
      const j = (i + 1) % corners.length;
      const outward = normalize(cross(subtract(corners[j], start), piece.normal));
      for (const vertex of this.addSegment(
        start,
        corners[j],
        outward,
        [pinned[i], pinned[j]],
        cut.sets.newLabel(),
        sheet,
      )) {
        rim.add(vertex);
      }
    }
    const isInside = (point: Vec3) => outlineContains(outline, dot(point, u), dot(point, v));
    const interior = cut
      .verticesNear(piece, sheet.holds)
      .filter((vertex) => !rim.has(vertex) && isInside(cut.position(vertex)));
    for (const vertex of [...rim, ...interior]) cut.label(vertex, label);
    const centre = mean(corners);
    if (
      needsInterior &&
      interior.length === 0 &&
      isInside(centre) &&
      distance(piece.min, piece.max) > 20 * cut.tolerance
    ) {
      insertPoint(cut, centre, sheet);
    }
  }
}
