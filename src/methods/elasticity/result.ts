import { dot } from '../../linalg/vector.ts';
import type { CellFunction, PhysicsResult } from '../../problem/physics.ts';
import type { NodalSolution } from '../nodal/conforming.ts';
import { evaluateAt, largestValue } from '../nodal/fields.ts';
import { directResult } from '../nodal/result.ts';
import { type Body, internalForces, stressOf } from './form.ts';
import { addGivenTractions, addReactions } from './reactions.ts';

/** What holds a solution's regions besides their own stiffness. */
export interface Equilibrium {
  /** The forces on the nodes of each region, from its loads and from any multipliers. */
  readonly applied: readonly Float64Array[];
  /** The kinds of condition that are built into the spaces. */
  readonly essential: readonly string[];
}

export type ElasticResult = PhysicsResult & { readonly boundary: Float64Array };

export function elasticResult(
  body: Body,
  solution: NodalSolution,
  { applied, essential }: Equilibrium,
): ElasticResult {
  const { mesh, conditions } = body.problem;
  const boundary = new Float64Array(3 * mesh.boundaryFaces.length);
  let energy = 0;
  solution.patchwork.regions.forEach((region, k) => {
    const internal = internalForces(region, body.moduli, solution.values[k]);
    energy += dot(internal, solution.values[k]) / 2;
    const unbalanced = internal.map((force, i) => force - applied[k][i]);
    addGivenTractions(region, conditions, boundary);
    addReactions(region, conditions, essential, unbalanced, boundary);
  });
  return {
    ...directResult(solution),
    fields: elasticFields(body, solution),
    totals: { displacement: largestValue(solution), energy },
    boundary,
  };
}

function elasticFields(
  { problem, moduli }: Body,
  solution: NodalSolution,
): Record<string, CellFunction> {
  const { axes, dimension: d } = problem.mesh;
  const { degree } = solution.patchwork;
  const [value, gradient, stress] = [d, d * d, d * d].map((size) => new Float64Array(size));
  return {
    displacement: {
      degree,
      sample(cell, local, out) {
        evaluateAt(solution, cell, local, value);
        out.fill(0, 0, 3);
        for (let a = 0; a < d; a++) out[axes[a]] = value[a];
      },
    },
    stress: {
      degree,
      sample(cell, local, out) {
        evaluateAt(solution, cell, local, value, gradient);
        const across = stressOf(moduli.lambda[cell], moduli.mu[cell], d, gradient, stress);
        for (let k = 0; k < 9; k++) out[k] = k % 4 ? 0 : across;
        for (let a = 0; a < d; a++) {
          for (let b = 0; b < d; b++) out[3 * axes[a] + axes[b]] = stress[a * d + b];
        }
      },
    },
  };
}
