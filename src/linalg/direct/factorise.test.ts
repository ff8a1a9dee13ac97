import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CancelledError } from '../../core/errors.ts';
import { Pacer } from '../../core/pacer.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import { networkToSparse } from '../network.ts';
import { multiply, SparseBuilder, type SparseMatrix, transpose } from '../sparse.ts';
import { maxAbs } from '../vector.ts';
import { analyse } from './analysis.ts';
import { analyseComplex, factoriseComplex } from './complex.ts';
import { SingularMatrixError } from './errors.ts';
import { factorise, factorisePaced } from './factorise.ts';
import type { MatrixKind } from './multifrontal.ts';
import {
  denseSolve,
  fromDense,
  gridNetwork,
  randomDense,
  relativeError,
  scaled,
} from './testing/matrices.ts';

const KINDS: MatrixKind[] = ['definite', 'indefinite', 'general'];
const randomVector = (random: Random, n: number) => Float64Array.from({ length: n }, random.normal);
const decades = (random: Random, n: number, span: number) =>
  Array.from({ length: n }, () => 10 ** (span * (random.uniform() - 0.5)));
const lens = (contrast: number) => (x: number, y: number) =>
  Math.hypot(x - 0.5, y - 0.5) < 0.3 ? contrast : 1;

function forRandomCases(check: (random: Random, size: number, perRow: number) => void) {
  const cases = [
    fc.nat(),
    fc.integer({ min: 1, max: 140 }),
    fc.constantFrom(0.5, 2, 4, 60),
  ] as const;
  fc.assert(
    fc.property(...cases, (seed, size, perRow) => check(seededRandom(seed), size, perRow)),
    { seed: 1, numRuns: 80 },
  );
}

function backwardError(matrix: SparseMatrix, x: Float64Array, b: Float64Array) {
  const product = new Float64Array(b.length);
  multiply(matrix, x, product);
  return maxAbs(product.map((value, i) => value - b[i])) / (maxAbs(matrix.values) * maxAbs(x));
}

function shuffled(random: Random, n: number) {
  const keys = randomVector(random, n);
  return Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

function undetermined(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.unknown;
    throw error;
  }
  return undefined;
}

function dominant(random: Random, n: number, perRow: number) {
  const half = randomDense(random, n, n, perRow);
  const a = half.map((row, i) => row.map((value, j) => value + half[j][i]));
  a.forEach((row, i) => (row[i] = row.reduce((sum, value) => sum + Math.abs(value), 0.1)));
  return a;
}

const FAMILIES: [string, MatrixKind, typeof dominant][] = [
  ['definite', 'definite', dominant],
  [
    'saddle-point',
    'indefinite',
    (random, n, perRow) => {
      const constraints = randomDense(random, n >> 1, n, perRow);
      constraints.forEach((row, i) => (row[i] += 4));
      return [
        ...dominant(random, n, perRow).map((row, i) => [...row, ...constraints.map((c) => c[i])]),
        ...constraints.map((row) => [...row, ...constraints.map(() => 0)]),
      ];
    },
  ],
  [
    'symmetric with a zero diagonal',
    'indefinite',
    (random, n, perRow) => {
      const half = randomDense(random, 2 * n, 2 * n, perRow / 2);
      return half.map((row, i) =>
        row.map((value, j) => (i === j ? 0 : value + half[j][i] + (j === (i ^ 1) ? 3 : 0))),
      );
    },
  ],
  [
    'unsymmetric with shuffled rows',
    'general',
    (random, n, perRow) => {
      const a = randomDense(random, n, n, perRow);
      shuffled(random, n).forEach((j, i) => (a[i][j] += 3));
      return a;
    },
  ],
  [
    'unsymmetric network',
    'general',
    (random, n, perRow) =>
      randomDense(random, n, n, perRow).map((row, i) => {
        const diagonal = row.reduce((sum, value) => sum + Math.abs(value), 0.1);
        return row.map((value, j) => (i === j ? diagonal : -Math.abs(value)));
      }),
  ],
];

describe('against dense elimination', () => {
  test.each(FAMILIES)('%s', (_name, kind, build) => {
    forRandomCases((random, size, perRow) => {
      const dense = build(random, size, perRow);
      const matrix = fromDense(dense);
      const b = randomVector(random, dense.length);
      const factor = factorise(matrix, { kind });
      const x = factor.solve(b);
      expect(backwardError(transpose(matrix), factor.transposed().solve(b), b)).toBeLessThan(1e-13);
      expect(backwardError(matrix, x, b)).toBeLessThan(1e-13);
      expect(relativeError(x, denseSolve(dense, b))).toBeLessThan(1e-8);
    });
  });

  test.each(['symmetric', 'general'] as const)('complex %s', (kind) => {
    forRandomCases((random, n, perRow) => {
      let [re, im] = [0, 1].map(() => randomDense(random, n, n, perRow / 2));
      if (kind === 'symmetric') {
        [re, im] = [re, im].map((a) => a.map((row, i) => row.map((value, j) => value + a[j][i])));
      }
      im.forEach((row, i) => (row[i] += 2));
      const pattern = fromDense(
        re.map((row, i) => row.map((value, j) => Math.hypot(value, im[i][j]))),
      );
      const pick = (a: number[][]) =>
        Float64Array.from(a.flatMap((row, i) => row.filter((_, j) => re[i][j] || im[i][j])));
      const matrix = { ...pattern, values: pick(re), imaginary: pick(im) };
      const dense = re.flatMap((row, i) => [
        row.flatMap((value, j) => [value, -im[i][j]]),
        row.flatMap((value, j) => [im[i][j], value]),
      ]);
      const b = randomVector(random, 2 * n);
      const x = factoriseComplex(matrix, { kind, analysis: analyseComplex(matrix) }).solve(b);
      expect(relativeError(x, denseSolve(dense, b))).toBeLessThan(1e-8);
    });
  });
});

describe('singular matrices', () => {
  const media: [string, (random: Random) => (x: number, y: number) => number][] = [
    ['uniform', () => () => 0.1],
    ['K = 1e-18', (random) => () => 1e-18 * (1 + random.uniform())],
    ['a lens of 1e12', () => lens(1e12)],
    ['twelve decades at random', (random) => () => 10 ** (-12 * random.uniform() ** 3)],
  ];

  test.each(media)(
    '%s: floating is singular and grounded is not, however scaled',
    (_name, medium) => {
      for (const n of [3, 10, 17, 30]) {
        const random = seededRandom(n);
        for (const ground of [0, 1]) {
          const network = gridNetwork(n, medium(random), ground);
          const matrix = networkToSparse(network);
          const scale = decades(random, n * n, 30);
          const verdicts = [
            () => factorise(network),
            ...KINDS.map((kind) => () => factorise(matrix, { kind })),
            ...KINDS.slice(0, 2).map(
              (kind) => () => factorise(scaled(matrix, scale, scale), { kind }),
            ),
            () => factorise(scaled(matrix, scale), { kind: 'general' }),
            // Rows of either sign hide that it is a network.
            () =>
              factorise(
                scaled(
                  matrix,
                  scale.map((s, i) => (i % 2 ? s : -s)),
                ),
                { kind: 'general' },
              ),
          ].map((action) => undetermined(action) !== undefined);
          expect(verdicts, `n = ${n}`).toEqual(verdicts.map(() => ground === 0));
        }
      }
    },
  );

  test.each(KINDS)('%s: the unknown named lies in the part that floats', (kind) => {
    const matrix = fromDense([
      [2, 0, -1, 0, 0],
      [0, 0.1, 0, 0.3, 0],
      [-1, 0, 2, 0, -1],
      [0, 0.3, 0, 0.9, 0],
      [0, 0, -1, 0, 2],
    ]);
    expect([1, 3]).toContain(undetermined(() => factorise(matrix, { kind })));
    expect(
      undetermined(() =>
        factorise(
          fromDense([
            [1, 0],
            [0, 0],
          ]),
          { kind },
        ),
      ),
    ).toBe(1);
  });

  test('a row that is a combination of two others', () => {
    forRandomCases((random, size, perRow) => {
      const a = FAMILIES[3][2](random, size + 2, perRow);
      a[0] = a[1].map((value, j) => 0.3 * value - 1.7 * a[2][j]);
      const matrix = scaled(fromDense(a), decades(random, a.length, 20));
      expect(() => factorise(matrix, { kind: 'general' })).toThrow(SingularMatrixError);
    });
  });

  test('a complex matrix names its own unknown', () => {
    const matrix = {
      ...fromDense([
        [1, 0],
        [0, 0],
      ]),
      imaginary: Float64Array.of(1),
    };
    expect(undetermined(() => factoriseComplex(matrix))).toBe(1);
  });
});

test.each([1e12, 1e30])('a network with a lens of %d is solved to rounding', (contrast) => {
  const network = gridNetwork(120, lens(contrast));
  const x = factorise(network).solve(network.grounding);
  expect(
    relativeError(
      x,
      x.map(() => 1),
    ),
  ).toBeLessThan(1e-12);
});

test.each(KINDS)('%s: a large lens of 1e12 with an explicit diagonal is regular', (kind) => {
  const network = gridNetwork(150, lens(1e12));
  const x = factorise(networkToSparse(network), { kind }).solve(network.grounding);
  expect(
    relativeError(
      x,
      x.map(() => 1),
    ),
  ).toBeLessThan(1e-12);
});

test('the ordering keeps the fill of a grid near n log n', () => {
  // Row by row it would be 200 entries an unknown; George's nested dissection has 7.75 log₂ 200 = 59.
  expect(analyse(gridNetwork(200).couplings).entries / 200 ** 2).toBeLessThan(45);
});

test('a full row and column are eliminated last', () => {
  const n = 3000;
  const builder = new SparseBuilder(n);
  for (let i = 1; i < n; i++) {
    builder.add(i, i, 2);
    builder.add(0, i, 1);
    builder.add(i, 0, 1);
  }
  const matrix = builder.build();
  const b = randomVector(seededRandom(1), n);
  const factor = factorise(matrix, { kind: 'indefinite' });
  expect(factor.entries).toBeLessThan(3 * n);
  expect(backwardError(matrix, factor.solve(b), b)).toBeLessThan(1e-12);
});

test('one analysis serves many factors, which stay valid side by side', () => {
  const analysis = analyse(gridNetwork(20).couplings);
  const networks = Array.from({ length: 300 }, (_, k) => gridNetwork(20, lens(k + 1), k + 1));
  const factors = networks.map((network) => factorise(network, { analysis }));
  factors.forEach((factor, k) => {
    const x = networks[k].grounding.slice();
    factor.apply(x, x);
    expect(
      relativeError(
        x,
        x.map(() => 1),
      ),
    ).toBeLessThan(1e-12);
    expect(factor.bytes).toBeLessThan(100_000);
  });
});

test('an empty matrix has an empty solution', () => {
  expect(factorise(fromDense([])).solve(new Float64Array(0))).toHaveLength(0);
});

test('paced factorisations can interleave, and can be cancelled', async () => {
  const networks = [gridNetwork(150), gridNetwork(140)];
  const factors = await Promise.all(
    networks.map((network) => factorisePaced(network, new Pacer())),
  );
  factors.forEach((factor, k) => {
    const x = factor.solve(networks[k].grounding);
    expect(
      relativeError(
        x,
        x.map(() => 1),
      ),
    ).toBeLessThan(1e-12);
  });
  const cancelled = factorisePaced(networks[0], new Pacer(AbortSignal.abort()));
  await expect(cancelled).rejects.toThrow(CancelledError);
});

test('bad input is refused with its cause', () => {
  const grid = gridNetwork(100);
  expect(() => factorise(grid, { maxBytes: 1e6 })).toThrow(/need \d+ MB .* limit is 1 MB/);
  expect(() => factorise(fromDense([[1, 2]]))).toThrow('square matrix, not 1 × 2');
  expect(() => factorise(fromDense([[NaN]]))).toThrow('entry (0, 0) of the matrix is NaN');
  expect(() =>
    factorise(
      fromDense([
        [2, 0],
        [1, 2],
      ]),
    ),
  ).toThrow('both triangles');
  expect(() =>
    factorise(
      fromDense([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toThrow('not positive definite');
  const analysis = analyse(
    fromDense([
      [1, 0],
      [0, 1],
    ]),
  );
  expect(() =>
    factorise(
      fromDense([
        [2, 1],
        [1, 2],
      ]),
      { analysis },
    ),
  ).toThrow('analysed pattern');
  expect(() => factorise(grid, { analysis })).toThrow('2 unknowns were analysed');
  expect(() => factorise(grid).solve(new Float64Array(3))).toThrow('3 entries');
});

test('a chain of large dense blocks is ordered, though all its rows are long', () => {
  const [width, blocks] = [130, 11];
  const builder = new SparseBuilder(width * blocks);
  for (let i = 0; i < width * blocks; i++) {
    const first = Math.max(0, Math.floor(i / width) - 1) * width;
    for (let j = first; j <= i; j++) builder.add(i, j, 1);
  }
  expect(analyse(builder.build()).largestFront).toBeLessThanOrEqual(4 * width);
});
