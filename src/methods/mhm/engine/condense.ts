import { type ComplexMatrix, factoriseComplex } from '../../../linalg/direct/complex.ts';
import { multiply, type SparseMatrix, transpose } from '../../../linalg/sparse.ts';
import { addScaled, dot } from '../../../linalg/vector.ts';
import { factorLocal, pseudoInverse } from './local-solver.ts';
import { type Condensed, KERNEL_MODE, LOAD_RESPONSE, type LocalSystem } from './types.ts';
import { sideGrams } from './visibility.ts';

/** A matrix that may have imaginary parts. */
export type AnyMatrix = SparseMatrix & Partial<ComplexMatrix>;

/** out = A x, for vectors with `width` numbers an entry: 2 if they are complex. */
export function multiplyAny(
  matrix: AnyMatrix,
  width: number,
  x: Float64Array,
  out: Float64Array,
): void {
  if (width === 1) return multiply(matrix, x, out);
  const { rowCount, rowStart, columns, values, imaginary } = matrix;
  out.fill(0, 0, 2 * rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (; k < rowStart[i + 1]; k++) {
      const j = 2 * columns[k];
      const twist = imaginary ? imaginary[k] : 0;
      out[2 * i] += values[k] * x[j] - twist * x[j + 1];
      out[2 * i + 1] += values[k] * x[j + 1] + twist * x[j];
    }
  }
}

export interface CondenseOptions {
  /** `TraceTable.sideStart`, to let the engine test each face's multipliers. */
  readonly sideStart?: Int32Array;
  readonly keepFactors?: boolean;
}

/** Factors a local matrix once, and solves for the load and for every column of the coupling. */
export function condense(system: LocalSystem, options: CondenseOptions = {}): Condensed {
  const { matrix, coupling, direct, traceLoad, kind, expand = (unknowns) => unknowns } = system;
  const complex = 'imaginary' in matrix;
  const width = complex ? 2 : 1;
  const modes = system.kernel?.modes ?? [];
  if (complex && modes.length > 0) throw new Error('A complex local problem has no kernel.');
  const factors = complex ? undefined : factorLocal(system);
  const solve = factors ? pseudoInverse(factors) : complexInverse(matrix as ComplexMatrix, kind);
  const traces: AnyMatrix = {
    ...transpose(coupling),
    ...('imaginary' in coupling && {
      imaginary: transpose({ ...coupling, values: coupling.imaginary }).values,
    }),
  };

  const count = coupling.columnCount;
  const size = count + modes.length;
  const block = new Float64Array(width * size * size);
  const load = new Float64Array(width * size);
  const moments = new Float64Array(width * count);
  const x = system.load.slice();
  solve(x);
  multiplyAny(traces, width, x, moments);
  moments.forEach((moment, i) => (load[i] = (traceLoad?.[i] ?? 0) - moment));
  const particular = expand(x, LOAD_RESPONSE).slice();
  const responses = new Float64Array(size * particular.length);

  for (let j = 0; j < count; j++) {
    x.fill(0);
    for (let k = traces.rowStart[j]; k < traces.rowStart[j + 1]; k++) {
      x[width * traces.columns[k]] = -traces.values[k];
      if (traces.imaginary) x[2 * traces.columns[k] + 1] = -traces.imaginary[k];
    }
    if (traces.rowStart[j] < traces.rowStart[j + 1]) solve(x);
    multiplyAny(traces, width, x, moments);
    for (let i = 0; i < count; i++) {
      for (let part = 0; part < width; part++) {
        const own = direct ? direct[width * (i * count + j) + part] : 0;
        block[width * (i * size + j) + part] = own + moments[width * i + part];
      }
    }
    responses.set(expand(x, j), j * particular.length);
  }
  modes.forEach((mode, k) => {
    const j = count + k;
    multiply(traces, mode, moments);
    moments.forEach((moment, i) => (block[i * size + j] = block[j * size + i] = moment));
    load[j] = dot(mode, system.load);
    responses.set(expand(mode, KERNEL_MODE), j * particular.length);
  });

  const symmetric = kind !== 'general';
  if (symmetric) symmetrise(block, size, width);
  const { sideStart, keepFactors } = options;
  return {
    size,
    kernelCount: modes.length,
    complex,
    symmetric,
    block,
    load,
    responses,
    particular,
    visibility:
      sideStart && !system.strong ? sideGrams(system.tested ?? coupling, sideStart) : undefined,
    factors: keepFactors ? factors : undefined,
    extra: system.extra,
  };
}

function complexInverse(matrix: ComplexMatrix, kind: string): (x: Float64Array) => void {
  const factor = factoriseComplex(matrix, { kind: kind === 'general' ? 'general' : 'symmetric' });
  return (x) => factor.apply(x, x);
}

/** Removes what rounding left of asymmetry. */
function symmetrise(block: Float64Array, size: number, width: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      for (let part = 0; part < width; part++) {
        const lower = width * (i * size + j) + part;
        const upper = width * (j * size + i) + part;
        block[lower] = block[upper] = (block[lower] + block[upper]) / 2;
      }
    }
  }
}

/** Σ coefficient × response over as many coefficients as are given, plus the load's if `loaded`. */
export function combine(local: Condensed, coefficients: Float64Array, loaded = true): Float64Array {
  const { particular, responses, complex } = local;
  const { length } = particular;
  const field = loaded ? particular.slice() : new Float64Array(length);
  coefficients.forEach((coefficient, at) => {
    if (coefficient === 0) return;
    const j = complex ? at >> 1 : at;
    const response = responses.subarray(j * length, (j + 1) * length);
    if (!complex || at % 2 === 0) return addScaled(field, coefficient, response);
    for (let i = 0; i < length; i += 2) {
      field[i] -= coefficient * response[i + 1];
      field[i + 1] += coefficient * response[i];
    }
  });
  return field;
}
