import { SingularMatrixError } from '../../../linalg/direct/errors.ts';
import { gather } from '../../../linalg/vector.ts';
import { combine } from './condense.ts';
import { assembleGlobal, type GlobalSystem, solveGlobal } from './global-system.ts';
import { solveLocals } from './local-stage.ts';
import { faceOfMultiplier } from './skeleton.ts';
import type {
  Condensed,
  MultiscaleContext,
  MultiscaleProblem,
  MultiscaleSolution,
  Skeleton,
} from './types.ts';
import { checkVisible, describeMacroFace, inadmissible } from './visibility.ts';

/** Solves the local problems, and then the global one. Fields are put together when asked for. */
export async function solveMultiscale<Data>(
  problem: MultiscaleProblem<Data>,
  context: MultiscaleContext = {},
): Promise<MultiscaleSolution> {
  const { skeleton, advice } = problem;
  const started = performance.now();
  const { locals, solved, workers } = await solveLocals(problem, context);
  const condensed = performance.now();
  checkVisible(skeleton, locals, advice);
  const system = globalSystemOf(problem, locals);
  const { places } = system;
  const { values, residual } = await solveGlobal(system, context.pacer).catch((error: unknown) => {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw inadmissible(singularPlace(skeleton, error.unknown), advice);
  });

  const width = system.matrix.imaginary ? 2 : 1;
  function coefficients(macro: number): Float64Array {
    return gather(values, width, places[macro]);
  }
  return {
    skeleton,
    locals,
    values,
    unknowns: system.matrix.rowCount - prescribedValues(skeleton).size,
    residual,
    solved,
    workers,
    seconds: { local: (condensed - started) / 1e3, global: (performance.now() - condensed) / 1e3 },
    unknownsOf: (macro) => places[macro],
    coefficients,
    field: (macro) => combine(locals[macro], coefficients(macro)),
    basisFunction: (unknown) =>
      locals.flatMap(({ responses, particular: { length } }, macro) => {
        const j = places[macro].indexOf(unknown);
        return j < 0 ? [] : [{ macro, field: responses.slice(j * length, (j + 1) * length) }];
      }),
  };
}

/** The global system of a problem whose local ones have been condensed. */
export function globalSystemOf(
  problem: Omit<MultiscaleProblem, 'local' | 'data'>,
  locals: readonly Condensed[],
): GlobalSystem {
  const { skeleton } = problem;
  return assembleGlobal({
    ...problem,
    locals,
    multiplierCount: skeleton.count,
    multipliersOf: (macro) => skeleton.local(macro).multipliers,
    prescribed: prescribedValues(skeleton),
  });
}

function prescribedValues({ bases, faceStart }: Skeleton): Map<number, number> {
  const values = new Map<number, number>();
  bases.forEach((basis, face) =>
    basis?.prescribed?.forEach((value, i) => values.set(faceStart[face] + i, value)),
  );
  return values;
}

function singularPlace(skeleton: Skeleton, unknown: number): string {
  if (unknown >= skeleton.count) return 'the global system leaves a macro cell undetermined';
  const face = describeMacroFace(skeleton.partition, faceOfMultiplier(skeleton, unknown));
  return `a pattern of multipliers, largest on ${face}, moves nothing, so the global system is singular`;
}
