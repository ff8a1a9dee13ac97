import { type NetworkSystem, rightHandSide } from '../../../linalg/network-system.ts';
import { assembleHybrid, numberFaces } from '../../../methods/hybrid/system.ts';
import type { Problem } from '../../../problem/types.ts';
import { SceneSession } from '../../../scene/session.ts';
import type { Scene } from '../../../scene/types.ts';

export interface Workload {
  readonly matrix: NetworkSystem['matrix'];
  readonly load: Float64Array;
}

/** Flow across the unit square or cube, through a log-normal medium with σ = 2. */
export function logNormalScene(cell: 'triangle' | 'hexahedron', boxes: number): Scene {
  const axes = cell === 'triangle' ? [1, 1] : [1, 1, 1];
  return {
    version: 1,
    mesh: { grid: axes.map(() => boxes), size: axes, cell },
    permeability: { random: { seed: 1, variance: 4, length: 0.05 } },
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  };
}

export async function buildProblem(scene: Scene): Promise<Problem> {
  const session = new SceneSession();
  return (await session.build(scene)).problem;
}

export function hybridisedSystem(problem: Problem): Workload {
  const system = assembleHybrid(problem, numberFaces(problem));
  return { matrix: system.matrix, load: rightHandSide(system) };
}
