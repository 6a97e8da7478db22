import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { InputError } from '../../src/scenario/errors';
import { compileExpression } from '../../src/scenario/expression';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { unitBox } from '../support/cases';

const crack = {
  points: [
    [0.2, 0.2],
    [0.6, 0.4],
  ],
  aperture: 1e-3,
};
const polygon = (points) => unitBox(3, { fractures: [{ points, aperture: 1e-3 }] });

describe('bad input is refused with its path and cause', () => {
  test.each([
    [
      unitBox(2, { fractures: [{ ...crack, apperture: 1 }] }),
      /fractures\[0\]\.apperture: is not a known field; allowed here are .*aperture/,
    ],
    [
      unitBox(2, { fractures: [{ ...crack, aperture: -1 }] }),
      /fractures\[0\]\.aperture: must be greater than 0.*found -1/,
    ],
    [unitBox(2, { fractures: [{ ...crack, xi: 0.5 }] }), /fractures\[0\]\.xi: must be greater than 0.5/],
    [
      unitBox(2, {
        fractures: [
          {
            ...crack,
            points: [
              [0.5, 0.5],
              [0.5, 0.5],
            ],
          },
        ],
      }),
      /fractures\[0\]\.points: has zero length/,
    ],
    [
      unitBox(2, {
        fractures: [
          { ...crack, id: 'a' },
          { ...crack, id: 'a' },
        ],
      }),
      /fractures\[1\]\.id: "a" is used twice/,
    ],
    [unitBox(3, { fractures: [crack] }), /fractures\[0\]\.points\[0\]: must have 3 coordinates/],
    [
      polygon([
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0.2],
        [0, 1, 0],
      ]),
      /fractures\[0\]\.points: the polygon is not planar/,
    ],
    [
      polygon([
        [0, 0, 0.5],
        [1, 1, 0.5],
        [1, 0, 0.5],
        [0, 1, 0.5],
      ]),
      /fractures\[0\]\.points: the polygon crosses itself/,
    ],
    [
      polygon([
        [0, 0, 0],
        [0.5, 0.5, 0.5],
        [1, 1, 1],
      ]),
      /fractures\[0\]\.points: the polygon has zero area/,
    ],
    [unitBox(2, { matrix: undefined }), /matrix: is required/],
    [
      unitBox(2, {
        matrix: {
          conductivity: [
            [1, 2],
            [2, 1],
          ],
        },
      }),
      /matrix\.conductivity: is not positive definite/,
    ],
    [
      unitBox(2, {
        matrix: {
          conductivity: [
            [1, 0.1],
            [0, 1],
          ],
        },
      }),
      /matrix\.conductivity: must be symmetric/,
    ],
    [unitBox(2, { matrix: { conductivity: 0 } }), /matrix\.conductivity: must be .*greater than 0/],
    [
      unitBox(2, { boundaries: [{ on: 'zmin', head: 1 }] }),
      /boundaries\[0\]\.on: "zmin" is not a side.*xmin, xmax, ymin, ymax, all/,
    ],
    [
      unitBox(2, { boundaries: [{ on: 'xmin', head: '2 +* x' }] }),
      /boundaries\[0\]\.head: cannot be read as an expression/,
    ],
    [
      unitBox(2, { boundaries: [{ on: 'xmin', head: 'sqrt(y - 0.5)' }] }),
      /boundaries\[0\]\.head: .* gives NaN at \(0, /,
    ],
    [unitBox(2, { boundaries: [{ on: 'xmin', inflow: 1 }] }), /boundaries: no fixed head anywhere/],
    [
      unitBox(2, {
        boundaries: [
          { on: 'xmin', head: 1 },
          { on: 'all', inflow: 1 },
        ],
      }),
      /boundaries: no fixed head anywhere/,
    ],
    [unitBox(2, { wells: [{ at: [2, 2], rate: 1 }] }), /wells\[0\]\.at: lies outside the domain/],
    [unitBox(2, { version: 2 }), /version: must be 1/],
    ['{\n"version": 1,\n}', /not valid JSON on line 3/],
  ])('%#: $1', (input, message) => {
    const attempt = () => solve(parseScenario(input));
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });
});

test('omitted ids are generated, and avoid the given ones', () => {
  const { fractures } = parseScenario(unitBox(2, { fractures: [crack, { ...crack, id: 'fracture1' }, crack] }));
  expect(fractures.map(({ id }) => id)).toEqual(['fracture2', 'fracture1', 'fracture3']);
});

describe('expressions', () => {
  test.each([
    ['10 + 2*sin(pi*x/4)', 12],
    ['-x^2', -4],
    ['2^3^2', 512],
    ['2**-1', 0.5],
    ['x - y - z', -6],
    ['max(x, y) / 1.5e0 / 2', 1],
  ])('%s is %d at (2, 3, 5)', (text, expected) => expect(compileExpression(text)(2, 3, 5)).toBeCloseTo(expected, 12));

  test.each(['constructor', 'x.y', 'alert(1)', '2x', '(1', '', 'sin(1, 2)', `${'('.repeat(100)}1${')'.repeat(100)}`])(
    'refuses %s',
    (text) => {
      expect(() => compileExpression(text)).toThrow(/expected|not known|ends where|nested deeper/);
    },
  );
});

describe('links', () => {
  const scenario = parseScenario(
    unitBox(2, { title: 'Ünï <b>水</b> 🙂', fractures: [{ ...crack, aperture: Math.PI * 1e-4 }] }),
  );
  const link = toLink(scenario, 'https://example.org/app/#old');

  test('restore the scenario exactly', () => {
    expect(link).toMatch(/^https:\/\/example\.org\/app\/#s=[\w-]+$/);
    expect(fromLink(link)).toEqual(scenario);
  });

  test('notice every cut and every changed character', () => {
    for (let end = link.indexOf('=') + 1; end < link.length - 1; end++) {
      expect(() => fromLink(link.slice(0, end))).toThrow(/damaged/);
      expect(() => fromLink(link.slice(0, end) + (link[end] === 'A' ? 'g' : 'A') + link.slice(end + 1))).toThrow(
        /damaged/,
      );
    }
  });
});
