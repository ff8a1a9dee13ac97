// The paper's smooth problem: u = (1, 2, 3) s with s = Π sin 2π x_i, and λ = μ = 1.
import { dot } from '../../linalg/vector.ts';
import { type Body, bodyOf, stressOf } from '../../methods/elasticity/form.ts';
import {
  type ElasticSpaces,
  type MultiscaleDisplacement,
  multiscaleDisplacement,
} from '../../methods/elasticity/multiscale.ts';
import { elasticity } from '../../methods/elasticity/physics.ts';
import { imbalanceOf, nodalTractions } from '../../methods/elasticity/tractions.ts';
import { errorNorms, type ExactField } from '../../methods/nodal/fields.ts';
import type { NodalField } from '../../methods/nodal/patchwork.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type Formula, physicsProblem } from '../physics-problem.ts';
import type { StudyContext } from '../types.ts';

const K = 2 * Math.PI;
const UNIT_MODULI = { young: 2.5, poisson: 0.25 };
const [sines, cosines] = [new Float64Array(3), new Float64Array(3)];

function moveTo(x: Float64Array, d: number): void {
  for (let i = 0; i < d; i++) {
    sines[i] = Math.sin(K * x[i]);
    cosines[i] = Math.cos(K * x[i]);
  }
}

/** s at the point, differentiated along axes a and b, where -1 is none. */
function derivative(d: number, a = -1, b = -1): number {
  let value = 1;
  for (let i = 0; i < d; i++) {
    if (i === a && i === b) value *= -K * K * sines[i];
    else value *= i === a || i === b ? K * cosines[i] : sines[i];
  }
  return value;
}

const exactIn =
  (d: number): ExactField =>
  (x, value, gradient) => {
    moveTo(x, d);
    for (let a = 0; a < d; a++) {
      value[a] = (a + 1) * derivative(d);
      for (let b = 0; b < d; b++) gradient[a * d + b] = (a + 1) * derivative(d, b);
    }
  };

/** f = -Δu - 2 grad div u. */
const forceIn =
  (d: number): Formula =>
  (x, out) => {
    moveTo(x, d);
    for (let a = 0; a < d; a++) {
      out[a] = d * K * K * (a + 1) * derivative(d);
      for (let b = 0; b < d; b++) out[a] -= 2 * (b + 1) * derivative(d, a, b);
    }
  };

export function sineBody(mesh: Mesh): Body {
  const coefficients = { ...UNIT_MODULI, force: forceIn(mesh.dimension) };
  return bodyOf(
    physicsProblem(elasticity, mesh, { coefficients, condition: () => ['displacement'] }),
  );
}

export interface SineRun {
  readonly solution: MultiscaleDisplacement;
  readonly unknowns: number;
  readonly l2: number;
  /** The full norm, macro cell by macro cell. */
  readonly h1: number;
}

/** Runs the smooth problem, and keeps the worst balance of any macro cell in any run. */
export class SineRuns {
  imbalance = 0;
  readonly context: StudyContext;

  constructor(context: StudyContext) {
    this.context = context;
  }

  async run(mesh: Mesh, spaces: ElasticSpaces): Promise<SineRun> {
    const context = { pacer: this.context.pacer, workers: 0 };
    const solution = await multiscaleDisplacement(sineBody(mesh), spaces, context);
    this.imbalance = Math.max(this.imbalance, imbalanceOf(solution, nodalTractions(solution)));
    const { l2, h1 } = errorNorms(solution, exactIn(mesh.dimension)).error;
    return { solution, unknowns: solution.unknowns, l2, h1: Math.hypot(l2, h1) };
  }
}

/** The stress's error in H(div), cell by cell. On simplices the stress is its own interpolant. */
export function stressError({ patchwork, values }: NodalField): number {
  const d = patchwork.mesh.dimension;
  const [exact, force] = [exactIn(d), forceIn(d)];
  const [u, defect, gradient, stress] = [d, d, d * d, d * d].map((size) => new Float64Array(size));
  let sum = 0;
  patchwork.regions.forEach(({ space }, macro) =>
    space.mesh.cells.shapes.forEach((shape, cell) => {
      const nodal = space.family(shape).points.map((local) => {
        space.evaluate(values[macro], space.at(cell, local), u, gradient);
        stressOf(1, 1, d, gradient, stress);
        return stress.slice();
      });
      space.forCellPoints(
        cell,
        space.degree + 2,
        ({ position, weight, values: phi, gradients }) => {
          exact(position, u, gradient);
          stressOf(1, 1, d, gradient, stress);
          force(position, defect);
          for (let i = 0; i < nodal.length; i++) {
            const own = nodal[i];
            for (let a = 0, at = 0; a < d; a++) {
              for (let b = 0; b < d; b++, at++) {
                stress[at] -= phi[i] * own[at];
                defect[a] += gradients[i * d + b] * own[at];
              }
            }
          }
          sum += weight * (dot(stress, stress) + dot(defect, defect));
        },
      );
    }),
  );
  return Math.sqrt(sum);
}

/** The relative error, in H1, of a displacement that is linear. */
export async function linearError(mesh: Mesh, spaces: ElasticSpaces): Promise<number> {
  const d = mesh.dimension;
  const slopes = new Float64Array(d * d).map((_, k) => Math.cos(1 + k * k));
  const linear: Formula = (x, out) => {
    for (let a = 0; a < d; a++) out[a] = 1 + dot(slopes.subarray(a * d, (a + 1) * d), x);
  };
  const problem = physicsProblem(elasticity, mesh, {
    coefficients: UNIT_MODULI,
    condition: () => ['displacement', linear],
  });
  const solution = await multiscaleDisplacement(bodyOf(problem), spaces, { workers: 0 });
  const { error, exact } = errorNorms(solution, (x, value, gradient) => {
    linear(x, value);
    gradient.set(slopes);
  });
  return Math.hypot(error.l2, error.h1) / Math.hypot(exact.l2, exact.h1);
}
