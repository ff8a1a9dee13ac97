// What must hold on any mesh, to rounding or exactly.
import { maxAbs } from '../../linalg/vector.ts';
import { cellOutflow } from '../../mesh/faces.ts';
import { assembleMixed } from '../../methods/dual-graph/mixed-system.ts';
import { sumDrops } from '../../methods/dual-graph/tree.ts';
import type { CycleBasis } from '../../methods/null-space/basis.ts';
import { massDefects } from '../../problem/balance.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atMost, near } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import {
  basisOn,
  DELAY,
  difference,
  energy,
  PAPER_PRECONDITIONERS,
  PAPER_TREES,
  PRECONDITIONER_NAMES,
  relativeDistance,
  startIteration,
  TREE_NAMES,
} from './comparison.ts';
import type { StandIn } from './stand-in.ts';

/** Iterates that are examined one by one, unless the solve ends sooner. */
const ITERATES = 300;
/** The estimate is compared while the relative energy error is above this. */
const WELL_ABOVE_ROUNDING = 1e-6;

export function* factorisationRows(small: StandIn): Iterable<StudyRow> {
  const system = assembleMixed(small.problem('random'));
  for (const tree of TREE_NAMES) {
    const basis = basisOn(system, tree);
    yield near(`${tree}: largest entry of AᵀZ`, largestDivergence(basis), 0, 0, 'exact');
    yield near(`${tree}: largest entry of YᵀA - I`, largestInverseError(basis), 0, 0, 'exact');
    yield near(
      `${tree}: rows of L1 not lower triangular with diagonal ±1`,
      faultyRows(basis),
      0,
      0,
      'exact',
    );
  }
}

function largestDivergence(basis: CycleBasis): number {
  const { mesh } = basis.system.problem;
  const loop = new Float64Array(mesh.faceCount);
  const unit = new Float64Array(basis.size);
  let largest = 0;
  for (let k = 0; k < basis.size; k++) {
    unit.fill(0)[k] = 1;
    basis.addLoops(unit, loop.fill(0));
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      largest = Math.max(largest, Math.abs(cellOutflow(mesh, loop, cell)));
    }
  }
  return largest;
}

function largestInverseError({ system, tree }: CycleBasis): number {
  const { cellCount, faceCount, cellStart, cellFaces, faceSign } = system.problem.mesh;
  const column = new Float64Array(faceCount);
  const image = new Float64Array(cellCount);
  let largest = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    column.fill(0);
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++)
      column[cellFaces[side]] = faceSign[side];
    sumDrops(tree, column, image);
    image[cell] -= 1;
    largest = Math.max(largest, maxAbs(image));
  }
  return largest;
}

/** Row k of L1 is the k-th cell's arc, and has a ±1 in the column of each cell of that edge. */
function faultyRows({ system, tree }: CycleBasis): number {
  const { faceStart, faceCells } = system.problem.mesh;
  const columnOf = new Int32Array(tree.order.length);
  tree.order.forEach((cell, k) => (columnOf[cell] = k));
  return tree.order.filter((cell, row) => {
    const edge = tree.parentArc[cell];
    const cells = faceCells.subarray(faceStart[edge], faceStart[edge + 1]);
    return Math.max(...cells.map((own) => columnOf[own])) !== row;
  }).length;
}

export async function* balanceRows(
  small: StandIn,
  { pacer }: StudyContext,
): AsyncIterable<StudyRow> {
  const sources = {
    'f = 0': undefined,
    'f ≠ 0': (x: number, y: number) => 10 * Math.sin(7 * x + 3 * y),
  };
  for (const [name, source] of Object.entries(sources)) {
    const problem = small.problem('isles', source);
    for (const tree of TREE_NAMES) {
      const iteration = await startIteration(
        basisOn(assembleMixed(problem), tree),
        'diag(M22)',
        pacer,
      );
      let worst = 0;
      while (iteration.steps < ITERATES && iteration.step()) {
        iteration.measure();
        const fields = iteration.fields();
        worst = Math.max(worst, maxAbs(massDefects(problem, fields)) / maxAbs(fields.flux));
      }
      yield atMost(
        `${tree}, ${name}: worst ‖Aᵀu - b‖∞ / ‖u‖∞ of any iterate`,
        iteration.steps > 0 ? worst : NaN,
        1e-12,
        'exact',
      );
    }
  }
}

export async function* agreementRows(
  small: StandIn,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  const problem = small.problem('isles');
  const direct = await solveForStudy(problem, { method: 'saddle-point' }, context);
  for (const tree of TREE_NAMES) {
    for (const name of PRECONDITIONER_NAMES) {
      const options = {
        tree: PAPER_TREES[tree],
        preconditioner: PAPER_PRECONDITIONERS[name],
        eta: 1e-10,
      };
      // The tolerance is out of the way, so that it is the rule that stops.
      const { flux, pressure } = await solveForStudy(
        problem,
        { method: 'null-space', options, tolerance: 1e-14 },
        context,
      );
      const error = Math.max(
        relativeDistance(flux, direct.flux),
        relativeDistance(pressure, direct.pressure),
      );
      yield atMost(
        `${tree}, ${name}, η = 1e-10: u and p against the direct solve`,
        error,
        1e-6,
        'exact',
      );
    }
  }

  const system = assembleMixed(problem);
  const iteration = await startIteration(basisOn(system, 'SPT'), 'diag(M22)', context.pacer);
  const squaredError = (): number => energy(system, difference(iteration.arcFlux, direct.flux));
  const errors = [squaredError()];
  const gaps: number[] = [];
  while (errors[iteration.steps] > WELL_ABOVE_ROUNDING ** 2 * errors[0] && iteration.step()) {
    iteration.measure();
    errors.push(squaredError());
    if (iteration.steps < DELAY) continue;
    const fall = errors[iteration.steps - DELAY] - errors[iteration.steps];
    gaps.push(Math.abs(iteration.squaredEstimate(DELAY) / fall - 1));
  }
  const worst = gaps.length > 0 ? Math.max(...gaps) : NaN;
  yield atMost(
    'ξ² against the true fall in squared energy error: worst relative gap',
    worst,
    1e-6,
    'exact',
  );
}
