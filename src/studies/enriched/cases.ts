import { type ExactSolution, l2Errors } from '../../analysis/errors.ts';
import { buildMesh } from '../../mesh/build.ts';
import { cellOutflow } from '../../mesh/faces.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type EnrichedAnswer, enrichedAnswer } from '../../methods/enriched/answer.ts';
import { conservativeFields, nodalFields } from '../../methods/enriched/fields.ts';
import { jumpNorm } from '../../methods/enriched/jumps.ts';
import type { Force } from '../../methods/enriched/local-problem.ts';
import { localSpace } from '../../methods/enriched/local-space.ts';
import { worstDefect } from '../../methods/enriched/norms.ts';
import type { EnrichedSettings } from '../../methods/enriched/system.ts';
import { standardForm } from '../../problem/standard-form.ts';
import type { Problem } from '../../problem/types.ts';
import { integrals, planeProblem, withSource } from '../plane-problem.ts';
import type { StudyContext } from '../types.ts';

/** On the unit square, with σ = 1 and walls all round. */
export interface Case extends ExactSolution {
  source(x: number, y: number): number;
  readonly force?: Force;
}

const TURN = 2 * Math.PI;

export const COSINE: Case = {
  pressure: (x, y) => Math.cos(TURN * x) * Math.cos(TURN * y),
  velocity: (x, y) => [
    TURN * Math.sin(TURN * x) * Math.cos(TURN * y),
    TURN * Math.cos(TURN * x) * Math.sin(TURN * y),
  ],
  source: (x, y) => 2 * TURN ** 2 * Math.cos(TURN * x) * Math.cos(TURN * y),
};

/** The curl of b(x) b(y), with b(s) = s² (1 - s)². */
function vortex(x: number, y: number): [number, number] {
  const bump = (s: number): number => (s * (1 - s)) ** 2;
  const slope = (s: number): number => 2 * s - 6 * s ** 2 + 4 * s ** 3;
  return [bump(x) * slope(y), -bump(y) * slope(x)];
}

export const VORTEX: Case = {
  pressure: (x) => x - x * x - 1 / 6,
  velocity: vortex,
  source: () => 0,
  force(x, y) {
    const [u, v] = vortex(x, y);
    return [u + 1 - 2 * x, v];
  },
};

export function square(n: number, diagonal: 'up' | 'crisscross' = 'crisscross'): Mesh {
  return buildMesh(gridSource({ grid: [n, n], size: [1, 1], cell: 'triangle', diagonal }));
}

export function caseProblem(mesh: Mesh, { source }: Case): Problem {
  return withSource(planeProblem(mesh, { pressure: () => undefined }), source);
}

/** The L2 error in the divergence of a field with these fluxes and a constant one in each cell. */
export function divergenceError(mesh: Mesh, flux: Float64Array, { source }: Case): number {
  const misfit = (x: number, y: number, cell: number): number =>
    (source(x, y) - cellOutflow(mesh, flux, cell) / mesh.cellVolumes[cell]) ** 2;
  return Math.sqrt(integrals(mesh, misfit).reduce((sum, part) => sum + part));
}

export interface Outcome {
  readonly problem: Problem;
  readonly answer: EnrichedAnswer;
  /** L2 errors of u₁, its divergence and p₀; the norm of the jumps; the error in equation 43's norm. */
  readonly velocity: number;
  readonly divergence: number;
  readonly pressure: number;
  readonly jumps: number;
  readonly combined: number;
  /** Of u₁ + u_D. */
  readonly correctedDivergence: number;
  readonly defect: number;
}

export async function runCase(
  mesh: Mesh,
  exact: Case,
  choices: Partial<EnrichedSettings>,
  { pacer }: StudyContext,
): Promise<Outcome> {
  const settings = {
    alpha: 0.1,
    symmetric: true,
    local: localSpace(1, 0),
    force: exact.force,
    ...choices,
  };
  const standard = standardForm(caseProblem(mesh, exact));
  const { problem } = standard;
  const answer = await enrichedAnswer(problem, settings, pacer);
  const fields = standard.restore(nodalFields(problem, answer));
  const corrected = conservativeFields(problem, answer);
  const { velocity, pressure } = l2Errors(mesh, fields, exact);
  const divergence = divergenceError(mesh, fields.flux, exact);
  const jumps = jumpNorm(mesh, fields.pressure);
  return {
    problem,
    answer,
    velocity,
    divergence,
    pressure,
    jumps,
    combined: Math.sqrt(
      velocity ** 2 + divergence ** 2 + settings.alpha * (pressure ** 2 + jumps ** 2),
    ),
    correctedDivergence: divergenceError(mesh, corrected.flux, exact),
    defect: worstDefect({ ...problem, links: [] }, corrected),
  };
}
