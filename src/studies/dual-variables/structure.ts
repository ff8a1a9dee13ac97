// Tables 4.1 and 4.2, and the theorems on the two sparse bases.
import { extremeEigenvalues } from '../../linalg/condition.ts';
import { operatorOf, systemOfBlocks } from '../../linalg/constrained/blocks.ts';
import { cycleBasis } from '../../linalg/constrained/cycle-basis.ts';
import {
  definiteSpectrum,
  indefiniteSpectrum,
  singularValues,
} from '../../linalg/constrained/spectra.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { CycleWalker } from '../../linalg/graph/cycles.ts';
import { mapEntries, product } from '../../linalg/sparse-algebra.ts';
import { SparseBuilder, type SparseMatrix, transpose } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { reduceByContinuity } from '../../methods/dual-variable/continuity.ts';
import type { Unreduced } from '../../methods/dual-variable/unreduced.ts';
import { atLeast, atMost, between, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';

const LEAST_SINGULAR: Record<number, number> = {
  5: 0.181,
  10: 0.0927,
  15: 0.0622,
  20: 0.0467,
  30: 0.0312,
  40: 0.0234,
};

/** The paper's A is that of K = 1 divided by this. */
const PAPER_CONDUCTIVITY = 500;
/** Of the whole system at n = 5. */
const INDEFINITE_ENDS = { negative: [-2.63, -0.18], positive: [0.00166, 2.63] };

export function* sizeRows(n: number, system: Unreduced): Generator<StudyRow> {
  const { b, cellCount, neumannCount } = system;
  const inner = b.columnCount - cellCount - neumannCount;
  const counts: [string, number, number][] = [
    ['elements NE', cellCount, 2 * n ** 3],
    ['inner faces NIF', inner, 5 * n ** 3 - 4 * n ** 2],
    ['Neumann faces NNC', neumannCount, 4 * n ** 2],
    ['Dirichlet faces NDC', b.rowCount - 2 * inner - neumannCount, 4 * n ** 2],
    ['dimension of the null space of (B C)ᵀ', cycleBasis(b).size, 3 * n ** 3],
    ['dimension of the null space of Cᵀ', reduceByContinuity(system).z.columnCount, 5 * n ** 3],
  ];
  for (const [name, count, expected] of counts) {
    yield near(`n = ${n}: ${name}`, count, expected, 0, 'published');
  }
}

export async function* spectrumRows(
  n: number,
  system: Unreduced,
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  const [least, greatest] = await singularValues(system.b, pacer);
  const printed = LEAST_SINGULAR[n];
  const row = near(
    `n = ${n}: least singular value of (B C)`,
    least,
    printed,
    printed / 100,
    'published',
  );
  yield plotted(row, 'singular', '(B C)', n);
  yield between(`n = ${n}: greatest singular value of (B C)`, greatest, 2.63, 2.65, 'published');
  const [low, high] = await definiteSpectrum(system.a, pacer);
  yield near(`n = ${n}: least eigenvalue of hA`, low / n, 1 / 6, 1e-9, 'recomputed');
  yield near(`n = ${n}: greatest eigenvalue of hA`, high / n, 1, 1e-9, 'recomputed');
  const ofE = await singularValues(reduceByContinuity(system).b, pacer);
  yield plotted(shown(`n = ${n}: least singular value of E`, ofE[0]), 'singular', 'E', n);
  yield atMost(`n = ${n}: greatest singular value of E`, ofE[1], Math.sqrt(10), 'exact');
}

export async function* indefiniteRows(
  { a, b }: Unreduced,
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  const { matrix, operator } = systemOfBlocks({
    a: mapEntries(a, (value) => value / PAPER_CONDUCTIVITY),
    b,
  });
  const inverse = await factorisePaced(matrix, pacer, { kind: 'indefinite' });
  const spectrum = indefiniteSpectrum(operator, inverse);
  for (const part of ['negative', 'positive'] as const) {
    for (const [k, end] of ['least', 'greatest'].entries()) {
      const quantity = `n = 5: ${end} ${part} eigenvalue of the whole system, with K = 500`;
      yield shown(quantity, spectrum[part][k], INDEFINITE_ENDS[part][k]);
    }
  }
}

/** Theorems 2.2 and 2.3, on the basis written out. */
export async function* cycleRows(
  n: number,
  { b }: Unreduced,
  { pacer }: StudyContext,
): AsyncGenerator<StudyRow> {
  const columns = cycleColumns(b);
  const misfit = maxAbs(product(columns, b).values);
  yield near(`n = ${n}: largest entry of (B C)ᵀZ`, misfit, 0, 0, 'exact');
  await pacer.checkpoint();
  const [low, high] = extremeEigenvalues(operatorOf(product(columns, transpose(columns))), 300);
  yield atLeast(`n = ${n}: least singular value of Z`, Math.sqrt(low), 1, 'exact');
  yield shown(`n = ${n}: greatest singular value of Z, times h²`, Math.sqrt(high) / n ** 2);
}

/** Zᵀ. Row i of B is its first entry times that of the graph's incidence matrix. */
function cycleColumns(b: SparseMatrix): SparseMatrix {
  const { cycles } = cycleBasis(b);
  const walker = new CycleWalker(cycles);
  const builder = new SparseBuilder(cycles.size, b.rowCount);
  for (let k = 0; k < cycles.size; k++) {
    walker.length = 0;
    walker.walk(k);
    for (let step = 0; step < walker.length; step++) {
      const arc = walker.arcs[step];
      builder.add(k, arc, walker.signs[step] / b.values[b.rowStart[arc]]);
    }
  }
  return builder.build();
}
