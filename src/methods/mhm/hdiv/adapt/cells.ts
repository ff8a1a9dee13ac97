import { formatCount } from '../../../../core/format.ts';
import { allIndices } from '../../../../mesh/subset.ts';
import type { MethodContext, MethodResult, Problem } from '../../../../problem/types.ts';
import { mixedInterior } from '../../../higher-order/interior.ts';
import { outerFields } from '../../../nested/fields.ts';
import { nestedProblem } from '../../../nested/problem.ts';
import { markLargest } from '../../adaptivity.ts';
import { darcyFields, darcyResult } from '../../darcy/fields.ts';
import { solveDarcy } from '../../darcy/solve.ts';
import { engineContext } from '../../macro-cells.ts';
import type { SourceWeight } from '../estimate/data-errors.ts';
import { errorEstimator } from '../estimate/estimator.ts';
import { mixedFields } from '../fields.ts';
import { MAX_ELEMENTS } from '../methods.ts';
import { hdivSpaces } from '../spaces.ts';
import { CellTree } from './cell-tree.ts';
import { leafNest } from './leaf-nest.ts';
import { evenDraw, leafWells } from './leaf-wells.ts';
import { adapt, estimateFields, estimateValues } from '../../stepping.ts';
import { tiedSkeleton } from './tied-skeleton.ts';

/** Beyond this, the nodes of a cell share most of their digits. */
const MAX_DEPTH = 24;

/** For each step so far, the leaves that it cut. */
type Cuts = readonly (readonly number[])[];

/**
 * Cell adaptivity: each macro cell is one element, and those with large indicators are cut in four.
 * Batistela, Algorithm 2.
 */
export function adaptCells(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { options } = context;
  const { element } = hdivSpaces(problem.mesh, options);
  return adapt<Cuts>(problem, context, {
    name: 'cells',
    first: [],
    async solve(cuts) {
      const tree = new CellTree(problem.mesh);
      for (const marked of cuts) {
        const before = tree.leaves();
        for (const leaf of marked) tree.split(before[leaf]);
      }
      const foliage = tree.foliage();
      const { leaves, ties } = foliage;
      const nest = leafNest(problem.mesh, tree.roots, foliage);
      const wells = leafWells(problem, foliage);
      const fine = nestedProblem(problem, nest, wells.flat());
      const skeleton = tiedSkeleton(fine, ties, element.traceDegree);
      const wellOf = wells.flatMap((links, well) => links.map(() => well));
      const setup = { skeleton, element, ...evenDraw(wells, skeleton) };
      const run = await solveDarcy(fine, setup, engineContext(context));
      const fields = mixedFields(run, element);
      const macroCount = leaves.length;
      const estimate = errorEstimator(
        { problem: fine, macroOf: allIndices(macroCount), macroCount, ties, wellOf },
        element.degree,
        options.sourceTerm as SourceWeight,
      )(fields);

      const isOpen = (leaf: number): boolean => leaves[leaf].depth < MAX_DEPTH;
      const marked = markLargest(estimate.darcy, Number(options.threshold), isOpen);
      let next: Cuts | string = [...cuts, marked];
      if (marked.length === 0) next = 'no cell is left to cut';
      if (macroCount + 3 * marked.length > MAX_ELEMENTS) {
        next = `another would make more than ${formatCount(MAX_ELEMENTS)} elements`;
      }

      function result(): MethodResult {
        const { cellCount, nodeCount } = problem.mesh;
        const [indicators, depths] = [new Float64Array(cellCount), new Float64Array(cellCount)];
        const macroOf = new Int32Array(cellCount);
        leaves.forEach(({ root, depth }, leaf) => {
          indicators[root] = Math.hypot(indicators[root], estimate.indicators[leaf]);
          depths[root] = Math.max(depths[root], depth);
          macroOf[root] = leaf;
        });
        const { pressure, flux, linkOutflow } = fields;
        const drawn = darcyFields(run).skeleton;
        return {
          ...darcyResult(run, context.tolerance, { pressure, flux, linkOutflow }),
          ...outerFields(
            problem,
            nest,
            { ...fields, interior: mixedInterior(fine.mesh, fields) },
            wellOf,
          ),
          named: [
            ...estimateFields(indicators, estimate.potential.slice(0, nodeCount)),
            { id: 'depth', label: 'Times cut', at: 'cell', values: depths },
          ],
          skeleton: drawn && {
            ...drawn,
            outline: { ...drawn.outline, macroOf },
            values: estimateValues(drawn.outline, estimate),
          },
        };
      }
      return { unknowns: run.solution.unknowns, estimate, next, result };
    },
  });
}
