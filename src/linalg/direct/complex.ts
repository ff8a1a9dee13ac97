import { InputError } from '../../core/errors.ts';
import type { LinearOperator, SparseMatrix } from '../sparse.ts';
import { analyse, type Analysis } from './analysis.ts';
import { SingularMatrixError } from './errors.ts';
import type { Factor } from './factor.ts';
import { factorise, type FactorOptions } from './factorise.ts';

/** `values` are the real parts. */
export interface ComplexMatrix extends SparseMatrix {
  readonly imaginary: Float64Array;
}

export interface ComplexFactorOptions extends Omit<FactorOptions, 'kind'> {
  /** 'symmetric' is A = Aᵀ with no conjugate, as in Helmholtz problems. 'general' unless given. */
  readonly kind?: 'symmetric' | 'general';
}

/** A⁻¹ on vectors that hold the real and then the imaginary part of each entry in turn. */
export type ComplexFactor = LinearOperator & Pick<Factor, 'entries' | 'bytes' | 'solve'>;

/** The analysis that `factoriseComplex` takes. */
export function analyseComplex(matrix: ComplexMatrix): Analysis {
  return analyse(realForm(matrix));
}

export function factoriseComplex(
  matrix: ComplexMatrix,
  options: ComplexFactorOptions = {},
): ComplexFactor {
  const kind = options.kind === 'symmetric' ? 'indefinite' : 'general';
  const isReal = matrix.imaginary.length >= matrix.values.length && !matrix.imaginary.some(Boolean);
  if (isReal && !options.analysis) return partByPart(factorise(matrix, { ...options, kind }));
  let factor: Factor;
  try {
    factor = factorise(realForm(matrix), { ...options, kind });
  } catch (error) {
    throw error instanceof SingularMatrixError
      ? new SingularMatrixError(error.unknown >> 1)
      : error;
  }
  const { size, entries, bytes } = factor;
  return {
    size,
    entries,
    bytes,
    apply(b, out) {
      factor.apply(b, out);
      conjugate(out);
    },
    solve: (b) => conjugate(factor.solve(b)),
  };
}

/** A real matrix acts on each part alone, for an eighth of the work of its real form. */
function partByPart(factor: Factor): ComplexFactor {
  const part = new Float64Array(factor.size);
  function apply(b: Float64Array, out: Float64Array): void {
    for (let k = 0; k < 2; k++) {
      for (let i = 0; i < part.length; i++) part[i] = b[2 * i + k];
      if (part.some(Boolean)) factor.apply(part, part);
      for (let i = 0; i < part.length; i++) out[2 * i + k] = part[i];
    }
  }
  function solve(b: Float64Array): Float64Array {
    const x = new Float64Array(b.length);
    apply(b, x);
    return x;
  }
  return { size: 2 * factor.size, entries: factor.entries, bytes: factor.bytes, apply, solve };
}

function conjugate(x: Float64Array): Float64Array {
  for (let i = 1; i < x.length; i += 2) x[i] = -x[i];
  return x;
}

/**
 * Each entry a + ib becomes the block [a b; b -a], which acts on the conjugate of the unknown.
 * This keeps the singular values, and makes a complex symmetric matrix real symmetric.
 */
function realForm(matrix: ComplexMatrix): SparseMatrix {
  const { rowCount, rowStart: start, values: real, imaginary } = matrix;
  const count = start[rowCount];
  if (imaginary.length < count) {
    throw new InputError(
      `the matrix has ${count} entries but ${imaginary.length} imaginary parts.`,
    );
  }
  const rowStart = new Int32Array(2 * rowCount + 1);
  const columns = new Int32Array(4 * count);
  const values = new Float64Array(4 * count);
  for (let row = 0, slot = 0; row < 2 * rowCount; row++) {
    for (let k = start[row >> 1]; k < start[(row >> 1) + 1]; k++) {
      columns[slot] = 2 * matrix.columns[k];
      values[slot++] = row & 1 ? imaginary[k] : real[k];
      columns[slot] = 2 * matrix.columns[k] + 1;
      values[slot++] = row & 1 ? -real[k] : imaginary[k];
    }
    rowStart[row + 1] = slot;
  }
  return { rowCount: 2 * rowCount, columnCount: 2 * matrix.columnCount, rowStart, columns, values };
}
