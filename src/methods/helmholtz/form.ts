// a(u, v) = (D grad u / ρ, grad v) - ω² (d u / κ, v) - i ⟨β u, v⟩, with time as exp(-i ω t).
import type { ComplexMatrix } from '../../linalg/direct/complex.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import type { SpacePoint } from '../mhm/engine/space-point.ts';
import { slotOf } from '../nodal/essential.ts';
import type { MediumSpace } from '../nodal/space.ts';
import { type Layers, stretch } from './layers.ts';

/** The coefficients on one space, as plain data. */
export interface WaveTerms {
  readonly omega: number;
  /** 1/ρ and 1/κ in each part. */
  readonly lightness: Float64Array;
  readonly softness: Float64Array;
  /** Present if the space reaches into a perfectly matched layer. */
  readonly layers?: Layers;
  /** ε, added to ω² as its imaginary part. */
  readonly damping?: number;
  /** β at the Gauss points of the boundary faces that have one. */
  readonly admittances: readonly (Float64Array | undefined)[];
}

/** The space has one component. */
export function waveMatrix(space: MediumSpace, terms: WaveTerms): ComplexMatrix {
  const { omega, lightness, softness, layers, damping = 0, admittances } = terms;
  const d = space.mesh.dimension;
  /** d and then the diagonal of D, with real and imaginary parts. */
  const factors = new Float64Array(2 * d + 2).map((_, k) => 1 - (k % 2));
  const part = (k: 0 | 1): SparseMatrix =>
    assembleForm(space, ({ position }, out) => {
      if (layers) stretch(layers, position, factors);
      const loss = k ? damping * factors[0] : -damping * factors[1];
      out[0] = -softness[space.part] * (omega * omega * factors[k] + loss);
      for (let a = 1; a <= d; a++) out[a] = lightness[space.part] * factors[2 * a + k];
    });
  const real = part(0);
  const imaginary = layers || damping ? part(1).values : new Float64Array(real.values.length);
  space.forEachRim(
    (rim) => admittances[rim] !== undefined,
    ({ index: rim, cell, own, forEachPoint }) => {
      const nodes = space.nodesOf(cell);
      const slots = own.map((i) => own.map((j) => slotOf(real, nodes[i], nodes[j])));
      forEachPoint(({ index, weight, values }) => {
        const beta = weight * (admittances[rim]?.[index] ?? 0);
        own.forEach((i, m) =>
          own.forEach((j, n) => (imaginary[slots[m][n]] -= beta * (values[i] * values[j]))),
        );
      });
    },
  );
  return { ...real, imaginary };
}

/** `weigh` writes the weight of u v at a point, and then that of ∂u ∂v along each axis. */
export function assembleForm(
  space: MediumSpace,
  weigh: (point: SpacePoint, out: Float64Array) => void,
): SparseMatrix {
  const d = space.mesh.dimension;
  const w = new Float64Array(4);
  return space.assembleSymmetric(space.degree + d - 1, (point, matrix, size) => {
    const { values, gradients: g, weight } = point;
    weigh(point, w);
    for (let i = 0; i < size; i++) {
      const own = weight * w[0] * values[i];
      const x = weight * w[1] * g[i * d];
      const y = weight * w[2] * g[i * d + 1];
      const z = d > 2 ? weight * w[3] * g[i * d + 2] : 0;
      for (let j = 0, at = 0; j <= i; j++, at += d) {
        matrix[i * size + j] += own * values[j] + x * g[at] + y * g[at + 1] + z * g[at + d - 1];
      }
    }
  });
}
