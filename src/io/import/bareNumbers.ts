// Rows of numbers with no usable header, told apart by their lengths: PorePy's formats and FracPaQ's.
import { flatten, polygonFault } from '../../geometry/polygon';
import { equalAreaCorners } from '../../geometry/shapes';
import { addScaled, DEGREE, scale, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { joinById, skipped } from './namedColumns';
import { type Answers, answerTo, degreesPer, inGroups, type Reading } from './reading';
import { looksNumeric, numberReader, type Row } from './rows';

interface NumberRow {
  place: string;
  numbers: number[];
}

function expectEach(rows: NumberRow[], fits: (count: number) => boolean, expected: string): void {
  const odd = rows.find(({ numbers }) => !fits(numbers.length));
  if (odd) refuse(odd.place, `has ${odd.numbers.length} numbers, where the other rows have ${expected}`);
}

function boxOf({ numbers }: NumberRow): Reading['domain'] {
  const [min, max] = inGroups(numbers, numbers.length / 2);
  return min.every((low, axis) => low < max[axis]) ? { min, max } : undefined;
}

const holds = (box: Reading['domain'], coordinates: number[]): boolean =>
  box !== undefined && coordinates.every((x, k) => x >= box.min[k % 2] && x <= box.max[k % 2]);

function readSegments(rows: NumberRow[], answers: Answers): Reading {
  expectEach(rows, (count) => count === 4, '4: x0, y0, x1, y1');
  const box = rows.length > 1 ? boxOf(rows[0]) : undefined;
  const holdsRest = box && rows.slice(1).every(({ numbers }) => holds(box, numbers));
  const question = `The numbers on ${rows[0].place} enclose all the other rows, so they could be the domain or a fracture.`;
  const domain =
    (answers['first-row'] ?? (holdsRest && answerTo(answers, 'first-row', question))) === 'domain'
      ? (box ?? refuse(rows[0].place, 'is not a domain: xmin, ymin, xmax, ymax'))
      : undefined;
  return {
    format: 'PorePy 2D segments',
    domain,
    fractures: rows.slice(domain ? 1 : 0).map(({ place, numbers }) => ({ place, points: inGroups(numbers, 2) })),
    remarks: [],
  };
}

const couldBeEllipse = ({ numbers: [, , , major, minor, ...rest] }: NumberRow): boolean =>
  major > 0 &&
  minor > 0 &&
  rest.slice(0, 3).every((angle) => Math.abs(angle) <= 360) &&
  (rest.length === 3 || (rest.length === 4 && Number.isInteger(rest[3]) && rest[3] >= 3));

/** The ellipse is turned about z to its major axis's angle, and then tipped about its strike. */
function readEllipses(rows: NumberRow[], answers: Answers): Omit<Reading, 'domain'> {
  const odd = rows.find((row) => !couldBeEllipse(row));
  if (odd)
    refuse(odd.place, 'is not an ellipse: a centre, two semi-axes above 0, three angles and perhaps a vertex count');
  const remarks: string[] = [];
  const radians =
    DEGREE *
    degreesPer(
      rows.flatMap(({ numbers }) => numbers.slice(5, 8)),
      answers,
      remarks,
    );
  const fractures = rows.map(({ place, numbers }) => {
    const [turn, strike, dip] = numbers.slice(5, 8).map((angle) => angle * radians);
    const along: Vec3 = [Math.cos(strike), Math.sin(strike), 0];
    const across: Vec3 = [-Math.sin(strike) * Math.cos(dip), Math.cos(strike) * Math.cos(dip), Math.sin(dip)];
    const axis = (angle: number, length: number) =>
      addScaled(scale(along, length * Math.cos(angle - strike)), across, length * Math.sin(angle - strike));
    return {
      place,
      points: equalAreaCorners(toVec3(numbers), axis(turn, numbers[3]), axis(turn + Math.PI / 2, numbers[4])),
    };
  });
  return {
    format: 'PorePy 3D ellipses',
    fractures,
    remarks: [
      ...remarks,
      'Each ellipse becomes a 16-sided polygon of the same area, whatever vertex count the file gives.',
    ],
  };
}

/** As triangles, several rows whose third corners all huddle by the origin, far from the others, make no sense. */
function ninesAreEllipses(rows: NumberRow[], answers: Answers): boolean {
  if (answers.nine) return answers.nine === 'ellipses';
  if (!rows.every(couldBeEllipse)) return false;
  const reach = (numbers: number[]) => Math.max(...numbers.map(Math.abs));
  if (rows.length >= 3 && rows.every(({ numbers }) => reach(numbers.slice(5)) < reach(numbers.slice(0, 3)) / 4))
    return true;
  return (
    answerTo(answers, 'nine', 'Rows of nine numbers could be triangles, or ellipses with a vertex count.') ===
    'ellipses'
  );
}

/** That four points lie in a plane is no accident. */
function isPlanePolygon({ numbers }: NumberRow): boolean {
  if (numbers.length % 3 !== 0 || numbers.length < 9 || numbers.length > 3 * LIMITS.polygonVertices) return false;
  const { warp, outline } = flatten(inGroups(numbers, 3).map((point) => subtract(toVec3(point), toVec3(numbers))));
  return warp < 1e-3 && !polygonFault(outline);
}

function readSolid(rows: NumberRow[], answers: Answers): Reading | null {
  const domain = rows.length > 1 && rows[0].numbers.length === 6 ? boxOf(rows[0]) : undefined;
  const body = rows.slice(domain ? 1 : 0);
  const all = (count: number) => body.every(({ numbers }) => numbers.length === count);
  // Eight numbers are also a trace of four points, whose x and y columns would have like ranges.
  const eightsAreEllipses =
    all(8) && (answers.nine === 'ellipses' || answers.angles || domain || body.every(couldBeEllipse));
  if (eightsAreEllipses || (all(9) && ninesAreEllipses(body, answers)))
    return { ...readEllipses(body, answers), domain };
  const sample = body.slice(0, 200);
  if (2 * sample.filter(isPlanePolygon).length < sample.length + Number(!domain) && !all(9)) return null;
  expectEach(body, (count) => count % 3 === 0 && count >= 9, 'x, y and z for each of three or more vertices');
  return {
    format: 'PorePy 3D polygons',
    domain,
    fractures: body.map(({ place, numbers }) => ({ place, points: inGroups(numbers, 3) })),
    remarks: [],
  };
}

function readRows(rows: NumberRow[], answers: Answers): Reading {
  const most = (count: number) => 2 * rows.filter(({ numbers }) => numbers.length === count).length >= rows.length;
  if (most(5)) {
    const box = rows[0].numbers.length === 4 ? boxOf(rows[0]) : undefined;
    const isPlain = !box || rows.slice(1).every(({ numbers }) => holds(box, numbers.slice(1)));
    const question = `The four numbers on ${rows[0].place} could be a domain that some fractures leave, or a fracture that lacks a number.`;
    const domain =
      (answers['first-row'] ?? (isPlain ? 'domain' : answerTo(answers, 'first-row', question))) === 'domain'
        ? box
        : undefined;
    const body = rows.slice(domain ? 1 : 0);
    expectEach(body, (count) => count === 5, '5: FID, x0, y0, x1, y1');
    return {
      format: 'PorePy 2D segments',
      domain,
      fractures: body.map(({ place, numbers: [id, ...rest] }) => ({
        place,
        id: String(id),
        points: inGroups(rest, 2),
      })),
      remarks: [],
    };
  }
  if (most(3)) {
    expectEach(rows, (count) => count === 3, '3: FID, x, y');
    return {
      format: 'PorePy 2D polylines',
      fractures: joinById(
        rows.map(({ place, numbers: [id, ...point] }) => ({ place, id: String(id), points: [point] })),
      ),
      remarks: [],
    };
  }
  if (rows.every(({ numbers }) => numbers.length === 4)) return readSegments(rows, answers);
  const solid = readSolid(rows, answers);
  if (solid) return solid;
  expectEach(rows, (count) => count % 2 === 0 && count >= 4, 'x and y for each of two or more points');
  return {
    format: 'FracPaQ traces',
    fractures: rows.map(({ place, numbers }) => ({ place, points: inGroups(numbers, 2) })),
    remarks: [],
  };
}

export function readBareNumbers(all: Row[], answers: Answers): Reading {
  const rows = all.filter(({ isComment }) => !isComment);
  // A row that is mostly numbers is data, so that a typing error in the first row is not taken for a title.
  const first = rows.findIndex(({ cells }) => cells.filter(looksNumeric).length >= Math.max(2, cells.length / 2));
  if (first < 0)
    refuse(
      '',
      'No fractures were found. The file must be a scenario, a table of segments, polylines or discs, or from PorePy, FracPaQ, FracMan, dfnWorks or GeoJSON.',
    );
  const body = rows.slice(first);
  const number = numberReader(
    body.flatMap(({ cells }) => cells),
    answers,
  );
  const reading = readRows(
    body.map(({ place, cells }) => ({ place, numbers: cells.map((cell) => number(cell, place)) })),
    answers,
  );
  return { ...reading, remarks: [...skipped(rows.slice(0, first)), ...reading.remarks] };
}
