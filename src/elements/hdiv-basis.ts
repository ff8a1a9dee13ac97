import { inverse, Matrix, SVD } from 'ml-matrix';
import { SHAPES } from '../mesh/shapes.ts';
import { faceRule } from './face-rule.ts';
import { referenceNormal } from './face-terminals.ts';
import type { Polynomials } from './polynomials.ts';
import { tabulate } from './tables.ts';
import type { Terminals } from './terminals.ts';

/** A constraint is redundant if its singular value is this far below the largest. */
const RANK_TOLERANCE = 1e-9;

/**
 * A basis of the vectors of `space` whose normal traces lie in that of the terminals, and whose
 * divergence lies in that of the pressure. First come the face functions, each with outflow 1 at
 * its own terminal and 0 at the others; then the bubbles, which are orthonormal in L² and
 * orthogonal to the face functions. That keeps the mass matrix well conditioned at any degree.
 * `rule` is exact for the product of two vectors.
 */
export function hdivBasis(
  shape: number,
  space: Polynomials,
  terminals: Terminals,
  pressure: Polynomials,
  rule: Float64Array,
): Polynomials {
  const vectors = orthonormal(space, rule);
  const size = vectors.count / 3;
  const faces = SHAPES[shape].faces.map((_, face) => traceRows(shape, face, vectors, terminals));
  const excess = excessDivergence(vectors, pressure, rule).to2DArray();
  const rows = [...faces.flatMap(({ normals }) => normals), ...excess];
  const targets = faces.flatMap(({ densities }) => densities);
  const { leftSingularVectors: u, rightSingularVectors: v, diagonal } = new SVD(rows);
  const rank = diagonal.filter((value) => value > RANK_TOLERANCE * diagonal[0]).length;

  // The solutions of least norm, and then the null space.
  const weights = new Matrix(targets)
    .transpose()
    .mmul(u.subMatrix(0, targets.length - 1, 0, rank - 1))
    .divRowVector(diagonal.slice(0, rank))
    .mmul(v.subMatrix(0, size - 1, 0, rank - 1).transpose())
    .to2DArray();
  for (let k = rank; k < size; k++) weights.push(v.getColumn(k));
  return vectors.combined(new Matrix(weights));
}

function orthonormal(space: Polynomials, rule: Float64Array): Polynomials {
  const samples = tabulate(rule, space.count, space.evaluate.bind(space)).flatMap((values, q) =>
    [0, 1, 2].map((axis) =>
      Array.from(
        { length: space.count / 3 },
        (_, i) => Math.sqrt(rule[4 * q + 3]) * values[3 * i + axis],
      ),
    ),
  );
  const { rightSingularVectors, diagonal } = new SVD(samples, {
    computeLeftSingularVectors: false,
  });
  return space.combined(rightSingularVectors.divRowVector(diagonal).transpose());
}

/** At each Gauss point of a face: v·n of each vector, and what it is to be for each terminal. */
function traceRows(
  shape: number,
  face: number,
  vectors: Polynomials,
  terminals: Terminals,
): { normals: number[][]; densities: number[][] } {
  const { points, weights } = faceRule(shape, face, Math.max(...vectors.exponents.flat()) + 1);
  const [nx, ny, nz] = referenceNormal(shape, face);
  const own = terminals.onFace[face];
  const values = new Float64Array(vectors.count);
  const normals = points.map((point) => {
    vectors.evaluate(point, values);
    return Array.from(
      { length: vectors.count / 3 },
      (_, i) => nx * values[3 * i] + ny * values[3 * i + 1] + nz * values[3 * i + 2],
    );
  });
  const traces = new Matrix(
    points.map((point) => {
      terminals.trace(face, point, values);
      return own.map((i) => values[i]);
    }),
  );
  const mass = traces
    .transpose()
    .mulRowVector([...weights])
    .mmul(traces);
  const densities = traces
    .mmul(inverse(mass))
    .to2DArray()
    .map((row) => terminals.points.map((_, i) => row[i - own[0]] ?? 0));
  return { normals, densities };
}

/** The divergence of each vector, a row for each point of the rule. */
export function divergenceTable(vectors: Polynomials, rule: Float64Array): Matrix {
  return new Matrix(
    tabulate(rule, 3 * vectors.count, vectors.differentiate.bind(vectors)).map((slopes) =>
      Array.from(
        { length: vectors.count / 3 },
        (_, i) => slopes[9 * i] + slopes[9 * i + 4] + slopes[9 * i + 8],
      ),
    ),
  );
}

/** The part of each divergence that no pressure function sees, weighted for the L² norm. */
function excessDivergence(vectors: Polynomials, pressure: Polynomials, rule: Float64Array): Matrix {
  const roots = Array.from({ length: rule.length / 4 }, (_, q) => Math.sqrt(rule[4 * q + 3]));
  const divergence = divergenceTable(vectors, rule).mulColumnVector(roots);
  const tests = new Matrix(tabulate(rule, pressure.count, pressure.evaluate.bind(pressure)));
  const range = new SVD(tests.mulColumnVector(roots)).leftSingularVectors;
  return divergence.sub(range.mmul(range.transpose().mmul(divergence)));
}
