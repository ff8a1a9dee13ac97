import type { PhysicsProblem, PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';
import { solutionSkeleton } from '../mhm/engine/outline.ts';
import { engineContext } from '../mhm/macro-cells.ts';
import { multiscaleDiagnostics, spacesOf } from '../nodal/multiscale.ts';
import { bodyOf } from './form.ts';
import { multiscaleDisplacement } from './multiscale.ts';
import { elasticResult } from './result.ts';
import { freeBodyOf, imbalanceOf, nodalTractions, tractionsOf } from './tractions.ts';

export async function solveElasticMultiscale(
  problem: PhysicsProblem,
  context: MethodContext,
): Promise<PhysicsResult> {
  const { options } = context;
  const { mesh } = problem;
  const body = bodyOf(problem);
  const clampLocally = options.clamp === 'local';
  const spaces = { ...spacesOf(options), minimal: options.tractions === 'rigid', clampLocally };
  const solution = await multiscaleDisplacement(body, spaces, engineContext(context));
  const { multiscale, patchwork, loads, notices } = solution;
  const pushes = nodalTractions(solution);
  const result = elasticResult(body, solution, {
    applied: loads.map((load, macro) => load.map((force, i) => force + pushes[macro][i])),
    essential: clampLocally ? ['displacement'] : [],
  });
  const { arrows, sizes, forces } = tractionsOf(multiscale);
  const imbalance = imbalanceOf(solution, pushes);
  return {
    ...result,
    boundary: result.boundary.map(
      (force, at) => force + forces[3 * mesh.boundaryFaces[Math.floor(at / 3)] + (at % 3)],
    ),
    faceVectors: arrows,
    freeBody(cell) {
      const macro = patchwork.regionOf(cell);
      return freeBodyOf(solution, macro, pushes[macro]);
    },
    skeleton: solutionSkeleton(
      multiscale,
      (macro, field) => patchwork.regions[macro].space.atCorners(field),
      [{ id: 'traction', label: 'Traction', at: 'piece', values: sizes }],
    ),
    diagnostics: [
      ...multiscaleDiagnostics(solution),
      { id: 'imbalance', label: 'Worst net force or moment, relative', value: imbalance },
    ],
    notices,
  };
}
