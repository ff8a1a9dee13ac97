import { type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { networkDiagonal } from '../../linalg/network.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { firstCell } from '../../mesh/faces.ts';
import { describeSheets } from '../../mesh/sheets/layout.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { recoverFields } from '../hybrid/recovery.ts';
import { assembleHybrid, type FaceNumbering, numberFaces } from '../hybrid/system.ts';
import { LinkList } from '../network/assembly.ts';
import { describeFace } from '../network/places.ts';
import { type NetworkOutcome, NetworkSolver, NO_ITERATIONS } from '../network/solve.ts';
import { withLinks } from '../transient/network-steps.ts';
import { mortarChecks } from './checks.ts';
import { type Levels, sheetLevels } from './floating.ts';
import { prolong, prolongation, reduceNetwork } from './reduction.ts';
import {
  averagedTies,
  labelMortars,
  type Mortar,
  pairwiseTies,
  repairedTies,
  type Ties,
} from './ties.ts';

const MEMORY_KEY = 'mortar';
const RULES = { repaired: repairedTies, averaged: averagedTies, pairwise: pairwiseTies };
/** No defect is drained afterwards, and a cell's sums the residuals of its edges. */
const MARGIN = 1 / 4;

/** What depends on the mesh and the kinds of boundary alone. */
interface Coupling {
  readonly numbering: FaceNumbering;
  readonly mortars: readonly Mortar[];
  readonly ties: Ties;
  readonly p: SparseMatrix;
}

/** PᵀS₀P: the hybridised fractures S₀, with the heads on their intersections tied by P. */
export async function solveMortar(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { mesh } = problem;
  const coupling = couple(problem, context);
  const { numbering, ties, p } = coupling;
  await context.pacer.checkpoint();
  const uncoupled = assembleHybrid(problem, numbering);
  await context.pacer.checkpoint();
  const averaged = context.options.rule === 'averaged' && mesh.seams;
  const levels: Levels = averaged ? sheetLevels(problem, ties) : { adrift: [], loose: [] };
  const fieldsOf = (heads: SplitVector): FlowFields => {
    const { pressure, arcFlux } = recoverFields(problem, numbering, heads);
    return { pressure, ...splitArcs(problem, arcFlux) };
  };

  let heads = new SplitVector(numbering.size);
  let outcome: NetworkOutcome;
  if (levels.still) {
    // Iterating would measure rounding against a flow of zero.
    for (const [face, row] of numbering.faceUnknowns.entries()) {
      if (row >= 0) heads.high[row] = levels.still[firstCell(mesh, face)];
    }
    outcome = { ...NO_ITERATIONS, unknowns: p.columnCount };
  } else {
    const system = reduceNetwork(pinned(uncoupled, mesh, numbering, levels.loose), p);
    const x = new SplitVector(p.columnCount);
    const placeOf = (unknown: number): string => {
      const entry = p.columns.indexOf(unknown);
      const row = p.rowStart.findLastIndex((start) => start <= entry);
      return describeFace(mesh, numbering.faceUnknowns.indexOf(row));
    };
    outcome = await NetworkSolver.use(
      { matrix: system.matrix, numbering: coupling, placeOf },
      { ...context, tolerance: MARGIN * context.tolerance },
      async (solver) => {
        await solver.solve(system, x, (iterate) => fieldsOf(prolong(p, iterate)));
        return solver.outcome;
      },
    );
    heads = prolong(p, x);
  }

  const fields = fieldsOf(heads);
  if (levels.still) for (const flows of [fields.flux, fields.linkOutflow]) flows.fill(0);
  return {
    ...outcome,
    ...fields,
    diagnostics: mortarChecks(problem, fields, { ...coupling, uncoupled, heads }),
    notices: [...outcome.notices, ...describeLevels(mesh, levels)],
  };
}

function couple(problem: Problem, { options, memory }: MethodContext): Coupling {
  const numbering = numberFaces(problem);
  const last = memory?.get(MEMORY_KEY) as Coupling | undefined;
  if (last?.numbering === numbering) return last;
  const mortars = labelMortars(problem.mesh, options.master === 'finer');
  const ties = RULES[options.rule as keyof typeof RULES](problem.mesh, mortars);
  const coupling = { numbering, mortars, ties, p: prolongation(numbering, ties) };
  memory?.set(MEMORY_KEY, coupling);
  return coupling;
}

/** Links one edge of each loose sheet to zero. Unless it has a source, nothing flows there. */
function pinned(
  system: NetworkSystem,
  mesh: Mesh,
  numbering: FaceNumbering,
  loose: readonly number[],
): NetworkSystem {
  if (loose.length === 0) return system;
  const diagonal = networkDiagonal(system.matrix);
  const pins = new LinkList();
  for (const sheet of loose) {
    const row =
      numbering.faceUnknowns[mesh.cellFaces[mesh.cellStart[mesh.regions[sheet].members[0]]]];
    pins.add(row, diagonal[row], 0);
  }
  return withLinks(system, pins.build(numbering.size).links);
}

function describeLevels({ regions }: Mesh, { adrift, still }: Levels): string[] {
  const notices: string[] = [];
  if (still && maxAbs(still) > 0)
    notices.push('Under the averaging rule no water crosses the intersections.');
  if (adrift.length > 0) {
    const which = describeSheets(adrift.map((sheet) => regions[sheet]));
    notices.push(
      `Cut off from every fixed pressure by the averaging rule, and so at an arbitrary level: ${which}.`,
    );
  }
  return notices;
}
