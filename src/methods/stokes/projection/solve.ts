import type { Pacer } from '../../../core/pacer.ts';
import { dot } from '../../../linalg/vector.ts';
import type { PhysicsProblem, PhysicsResult } from '../../../problem/physics.ts';
import type { MethodContext } from '../../../problem/types.ts';
import { type Flow, FlowReader } from '../flow.ts';
import { type Fluid, fluidOf } from '../fluid.ts';
import { cellConstants, describeFlow } from '../result.ts';
import { type SolvedFlow, solveEquations } from '../single-mesh/system.ts';
import { onSimplices, subdivide } from '../subdivision.ts';
import { edgeMeans, withLocalStokes, withRaviartThomas } from './corrections.ts';
import { carriedDye } from './dye.ts';
import { EdgeJump } from './edges.ts';
import {
  edgeFactor,
  ORDER,
  type Projection,
  projectionEquations,
  projectionUnknowns,
} from './equations.ts';
import { splitAtCentroids } from './split-cell.ts';

export interface ProjectedFlow extends SolvedFlow {
  readonly fluid: Fluid;
  readonly edge: EdgeJump;
}

/** The problem's cells are triangles. */
export async function projectedFlow(
  problem: PhysicsProblem,
  method: Projection,
  pacer: Pacer,
): Promise<ProjectedFlow> {
  const fluid = fluidOf(problem, ORDER);
  const unknowns = projectionUnknowns(problem, method);
  const equations = projectionEquations(problem, fluid, unknowns, method);
  const alpha = edgeFactor(method);
  const solved = await solveEquations(
    problem,
    unknowns,
    equations,
    alpha > 0 ? 'general' : 'indefinite',
    pacer,
  );
  return { ...solved, fluid, edge: new EdgeJump(problem.mesh, fluid, unknowns.pair, alpha) };
}

/** The norm of the paper's analysis: ν |u|₁² + ‖p - its cell means‖² / ν + the edges' term. */
export function meshNorm(flow: Flow, fluid: Fluid, edge: EdgeJump): number {
  const { mesh } = flow;
  const reader = new FlowReader(flow);
  const centre = [1 / 3, 1 / 3, 0];
  let [squared, mean, viscosity] = [0, 0, 0];
  const add = (weight: number): void => {
    squared +=
      weight *
      (viscosity * dot(reader.gradient, reader.gradient) +
        (reader.pressure - mean) ** 2 / viscosity);
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    reader.at(cell, centre);
    mean = reader.pressure;
    viscosity = fluid.viscosity[cell];
    reader.overCell(cell, 2, add);
  }
  for (let face = 0; face < mesh.faceCount; face++) {
    if (edge.moveTo(face))
      squared += edge.weight * edge.length * (edge.of(flow, 0) ** 2 + edge.of(flow, 1) ** 2);
  }
  return Math.sqrt(squared);
}

export async function solveProjection(
  scene: PhysicsProblem,
  { options, pacer, tolerance }: MethodContext,
): Promise<PhysicsResult> {
  const method = options as unknown as Projection;
  let subdivision = onSimplices(scene);
  const solved = await projectedFlow(subdivision.problem, method, pacer);
  const { fluid, edge } = solved;
  let { flow } = solved;
  const norm = meshNorm(flow, fluid, edge);
  const correction = method.pressure === 'continuous' ? 'none' : options.correction;
  if (correction === 'raviart-thomas') flow = withRaviartThomas(flow, edgeMeans(flow, edge));
  if (correction === 'conforming') {
    const split = splitAtCentroids(flow.mesh);
    flow = withLocalStokes(flow, edgeMeans(flow, edge), split);
    subdivision = subdivide(subdivision, split);
  }
  return describeFlow(subdivision, { ...solved, flow }, tolerance, {
    fields: { dye: cellConstants(carriedDye(flow, fluid.leastViscosity)) },
    diagnostics: [{ id: 'meshNorm', label: 'Mesh norm', value: norm }],
    notices:
      method.form === 'unstabilised'
        ? [
            'Without stabilisation these elements fail the inf-sup condition: do not trust the pressure.',
          ]
        : [],
  });
}
