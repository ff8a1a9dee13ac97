import { regularityMap } from '../../../analysis/regularity.ts';
import type { MethodContext, MethodResult, NamedField, Problem } from '../../../problem/types.ts';
import { darcyData, type DarcyData } from '../darcy/data.ts';
import { darcyResult } from '../darcy/fields.ts';
import { darcySetup } from '../darcy/setup.ts';
import type { DarcyRun } from '../darcy/solve.ts';
import { finestPieces } from '../engine/pieces.ts';
import { solveMultiscale } from '../engine/solve.ts';
import type { MultiscaleContext, MultiscaleProblem } from '../engine/types.ts';
import { engineContext, remembered } from '../macro-cells.ts';
import { ADVICE, hdivSkeleton, hdivSpaces, type MixedSpec } from './spaces.ts';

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
  const setup = { skeleton, element: spaces.element, local };
  const run = await runHdiv(problem, setup, engineContext(context));
  return withRegularity(problem, darcyResult(run, context.tolerance), memory);
}

interface HdivSetup extends Pick<MultiscaleProblem, 'skeleton' | 'constraintCount' | 'terms'> {
  readonly element: MixedSpec;
  readonly local?: string;
}

export async function runHdiv(
  problem: Problem,
  { element, local = 'darcy', ...setup }: HdivSetup,
  context?: MultiscaleContext,
): Promise<DarcyRun> {
  const cut = darcyData(problem, element);
  const data: DarcyData[] = [];
  const solution = await solveMultiscale(
    { ...setup, local, advice: ADVICE, data: (macro, geometry) => (data[macro] = cut(geometry)) },
    context,
  );
  return { problem, element, data, solution };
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
