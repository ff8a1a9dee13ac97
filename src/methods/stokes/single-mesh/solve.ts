import type { Pacer } from '../../../core/pacer.ts';
import type { PhysicsProblem, PhysicsResult } from '../../../problem/physics.ts';
import type { MethodContext } from '../../../problem/types.ts';
import { StokesElement } from '../element.ts';
import { fluidOf, ruleOrder } from '../fluid.ts';
import { describeFlow } from '../result.ts';
import { onSimplices } from '../subdivision.ts';
import {
  addCell,
  continuousUnknowns,
  emptyEquations,
  type Scheme,
  type Unknowns,
} from '../unknowns.ts';
import { type SolvedFlow, solveEquations } from './system.ts';

const CELLS_PER_CHECKPOINT = 1024;

/** Taylor-Hood or stabilised equal-order elements on the whole of a scene. */
export async function solveSingleMesh(
  scene: PhysicsProblem,
  scheme: Scheme,
  context: MethodContext,
): Promise<PhysicsResult> {
  const subdivision = onSimplices(scene);
  const { problem } = subdivision;
  const unknowns = continuousUnknowns(problem.mesh, scheme);
  const solved = await singleMeshFlow(problem, unknowns, scheme.stabilisation, context.pacer);
  return describeFlow(subdivision, solved, context.tolerance);
}

/** The problem's cells are simplices. */
export async function singleMeshFlow(
  problem: PhysicsProblem,
  unknowns: Unknowns,
  stabilisation: number,
  pacer: Pacer,
): Promise<SolvedFlow> {
  const fluid = fluidOf(problem, ruleOrder(unknowns.pair.velocity.degree));
  const element = new StokesElement(problem.mesh, fluid, unknowns.pair, stabilisation);
  const equations = emptyEquations(unknowns);
  for (let cell = 0; cell < problem.mesh.cellCount; cell++) {
    if (cell % CELLS_PER_CHECKPOINT === 0) await pacer.checkpoint();
    element.compute(cell);
    addCell(equations, unknowns, element, cell);
  }
  return solveEquations(problem, unknowns, equations, 'indefinite', pacer);
}
