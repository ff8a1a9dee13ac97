// Hooke's law σ = 2 μ ε + λ (div u) I. In two dimensions it is plane strain.
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { TETRAHEDRON, TRIANGLE } from '../../mesh/shapes.ts';
import type { CellData, PhysicsProblem } from '../../problem/physics.ts';
import type { Holding } from '../nodal/essential.ts';
import { addBoundaryLoad, addVolumeLoad } from '../nodal/loads.ts';
import type { Region } from '../nodal/patchwork.ts';
import { slopeProducts } from '../nodal/simplex-integrals.ts';
import type { MediumSpace } from '../nodal/space.ts';

/** Lamé's constants, in each of the scene's cells or in each part of a space. */
export interface Moduli {
  readonly lambda: Float64Array;
  readonly mu: Float64Array;
}

/** A scene's problem in the terms of the equations. */
export interface Body {
  readonly problem: PhysicsProblem;
  readonly moduli: Moduli;
  /** The force per volume, weight included. */
  readonly force: CellData;
  readonly holding: Holding;
}

export function bodyOf(problem: PhysicsProblem): Body {
  const { young, poisson, density, gravity, force } = problem.coefficients;
  const { axes } = problem.mesh;
  const mu = young.values.map((modulus, cell) => modulus / (2 + 2 * poisson.values[cell]));
  const lambda = poisson.values.map((nu, cell) => (2 * mu[cell] * nu) / (1 - 2 * nu));
  return {
    problem,
    moduli: { lambda, mu },
    force: {
      components: 3,
      values: force.values.map((f, k) => f + density.values[Math.floor(k / 3)] * gravity.values[k]),
      varies: force.varies || gravity.varies,
      at(cell, points) {
        const pull = gravity.at(cell, points);
        return force.at(cell, points).map((f, k) => f + density.values[cell] * pull[k]);
      },
    },
    holding: { fixed: 'displacement', unknowns: axes.length, taken: axes, of: 3 },
  };
}

export function moduliIn({ parents }: Region, { lambda, mu }: Moduli): Moduli {
  const gather = (values: Float64Array): Float64Array =>
    Float64Array.from(parents, (cell) => values[cell]);
  return { lambda: gather(lambda), mu: gather(mu) };
}

/** (σ(u), ε(v)). */
export function stiffness(space: MediumSpace, { lambda, mu }: Moduli): SparseMatrix {
  const d = space.components;
  const simplex = d === 2 ? TRIANGLE : TETRAHEDRON;
  if (space.level === 0 && space.mesh.cells.shapes.every((shape) => shape === simplex)) {
    return simplexStiffness(space, simplex, { lambda, mu });
  }
  return space.assembleSymmetric(
    space.degree + 1,
    ({ nodes, gradients: g, weight }, matrix, size) => {
      const [bulk, shear] = [weight * lambda[space.part], weight * mu[space.part]];
      for (let i = 0; i < d * nodes.length; i += d) {
        for (let j = 0; j <= i; j += d) {
          let along = 0;
          for (let a = 0; a < d; a++) along += g[i + a] * g[j + a];
          for (let a = 0; a < d; a++) {
            const row = (i + a) * size + j;
            const dilation = bulk * g[i + a];
            const turn = shear * g[j + a];
            for (let b = 0; b < d; b++) matrix[row + b] += dilation * g[j + b] + turn * g[i + b];
            matrix[row + a] += shear * along;
          }
        }
      }
    },
  );
}

/** The same where each cell is a simplex of one material, from integrals over the reference cell. */
function simplexStiffness(space: MediumSpace, shape: number, { lambda, mu }: Moduli): SparseMatrix {
  const { axes, cellVolumes, dimension: d } = space.mesh;
  const means = slopeProducts(shape, space.degree);
  /** The means of ∂_a φ_i ∂_b φ_j for one pair, at 3 a + b. */
  const pair = new Float64Array(9);
  return space.assembleSymmetric(1, ({ cell, inverseJacobian: inverse }, matrix, size) => {
    const [bulk, shear] = [cellVolumes[cell] * lambda[cell], cellVolumes[cell] * mu[cell]];
    for (let i = 0, at = 0; i < size; i += d) {
      for (let j = 0; j <= i; j += d, at += 9) {
        let along = 0;
        for (let a = 0; a < d; a++) {
          for (let b = 0; b < d; b++) {
            let sum = 0;
            for (let l = 0; l < d; l++) {
              const left = inverse[3 * l + axes[a]];
              for (let m = 0; m < d; m++)
                sum += left * means[at + 3 * l + m] * inverse[3 * m + axes[b]];
            }
            pair[3 * a + b] = sum;
          }
          along += pair[4 * a];
        }
        for (let a = 0; a < d; a++) {
          const row = (i + a) * size + j;
          for (let b = 0; b < d; b++)
            matrix[row + b] = bulk * pair[3 * a + b] + shear * pair[3 * b + a];
          matrix[row + a] += shear * along;
        }
      }
    }
  });
}

/** Writes σ, d numbers a row, from the gradient of u. Returns the stress across a plane model. */
export function stressOf(
  lambda: number,
  mu: number,
  d: number,
  gradient: Float64Array,
  out: Float64Array,
): number {
  let divergence = 0;
  for (let a = 0; a < d; a++) divergence += gradient[a * d + a];
  for (let a = 0; a < d; a++) {
    for (let b = 0; b < d; b++) out[a * d + b] = mu * (gradient[a * d + b] + gradient[b * d + a]);
    out[a * d + a] += lambda * divergence;
  }
  return lambda * divergence;
}

/** The stiffness matrix times u, without the matrix. */
export function internalForces(
  { space, parents }: Region,
  { lambda, mu }: Moduli,
  u: Float64Array,
): Float64Array {
  const d = space.components;
  const forces = new Float64Array(u.length);
  const [value, gradient, stress] = [d, d * d, d * d].map((size) => new Float64Array(size));
  space.forEachPoint(space.degree + 1, (point) => {
    const { nodes, gradients, weight } = point;
    space.evaluate(u, point, value, gradient);
    stressOf(lambda[parents[space.part]], mu[parents[space.part]], d, gradient, stress);
    for (let i = 0; i < nodes.length; i++) {
      for (let a = 0; a < d; a++) {
        for (let b = 0; b < d; b++) {
          forces[d * nodes[i] + a] += weight * stress[a * d + b] * gradients[i * d + b];
        }
      }
    }
  });
  return forces;
}

/** (f, v) and the given tractions. */
export function appliedForces(region: Region, { problem, force, holding }: Body): Float64Array {
  const load = new Float64Array(region.space.size);
  addVolumeLoad(region, force, holding, load);
  addBoundaryLoad(region, problem.conditions, 'traction', holding, load);
  return load;
}
