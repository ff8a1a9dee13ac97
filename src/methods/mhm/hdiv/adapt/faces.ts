import type { MethodContext, MethodResult, Problem } from '../../../../problem/types.ts';
import { mixedInterior } from '../../../higher-order/interior.ts';
import { markLargest } from '../../adaptivity.ts';
import { darcyFields, darcyResult } from '../../darcy/fields.ts';
import { darcySetup } from '../../darcy/setup.ts';
import { solveDarcy } from '../../darcy/solve.ts';
import { outlineOf } from '../../engine/outline.ts';
import { evenPieces } from '../../engine/pieces.ts';
import type { MacroFace, Partition } from '../../engine/types.ts';
import { engineContext, remembered } from '../../macro-cells.ts';
import type { SourceWeight } from '../estimate/data-errors.ts';
import { errorEstimator } from '../estimate/estimator.ts';
import { mixedFields } from '../fields.ts';
import { ADVICE, hdivSkeleton, hdivSpaces, isDivisible } from '../spaces.ts';
import { adapt, estimateFields, estimateValues } from '../../stepping.ts';

/**
 * Trace adaptivity: each macro cell has a level, and a face has 2^level pieces along it for the
 * higher level of its two cells. Batistela, Algorithm 1.
 */
export function adaptFaces(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { options, memory } = context;
  const spaces = hdivSpaces(problem.mesh, options);
  const { element } = spaces;
  const { partition } = darcySetup(problem, element, options, memory).skeleton;
  const { macroOf, cells, faces } = partition;
  const tops = remembered(memory, 'top levels', [partition, spaces.fineBoundary], () => {
    const ofFace = faces.map((face) => (isDivisible(spaces, face) ? topLevel(partition, face) : 0));
    return cells.map((cell) => Math.max(...cell.faces.map((face) => ofFace[face])));
  });
  const layout = { problem, macroOf, macroCount: cells.length, ties: [] };

  return adapt(problem, context, {
    name: 'faces',
    first: new Uint8Array(cells.length),
    async solve(levels, kept) {
      const skeleton = hdivSkeleton(partition, spaces, (face) =>
        evenPieces(partition, face, 2 ** Math.max(levels[face.first], levels[face.second] ?? 0)),
      );
      const run = await solveDarcy(
        problem,
        { skeleton, element, advice: ADVICE },
        engineContext(context),
      );
      const estimator = remembered(kept, 'estimator', [], () =>
        errorEstimator(layout, element.degree, options.sourceTerm as SourceWeight),
      );
      const polynomials = mixedFields(run, element);
      const estimate = estimator(polynomials);
      const isOpen = (macro: number): boolean => levels[macro] < tops[macro];
      const marked = markLargest(estimate.darcy, Number(options.threshold), isOpen);
      const next = levels.slice();
      for (const macro of marked) next[macro]++;
      return {
        unknowns: run.solution.unknowns,
        estimate,
        next: marked.length > 0 ? next : 'the skeleton is as fine as the mesh',
        result() {
          const skeletonValues = estimateValues(outlineOf(skeleton), estimate);
          const { named = [], ...fields } = darcyFields(run, { skeletonValues });
          const indicators = Float64Array.from(macroOf, (macro) => estimate.indicators[macro]);
          return darcyResult(run, context.tolerance, {
            ...fields,
            interior: mixedInterior(problem.mesh, polynomials),
            named: [...estimateFields(indicators, estimate.potential), ...named],
          });
        },
      };
    },
  });
}

/** The first level at which each micro face is a piece. */
function topLevel(partition: Partition, face: MacroFace): number {
  let level = 0;
  while (evenPieces(partition, face, 2 ** level).count < face.microFaces.length) level++;
  return level;
}
