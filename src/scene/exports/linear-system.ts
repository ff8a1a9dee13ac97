import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import {
  linkTraffic,
  networkResidual,
  type NetworkSystem,
  rightHandSide,
  SplitVector,
} from '../../linalg/network-system.ts';
import { networkDiagonal, networkToSparse } from '../../linalg/network.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { maxAbs, norm } from '../../linalg/vector.ts';
import { splitArcs } from '../../methods/dual-graph/arcs.ts';
import { conductorTree } from '../../methods/dual-graph/conductor-tree.ts';
import { restoreBalance } from '../../methods/dual-graph/tree.ts';
import { hybrid } from '../../methods/hybrid/method.ts';
import { recoverFields } from '../../methods/hybrid/recovery.ts';
import { assembleHybrid, type FaceNumbering, numberFaces } from '../../methods/hybrid/system.ts';
import { checkedReport } from '../../methods/report.ts';
import { DEFAULT_TOLERANCE, verdictOn } from '../../methods/solve-problem.ts';
import { type StandardForm, standardForm } from '../../problem/standard-form.ts';
import type { Problem, Solution } from '../../problem/types.ts';

/** The hybridised system A λ = b in the pressures on the faces. A is positive definite. */
export function linearSystem(problem: Problem): { matrix: SparseMatrix; load: Float64Array } {
  const { system } = hybridise(problem);
  return { matrix: networkToSparse(system.matrix), load: rightHandSide(system) };
}

/**
 * The solution that face pressures from another solver stand for. It counts as converged only if
 * it passes the checks of our own solves.
 */
export function solutionFromFaces(
  original: Problem,
  facePressures: Float64Array,
  tolerance = DEFAULT_TOLERANCE,
): Solution {
  const started = performance.now();
  const { standard, numbering, system } = hybridise(original);
  if (facePressures.length !== numbering.size) {
    throw new InputError(
      `it has ${formatCount(facePressures.length)} values, but this scene's system has ` +
        `${formatCount(numbering.size)} unknowns. Was it exported from another scene?`,
    );
  }
  const bad = facePressures.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`value ${formatCount(bad + 1)} is ${facePressures[bad]}.`);
  const lambda = new SplitVector(numbering.size);
  lambda.add(facePressures);
  const { residual, error } = measure(system, lambda);
  const converged = Math.max(residual, error) <= tolerance;

  const { problem } = standard;
  const { pressure, arcFlux } = recoverFields(problem, numbering, lambda);
  if (converged) restoreBalance(problem, conductorTree(problem), arcFlux);
  const fields = standard.restore({ pressure, ...splitArcs(problem, arcFlux) });
  const outcome = { unknowns: numbering.size, iterations: 0, gpuIterations: 0, residual };
  const report = checkedReport(
    standard,
    fields,
    {
      ...fields,
      ...outcome,
      status: converged ? 'converged' : 'stalled',
      history: [residual],
      notices: [],
    },
    {
      method: hybrid.id,
      tolerance,
      backend: { reason: 'The solution was loaded from a file.' },
      gpuWanted: false,
    },
  );
  const verdict =
    (report.status === 'converged' ? 'The' : 'Not converged: the') +
    ` loaded solution has a true residual of ${formatNumber(residual, 2)}` +
    (report.status === 'converged'
      ? `, within the tolerance of ${formatNumber(tolerance)}.`
      : ` and pressures off by at least ${formatNumber(error, 2)}, against a tolerance of ` +
        `${formatNumber(tolerance)}. It is of another scene, or was not solved closely enough.`);
  const seconds = (performance.now() - started) / 1000;
  return { ...fields, report: { ...report, notices: [verdict, ...standard.notices], seconds } };
}

function hybridise(original: Problem): {
  standard: StandardForm;
  numbering: FaceNumbering;
  system: NetworkSystem;
} {
  const standard = standardForm(original);
  const verdict = verdictOn(hybrid, standard.problem);
  if (verdict !== true) throw new InputError(`this scene has no hybridised system: ${verdict}.`);
  const numbering = numberFaces(standard.problem);
  return { standard, numbering, system: assembleHybrid(standard.problem, numbering) };
}

/**
 * ‖b - A λ‖₂ over the flow through the domain; and, for where little flows, the largest change
 * that a Jacobi step would make, over the largest pressure.
 */
function measure(system: NetworkSystem, lambda: SplitVector): { residual: number; error: number } {
  const defects = new Float64Array(lambda.high.length);
  networkResidual(system, lambda, defects);
  const supplied = system.load.reduce((sum, load) => sum + Math.abs(load), 0);
  const throughFlow = (supplied + linkTraffic(system.links, lambda)) / 2;
  const steps = networkDiagonal(system.matrix).map((diagonal, k) => defects[k] / diagonal);
  const scale = Math.max(maxAbs(lambda.high), maxAbs(system.links.potentials));
  return { residual: norm(defects) / throughFlow || 0, error: maxAbs(steps) / scale || 0 };
}
