import { findRecord } from '../../core/options.ts';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { SplitVector } from '../../linalg/network-system.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { PRECONDITIONERS } from '../../linalg/preconditioners.ts';
import type { LinearOperator } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { massDefects, totalFlows } from '../../problem/balance.ts';
import type {
  FlowFields,
  MethodContext,
  MethodResult,
  Problem,
  Status,
} from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { twoPointSystem } from '../two-point/network.ts';
import { SchurComplement } from './complement.ts';

/** Past this reduction CG's recurred residual no longer follows the true one. */
const PASS_REDUCTION = 1e-14;
/** Passes in a row that fail to halve the error, after which the solve has stalled. */
const PATIENCE = 2;

/**
 * Conjugate gradients on the cell pressures. Every iterate obeys Darcy's law, and the residual is
 * the cells' mass defect. Each pass starts again from the true residual, and ends once that is small
 * against the inflow, and the error that it stands for is small against the pressures.
 */
export async function solveSchur(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const { tolerance, maxIterations, pacer, options } = context;
  const system = assembleMixed(problem);
  context.onProgress({ stage: 'preconditioning' });
  const schur = await SchurComplement.of(system, pacer);
  const { size } = schur;
  const sparse = twoPointSystem(problem, system.diagonal);
  // Without a preconditioner, the diagonal still turns residuals into errors.
  const plain = options.preconditioner === 'none';
  const record = findRecord(
    PRECONDITIONERS,
    plain ? 'jacobi' : options.preconditioner,
    'preconditioner',
  );
  const setting = { pacer, options, withHierarchy: false };
  const { operator } = await record.build(systemOfNetwork(sparse.matrix), setting);
  const identity: LinearOperator = { size, apply: (x, out) => out.set(x) };
  const cg = new ConjugateGradients(schur, plain ? identity : operator);

  const pressure = new SplitVector(size);
  const work = new Float64Array(size);
  const fieldsOf = (x: SplitVector): FlowFields => ({
    pressure: x.high.slice(),
    ...splitArcs(problem, schur.fluxOf(x)),
  });
  const share = (value: number, scale: number): number => (value === 0 ? 0 : value / scale);
  const norms: number[] = [];
  let [inflow, level] = [0, 0];
  const history = (): number[] => norms.map((value) => share(value, inflow));
  function error(): number {
    if (plain) operator.apply(cg.residual, work);
    return Math.max(
      share(cg.residualNorm, inflow),
      share(plain ? maxAbs(work) : cg.preconditionedMax, level),
    );
  }
  function calibrate(fields: FlowFields): void {
    const totals = totalFlows(problem, fields);
    inflow = Math.max(totals.inflow, totals.outflow);
    level = Math.max(maxAbs(fields.pressure), maxAbs(sparse.links.potentials));
  }

  async function pass(): Promise<void> {
    const floor = PASS_REDUCTION * cg.residualNorm;
    let calibratedAt = Infinity;
    while (norms.length <= maxIterations && cg.residualNorm > floor && cg.step()) {
      norms.push(cg.residualNorm);
      const wanted = context.wantsIterate(error());
      // The yardsticks follow the iterate, each time that the residual has fallen a hundredfold.
      if (wanted || cg.residualNorm < calibratedAt / 100) {
        const iterate = new SplitVector(size);
        for (const part of [pressure.high, pressure.low, cg.solution]) iterate.add(part);
        const fields = fieldsOf(iterate);
        calibrate(fields);
        calibratedAt = cg.residualNorm;
        context.onProgress({ stage: 'iterating', history: history() });
        if (wanted) context.onIterate(fields);
      }
      if (error() <= tolerance / 2) break;
      await pacer.checkpoint();
    }
    pressure.add(cg.solution);
  }

  for (let best = Infinity, idle = 0; ;) {
    const fields = fieldsOf(pressure);
    massDefects(problem, fields).forEach((defect, cell) => (cg.residual[cell] = -defect));
    cg.start();
    calibrate(fields);
    norms[Math.max(0, norms.length - 1)] = cg.residualNorm;
    const now = error();
    idle = now < best / 2 ? 0 : idle + 1;
    best = Math.min(best, now);
    let status: Status | undefined;
    if (now <= tolerance) status = 'converged';
    else if (norms.length > maxIterations) status = 'iteration-limit';
    else if (idle >= PATIENCE) status = 'stalled';
    if (status) {
      const counts = { unknowns: size, iterations: norms.length - 1, gpuIterations: 0 };
      return {
        ...fields,
        ...counts,
        status,
        history: history(),
        residual: share(cg.residualNorm, inflow),
        notices: [],
      };
    }
    await pass();
  }
}
