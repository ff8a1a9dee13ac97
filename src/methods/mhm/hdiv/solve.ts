import type { MethodContext, MethodResult, NamedField, Problem } from '../../../problem/types.ts';
import { darcyResult } from '../darcy/fields.ts';
import { darcySetup } from '../darcy/setup.ts';
import { solveDarcy } from '../darcy/solve.ts';
import { finestPieces } from '../engine/pieces.ts';
import { engineContext, remembered } from '../macro-cells.ts';
import { regularityMap } from './regularity.ts';
import { ADVICE, hdivSkeleton, hdivSpaces } from './spaces.ts';

/** MHM-H(div) on the skeleton that a method's options describe. */
export async function solveHdiv(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { options, memory } = context;
  const spaces = hdivSpaces(problem.mesh, options);
  const even = darcySetup(problem, spaces.element, options, memory).skeleton;
  const skeleton = spaces.fineBoundary
    ? remembered(memory, 'skeleton with a fine boundary', [even], () =>
        hdivSkeleton(
          even.partition,
          spaces,
          (face, index) => even.bases[index]?.pieces ?? finestPieces(face),
          Number(options.refinement),
        ),
      )
    : even;
  const local = options.route === 'basis' ? 'darcy-mixed' : 'darcy';
  const setup = { skeleton, element: spaces.element, local, advice: ADVICE };
  const run = await solveDarcy(problem, setup, engineContext(context));
  return withRegularity(problem, darcyResult(run, context.tolerance), memory);
}

/** In the plane, adds the map of the exponents that limit the rate of convergence. */
function withRegularity(
  { mesh, permeability }: Problem,
  result: MethodResult,
  memory: MethodContext['memory'],
): MethodResult {
  if (mesh.dimension !== 2) return result;
  const values = remembered(memory, 'regularity', [mesh, permeability], () =>
    regularityMap(mesh, permeability),
  );
  const field: NamedField = {
    id: 'regularity',
    label: 'Regularity',
    at: 'node',
    values: values.slice(),
  };
  const value = values.reduce((least, exponent) => Math.min(least, exponent));
  return {
    ...result,
    named: [...(result.named ?? []), field],
    diagnostics: [
      ...(result.diagnostics ?? []),
      { id: 'regularity', label: 'Least regularity exponent', value },
    ],
  };
}
