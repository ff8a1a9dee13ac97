import { inverse, Matrix } from 'ml-matrix';
import { faceRule } from '../../../elements/face-rule.ts';
import { referenceNormal } from '../../../elements/face-terminals.ts';
import { divergenceTable } from '../../../elements/hdiv-basis.ts';
import { type HdivElement, raviartThomas } from '../../../elements/hdiv.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import { productRule } from '../../../elements/tables.ts';
import type { CellMap } from '../../../mesh/mapping.ts';
import { TRIANGLE } from '../../../mesh/shapes.ts';

/** A small matrix, by rows. */
export type Rows = readonly Float64Array[];

/**
 * P_k and RT_m on the reference triangle. A vector field is known by its *samples*: two components
 * at each of `points`, of which the first have `weights` and the rest lie on the edges.
 */
export interface RecoveryTables {
  readonly element: HdivElement;
  readonly points: readonly (readonly number[])[];
  readonly weights: Float64Array;
  /** The samples of the gradient of each function of P_k, and of each function of RT_m. */
  readonly slopes: Rows;
  readonly velocities: Rows;
  /** At the weighted points: the divergence of RT_m, and the functions of P_m. */
  readonly divergences: Rows;
  readonly tests: Rows;
  /** The mean of each function of P_k. */
  readonly means: Float64Array;
  /** From samples to the degrees of freedom of RT_m on the edges. */
  readonly edgeMoments: Rows;
  /** The bubbles that keep a field's moments against P_(m-1)²: one part from samples, less one from edges. */
  readonly bubblesBySamples: Rows;
  readonly bubblesByEdges: Rows;
}

export function recoveryTables(k: number, m: number): RecoveryTables {
  const element = raviartThomas(m)(TRIANGLE);
  const { basis } = lagrange(k)(TRIANGLE);
  const rule = productRule(TRIANGLE, k);
  const weights = rule.filter((_, i) => i % 4 === 3);
  const inner = Array.from(weights, (_, q) => [rule[4 * q], rule[4 * q + 1], 0]);
  const edges = [0, 1, 2].map((edge) => faceRule(TRIANGLE, edge, k + 2));
  const points = [...inner, ...edges.flatMap((edge) => edge.points)];

  const at = (count: number, write: (out: Float64Array) => void): Float64Array => {
    const out = new Float64Array(count);
    write(out);
    return out;
  };
  const samplesOf = (
    count: number,
    write: (point: readonly number[], out: Float64Array) => void,
  ): Rows =>
    points.flatMap((point) => {
      const vectors = at(3 * count, (out) => write(point, out));
      return [0, 1].map((axis) => vectors.filter((_, i) => i % 3 === axis));
    });
  const valuesOf = (degree: number): Rows => {
    const own = lagrange(degree)(TRIANGLE).basis;
    return inner.map((point) => at(own.count, (out) => own.evaluate(point, out)));
  };
  const velocities = samplesOf(element.count, (point, out) =>
    element.velocity.evaluate(point, out),
  );

  const edgeMoments = element.points.map(() => new Float64Array(2 * points.length));
  edges.forEach((edge, face) => {
    const normal = referenceNormal(TRIANGLE, face);
    edge.points.forEach((point, q) => {
      const trace = at(edgeMoments.length, (out) => element.trace(face, point, out));
      const column = 2 * (inner.length + face * edge.points.length + q);
      for (const j of element.onFace[face]) {
        edgeMoments[j].set(
          [0, 1].map((axis) => edge.weights[q] * trace[j] * normal[axis]),
          column,
        );
      }
    });
  });
  const own = valuesOf(k);
  return {
    element,
    points,
    weights,
    slopes: samplesOf(basis.count, (point, out) => basis.differentiate(point, out)),
    velocities,
    divergences: rowsOf(divergenceTable(element.velocity, rule)),
    tests: valuesOf(m),
    means: own[0].map((_, i) =>
      own.reduce((sum, values, q) => sum + 2 * weights[q] * values[i], 0),
    ),
    edgeMoments,
    ...bubbleTables(m === 0 ? [] : valuesOf(m - 1), weights, velocities, edgeMoments.length),
  };
}

function bubbleTables(
  lower: Rows,
  weights: Float64Array,
  velocities: Rows,
  edgeCount: number,
): Pick<RecoveryTables, 'bubblesBySamples' | 'bubblesByEdges'> {
  if (lower.length === 0) return { bubblesBySamples: [], bubblesByEdges: [] };
  const moments = Matrix.zeros(2 * lower[0].length, velocities.length);
  lower.forEach((values, q) =>
    values.forEach((value, i) => {
      for (const axis of [0, 1]) moments.set(2 * i + axis, 2 * q + axis, weights[q] * value);
    }),
  );
  const ofBasis = moments.mmul(new Matrix(velocities.map((row) => [...row])));
  const last = ofBasis.rows - 1;
  const undo = inverse(ofBasis.subMatrix(0, last, edgeCount, ofBasis.columns - 1));
  return {
    bubblesBySamples: rowsOf(undo.mmul(moments)),
    bubblesByEdges: rowsOf(undo.mmul(ofBasis.subMatrix(0, last, 0, edgeCount - 1))),
  };
}

function rowsOf(matrix: Matrix): Rows {
  return matrix.to2DArray().map((row) => Float64Array.from(row));
}

/** A row times the numbers of x from `first` on. */
export function rowTimes(row: Float64Array, x: Float64Array, first = 0): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += row[i] * x[first + i];
  return sum;
}

/** Completes the member of RT_m whose edge values start at `first`, with the samples' inner moments. */
export function fillBubbles(
  tables: RecoveryTables,
  samples: Float64Array,
  out: Float64Array,
  first: number,
): void {
  const { bubblesBySamples, bubblesByEdges, edgeMoments } = tables;
  for (let i = 0; i < bubblesBySamples.length; i++) {
    out[first + edgeMoments.length + i] =
      rowTimes(bubblesBySamples[i], samples) - rowTimes(bubblesByEdges[i], out, first);
  }
}

/** Writes the sample of a velocity in the cell that `map` is at: the inverse of Piola's map. */
export function pullBack(
  { jacobian: j }: CellMap,
  [u, v]: readonly number[],
  velocity: ArrayLike<number>,
  out: Float64Array,
  at: number,
): void {
  out[at] = j[3 + v] * velocity[u] - j[3 + u] * velocity[v];
  out[at + 1] = j[u] * velocity[v] - j[v] * velocity[u];
}
