import { SplitVector } from '../../linalg/network-system.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { totalFlows } from '../../problem/balance.ts';
import { levelsOf } from '../../problem/fractures.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { describeFace } from '../network/places.ts';
import { NetworkSolver } from '../network/solve.ts';
import { balanceLevels } from './balance.ts';
import { estimateCondition } from './condition.ts';
import { listExchanges } from './exchanges.ts';
import { softenFlatCells } from './flat-cells.ts';
import { recoverLevels } from './recovery.ts';
import { soften } from './softening.ts';
import { assembleFractured } from './system.ts';
import { numberUnknowns, type Unknowns } from './unknowns.ts';

const MEMORY_KEY = 'fractured';
/** A cell's defect gathers the residuals of all its sides, so they are taken this much lower. */
const MARGIN = 0.25;

/** What one solve leaves for the next on the same unknowns. */
interface WarmStart {
  readonly unknowns: Unknowns;
  readonly x: SplitVector;
}

export async function solveFractured(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const unknowns = numberUnknowns(problem);
  const { terms, softened } = soften(problem, unknowns, listExchanges(problem, unknowns));
  await context.pacer.checkpoint();
  const system = assembleFractured(problem, unknowns, terms);
  const last = context.memory?.get(MEMORY_KEY) as WarmStart | undefined;
  const start =
    last && agree(last.unknowns, unknowns) ? last : { unknowns, x: new SplitVector(unknowns.size) };
  context.memory?.delete(MEMORY_KEY);

  // The exact solve on a band is the CPU's, so it gives way to a wish for WebGPU.
  const tamed = context.acceleratorWanted ? undefined : softenFlatCells(problem);
  const fieldsOf = (x: SplitVector): FlowFields => recoverLevels(problem, unknowns, terms, x);
  const operator = {
    matrix: system.matrix,
    numbering: start.unknowns,
    softened: softened ?? (tamed && assembleFractured(tamed, unknowns, terms).matrix),
    elements: () => system.elements,
    placeOf: (unknown: number) => describeUnknown(problem, unknowns, unknown),
  };
  const tighter = { ...context, tolerance: MARGIN * context.tolerance };
  let fields: FlowFields | undefined;
  const outcome = await NetworkSolver.use(operator, tighter, async (solver) => {
    await solver.solve(system, start.x, fieldsOf);
    // Large flows that cancel, between a given pressure and a stiff exchange, flatter the residual.
    if (solver.outcome.status === 'converged') {
      const { inflow } = totalFlows(problem, (fields = fieldsOf(start.x)));
      if (
        inflow > 0 &&
        !(maxAbs(balanceLevels(problem, fields).defects) <= tighter.tolerance * inflow)
      ) {
        fields = undefined;
        await solver.solve(system, start.x, fieldsOf, MARGIN * inflow);
      }
    }
    return solver.outcome;
  });
  if (outcome.status === 'converged') context.memory?.set(MEMORY_KEY, start);
  const diagnostics =
    context.options.condition === 'estimate' ? await estimateCondition(system, context) : [];
  return { ...outcome, ...(fields ?? fieldsOf(start.x)), diagnostics };
}

function agree(a: Unknowns, b: Unknowns): boolean {
  const same = (p: Int32Array, q?: Int32Array): boolean =>
    p.length === q?.length && p.every((terminal, k) => terminal === q[k]);
  return (
    a.size === b.size &&
    a.levels.every(({ sides, cells }, k) => {
      return same(sides, b.levels[k]?.sides) && same(cells, b.levels[k].cells);
    })
  );
}

function describeUnknown(problem: Problem, { levels }: Unknowns, unknown: number): string {
  for (const [k, { mesh }] of levelsOf(problem).entries()) {
    const { sides, cells } = levels[k];
    const side = sides.includes(unknown)
      ? sides.indexOf(unknown)
      : mesh.cellStart[cells.indexOf(unknown)];
    if (side !== undefined) return describeFace(mesh, mesh.cellFaces[side]);
  }
  return 'a junction of fractures';
}
