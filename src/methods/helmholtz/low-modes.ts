// The first cure for resonance: u = w + Σ c_j φ_j, with w orthogonal to the cell's low modes φ_j.
import type { ComplexMatrix } from '../../linalg/direct/complex.ts';
import { factorise } from '../../linalg/direct/factorise.ts';
import { diagonalOf, forEachEntry } from '../../linalg/sparse-algebra.ts';
import { multiply, multiplyTransposed, SparseBuilder } from '../../linalg/sparse.ts';
import { addScaled, dot, maxAbs, norm } from '../../linalg/vector.ts';
import type { LocalSystem } from '../mhm/engine/types.ts';
import type { MediumSpace } from '../nodal/space.ts';
import { assembleForm, type WaveTerms } from './form.ts';

/** Modes are taken up to this multiple of the frequency. */
const MARGIN = 1.5;
const ITERATIONS = 4;
/** A start that keeps less of its size, once the earlier ones are taken out, is dropped. */
const INDEPENDENCE = 1e-7;

interface Mode {
  readonly shape: Float64Array;
  /** M φ. */
  readonly weights: Float64Array;
}

type WaveSystem = LocalSystem & { readonly matrix: ComplexMatrix };

/**
 * Borders the matrix with the constraints on w, and gives each c_j a column of C. The split is
 * exact whatever the φ_j, so they need only be near the eigenmodes.
 */
export function withoutLowModes(
  space: MediumSpace,
  terms: WaveTerms,
  { matrix, coupling, load, traceLoad }: WaveSystem,
): WaveSystem {
  const modes = lowModes(space, terms);
  const [nodes, multipliers] = [space.size, coupling.columnCount];
  const [size, columns] = [nodes + modes.length, multipliers + modes.length];
  const bordered = new ComplexBuilder(size, size);
  const couplings = new ComplexBuilder(size, columns);
  let entry = 0;
  forEachEntry(matrix, (i, j, value) => bordered.add(i, j, value, matrix.imaginary[entry++]));
  forEachEntry(coupling, (i, j, value) => couplings.add(i, j, value));
  const direct = new Float64Array(2 * columns * columns);
  const given = new Float64Array(2 * columns);
  given.set(traceLoad ?? []);

  const typical = maxAbs(diagonalOf(matrix));
  const [real, imaginary, moments] = [nodes, nodes, multipliers].map((n) => new Float64Array(n));
  modes.forEach(({ shape, weights }, k) => {
    const column = multipliers + k;
    const scale = typical / norm(weights);
    multiply(matrix, shape, real);
    multiply({ ...matrix, values: matrix.imaginary }, shape, imaginary);
    for (let i = 0; i < nodes; i++) {
      bordered.add(i, nodes + k, scale * weights[i]);
      bordered.add(nodes + k, i, scale * weights[i]);
      couplings.add(i, column, real[i], imaginary[i]);
      given[2 * column] += shape[i] * load[2 * i];
      given[2 * column + 1] += shape[i] * load[2 * i + 1];
    }
    multiplyTransposed(coupling, shape, moments);
    moments.forEach((moment, j) => {
      direct[2 * (j * columns + column)] = direct[2 * (column * columns + j)] = moment;
    });
    modes.forEach((other, l) => {
      const at = 2 * (column * columns + multipliers + l);
      direct.set([dot(other.shape, real), dot(other.shape, imaginary)], at);
    });
  });

  const padded = new Float64Array(2 * size);
  padded.set(load);
  return {
    matrix: bordered.build(),
    kind: 'indefinite',
    coupling: couplings.build(),
    load: padded,
    direct,
    traceLoad: given,
    expand(unknowns, column) {
      const field = unknowns.slice(0, 2 * nodes);
      modes[column - multipliers]?.shape.forEach((value, i) => (field[2 * i] += value));
      return field;
    },
  };
}

/** Subspace iteration from the modes of the bounding box in the cell's slowest medium. */
function lowModes(space: MediumSpace, { omega, lightness, softness }: WaveTerms): Mode[] {
  const form = (stiff: number): ReturnType<typeof assembleForm> =>
    assembleForm(space, (_, out) => {
      out.fill(stiff * lightness[space.part]);
      out[0] = omega * omega * softness[space.part];
    });
  const [mass, shifted] = [form(0), factorise(form(1))];
  const slowness = Math.sqrt(maxAbs(softness) * maxAbs(lightness.map((own) => 1 / own)));
  const orthonormal = (shapes: Float64Array[]): Mode[] =>
    shapes.reduce<Mode[]>((modes, shape) => {
      const before = norm(shape);
      for (const mode of [...modes, ...modes]) {
        addScaled(shape, -dot(mode.weights, shape), mode.shape);
      }
      if (norm(shape) <= INDEPENDENCE * before) return modes;
      const weights = new Float64Array(shape.length);
      multiply(mass, shape, weights);
      const size = Math.sqrt(dot(shape, weights));
      const [unit, dual] = [shape, weights].map((vector) => vector.map((x) => x / size));
      return [...modes, { shape: unit, weights: dual }];
    }, []);
  let modes = orthonormal(boxModes(space, MARGIN * omega * slowness));
  for (let step = 0; step < ITERATIONS; step++) {
    modes = orthonormal(modes.map(({ weights }) => shifted.solve(weights)));
  }
  return modes;
}

/** The products of cosines up to a wavenumber, lowest first, and at most one for four nodes. */
function boxModes(space: MediumSpace, limit: number): Float64Array[] {
  const { axes, bounds } = space.mesh;
  const most = Math.ceil(space.size / 4);
  let waves: number[][] = [[]];
  for (const axis of axes) {
    const step = Math.PI / (bounds.max[axis] - bounds.min[axis]);
    const length = Math.min(Math.floor(limit / step) + 1, most);
    waves = waves
      .flatMap((wave) => Array.from({ length }, (_, n) => [...wave, n * step]))
      .filter((wave) => Math.hypot(...wave) <= limit)
      .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
      .slice(0, most);
  }
  const x = space.positions();
  return waves.map((wave) =>
    new Float64Array(space.size).map((_, node) =>
      axes.reduce((all, i, k) => all * Math.cos(wave[k] * (x[3 * node + i] - bounds.min[i])), 1),
    ),
  );
}

class ComplexBuilder {
  private readonly parts: readonly SparseBuilder[];

  constructor(rowCount: number, columnCount: number) {
    this.parts = [0, 1].map(() => new SparseBuilder(rowCount, columnCount));
  }

  add(row: number, column: number, real: number, imaginary = 0): void {
    this.parts[0].add(row, column, real);
    this.parts[1].add(row, column, imaginary);
  }

  build(): ComplexMatrix {
    return { ...this.parts[0].build(), imaginary: this.parts[1].build().values };
  }
}
