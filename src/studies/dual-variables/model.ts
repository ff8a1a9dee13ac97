// The paper gives neither its tensor, its boundary values nor its field data. These stand in.
import { seededRandom } from '../../core/random.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { assembleUnreduced, type Unreduced } from '../../methods/dual-variable/unreduced.ts';
import { prepareVariant, type VariantSetting } from '../../methods/dual-variable/variants.ts';
import type { Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';

/** From the bottom up. */
const LAYER_CONDUCTIVITIES = [1, 1e-3, 1e-1, 1e-6, 1e-2, 1e-4];
const MAX_ITERATIONS = 9999;

/** The pressure is given on the four sides. Nothing flows through the top and the bottom. */
function block(mesh: Mesh): Problem {
  const atEnd = (t: number): boolean => Math.abs(t - 0.5) > 0.5 - 1e-9;
  return planeProblem(mesh, { pressure: (x, y) => (atEnd(x) || atEnd(y) ? 0 : undefined) });
}

/** The unit cube with K = 1, in n³ boxes of two prisms each. */
export function modelSystem(n: number): Unreduced {
  const mesh = buildMesh(gridSource({ cell: 'prism', grid: [n, n, n], size: [1, 1, 1] }));
  return assembleUnreduced(block(mesh));
}

/** 15 × 15 × 6 boxes in layers that slope and thicken, with conductivities a million apart. */
export function fieldSystem(): Unreduced {
  const layers = LAYER_CONDUCTIVITIES.length;
  const source = gridSource({ cell: 'prism', grid: [15, 15, layers], size: [1, 1, 0.4] });
  const { coordinates: at } = source;
  for (let k = 0; k < at.length; k += 3)
    at[k + 2] = at[k + 2] * (1 + 0.2 * at[k + 1]) + 0.05 * at[k];
  const mesh = buildMesh(source);
  const values = mesh.cellVolumes.map(
    (_, cell) => LAYER_CONDUCTIVITIES[Math.floor((cell * layers) / mesh.cellCount)],
  );
  return assembleUnreduced({ ...block(mesh), permeability: { components: 1, values } });
}

/** Uniform random numbers in q₁, and with `everywhere` in the sources q₂ and the given fluxes too. */
export function randomLoad(system: Unreduced, everywhere = false): Float64Array {
  const { b, cellCount, neumannCount } = system;
  const random = seededRandom(1);
  const count = b.rowCount + (everywhere ? cellCount + neumannCount : 0);
  return new Float64Array(b.rowCount + b.columnCount).map((_, i) =>
    i < count ? random.uniform() : 0,
  );
}

export interface Run {
  /** One more than the limit if it did not converge. */
  readonly iterations: number;
  readonly entries: number;
  readonly solution: Float64Array;
}

/** Smoothed conjugate gradients from zero, to a relative residual of 10⁻⁸. */
export async function run(
  system: Unreduced,
  setting: VariantSetting,
  load = randomLoad(system),
): Promise<Run> {
  const { solve, basis } = await prepareVariant(system, setting);
  const limits = { tolerance: 1e-8, maxIterations: MAX_ITERATIONS, pacer: setting.pacer };
  const { status, iterations, solution } = await solve(load, limits);
  return {
    iterations: status === 'converged' ? iterations : MAX_ITERATIONS + 1,
    entries: basis?.entries ?? 0,
    solution,
  };
}
