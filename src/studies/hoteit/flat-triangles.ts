import { conditionNumber } from '../../linalg/condition.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { regularity, relativeError } from '../../methods/reliability/probe.ts';
import { type InverseRule, TriangleInverse } from '../../methods/reliability/triangle-inverse.ts';
import { atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { DIRECT, throughFlowScene } from './block.ts';
import { power, solveBy } from './runs.ts';

/** (0, 0), (1, 0), (1, ε), turned by the angle with cosine 0.8 and moved by `offset` along both axes. */
function needle(rule: InverseRule, epsilon: number, offset = 0): TriangleInverse {
  const triangle = new TriangleInverse(rule, 'double');
  const corners = [0, 0, 0.8, 0.6, 0.8 - 0.6 * epsilon, 0.6 + 0.8 * epsilon];
  triangle.corners.set(corners.map((x) => x + offset));
  triangle.compute();
  return triangle;
}

/** B⁻¹ for K = 1, by cofactors in whole numbers: exact until the last division. */
function exactInverse(corners: ArrayLike<number>): Float64Array {
  const x = Array.from(corners, (value) => BigInt(Math.round(value * 2 ** 80)));
  const [a, b] = [0, 1].map((axis) =>
    [0, 1, 2].map((i) => x[axis] + x[2 + axis] + x[4 + axis] - 3n * x[2 * ((i + 2) % 3) + axis]),
  );
  const product = (i: number, j: number): bigint => a[i % 3] * a[j % 3] + b[i % 3] * b[j % 3];
  const trace = product(0, 0) + product(1, 1) + product(2, 2);
  /** 216 × twice the area × B. */
  const n = (i: number, j: number): bigint => 12n * product(i, j) + trace;
  const cofactor = (i: number, j: number): bigint =>
    n(i + 1, j + 1) * n(i + 2, j + 2) - n(i + 1, j + 2) * n(i + 2, j + 1);
  const determinant = [0, 1, 2].reduce((sum, j) => sum + n(0, j) * cofactor(0, j), 0n);
  const twiceArea = (x[2] - x[0]) * (x[5] - x[1]) - (x[3] - x[1]) * (x[4] - x[0]);
  return new Float64Array(9).map(
    (_, k) => Number(216n * twiceArea * cofactor(Math.floor(k / 3), k % 3)) / Number(determinant),
  );
}

/** The reference is itself rounded to a double, so no smaller error can be told. */
function inverseError({ corners, inverse }: TriangleInverse): number {
  return Math.max(relativeError(inverse, exactInverse(corners)), Number.EPSILON / 2);
}

function dense(entries: ArrayLike<number>): LinearOperator {
  return {
    size: 3,
    apply: (x, out) =>
      out.set(
        [0, 3, 6].map((row) => x.reduce((sum, value, j) => sum + entries[row + j] * value, 0)),
      ),
  };
}

export function* needleRows(): Iterable<StudyRow> {
  for (const epsilon of [1e-3, 1e-4, 1e-5, 1e-6]) {
    const { mass, inverse } = needle('ldl', epsilon);
    const scaled = conditionNumber(dense(mass), dense(inverse)) * epsilon ** 2;
    yield within(`ε² cond B, ε = ${power(epsilon)}`, scaled, 1.33, 0.02, 'recomputed');
  }
  for (const [epsilon, expected] of [
    [1e-3, -10.5],
    [1e-6, -5],
    [1e-8, -1],
  ]) {
    const place = `ε = ${power(epsilon)}`;
    const error = (rule: InverseRule, offset = 0): number =>
      Math.log10(inverseError(needle(rule, epsilon, offset)));
    const rows = {
      LDLᵀ: near(`log₁₀ error of B⁻¹, LDLᵀ, ${place}`, error('ldl'), expected, 2, 'recomputed'),
      'closed form': atMost(
        `log₁₀ error of B⁻¹, closed form, ${place}`,
        error('closed-form'),
        -8,
        'recomputed',
      ),
      Cramer: shown(`log₁₀ error of B⁻¹, Cramer, ${place}`, error('cramer')),
    };
    for (const [series, row] of Object.entries(rows))
      yield plotted(row, 'inverse', series, epsilon);
  }
  for (const rule of ['ldl', 'cramer'] as const) {
    const error = inverseError(needle(rule, 1e-5, 100));
    yield shown(
      `Error of B⁻¹, ${rule}, ε = 1e-5, moved to (100, 100)`,
      error,
      rule === 'ldl' ? 3.3e-10 : 1.1e-4,
    );
  }
  for (const rule of ['closed-form', 'ldl', 'cramer'] as const) {
    yield near(`Regularity, ${rule}, ε = 1`, regularity(needle(rule, 1)), 1, 0.1, 'published');
    const flat = regularity(needle(rule, 1e-6));
    const name = `Regularity, ${rule}, ε = 1e-6`;
    if (rule === 'closed-form') yield near(name, flat, 1, 0.1, 'exact');
    else yield rule === 'ldl' ? shown(name, flat, 1) : atMost(name, flat, 0.5, 'published');
  }
}

/** Section 3.4, on the 800 triangles with one edge shrunk to the length ε. */
export async function* pinchedRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const share of [1e-1, 1e-5, 1e-8]) {
    const even = throughFlowScene(1);
    const mesh = { ...even.mesh, pinch: { at: [2.5, 12], share } };
    const scene = { ...even, mesh, time: { step: 1, end: 3 } };
    const place = `ε = ${power(share)}`;
    const mixed = await solveBy(scene, 'indefinite', context, DIRECT);
    const largest = maxAbs(mixed.solution.flux);
    const residual = mixed.summary.diagnostics.cellResidual / largest;
    yield atMost(`Cell residual over largest flux, mixed, ${place}`, residual, 1e-10, 'recomputed');
    for (const inverse of ['closed-form', 'ldl', 'cramer']) {
      const { summary, solution } = await solveBy(scene, 'textbook-hybrid', context, {
        options: { inverse },
      });
      const error = maxAbs(solution.flux.map((q, face) => q - mixed.solution.flux[face])) / largest;
      const name = `Flux error, hybrid by ${inverse}, ${place}`;
      yield shown(
        `Cell residual over largest flux, hybrid by ${inverse}, ${place}`,
        (summary.diagnostics.cellResidual ?? largest) / largest,
      );
      yield share === 1e-1 ? atMost(name, error, 1e-9, 'published') : shown(name, error);
    }
  }
}
