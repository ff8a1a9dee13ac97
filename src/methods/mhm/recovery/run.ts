import { InputError } from '../../../core/errors.ts';
import { Pacer } from '../../../core/pacer.ts';
import { raviartThomas } from '../../../elements/hdiv.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import type { Interior, Problem } from '../../../problem/types.ts';
import { nodalInterior } from '../../conforming/equations.ts';
import { mixedInterior } from '../../higher-order/interior.ts';
import { adviceFor } from '../darcy/setup.ts';
import { darcySkeleton } from '../darcy/skeleton.ts';
import { solveDarcy } from '../darcy/solve.ts';
import type { MultiscaleContext, Partition } from '../engine/types.ts';
import { BrokenPressure } from './broken-pressure.ts';
import { type EstimatorSettings, estimateError, type RecoveryEstimate } from './estimator.ts';
import { type Recovery, recoverFlux } from './recover.ts';
import { recoveryTables } from './tables.ts';

/** As for the mixed local problems. */
const MAX_RECOVERY = 5;

/** The degrees ℓ of the multipliers, k of the local pressures and m of the recovery. */
export interface RecoverySettings extends EstimatorSettings {
  readonly l: number;
  readonly k: number;
  readonly m: number;
}

export interface RecoveredRun extends Recovery {
  readonly pressure: BrokenPressure;
  readonly estimate: RecoveryEstimate;
}

/** Primal MHM on a partition of triangles, with its recovered flux and its estimate. */
export async function runRecovery(
  problem: Problem,
  partition: Partition,
  settings: RecoverySettings,
  context: MultiscaleContext = {},
): Promise<RecoveredRun> {
  const { l, k, m } = settings;
  if (m > Math.min(k, MAX_RECOVERY)) {
    throw new InputError(
      `the recovery has degree ${m}, and may have no more than the local degree k = ${k}, nor ` +
        `than ${MAX_RECOVERY}. Lower "raise" or the face degree, or raise the local degree.`,
    );
  }
  const element = { kind: 'primal', degree: k } as const;
  const skeleton = darcySkeleton(partition, { element, degree: l });
  const advice = adviceFor(problem.mesh, element, l);
  const run = await solveDarcy(problem, { skeleton, element, advice }, context);
  const pressure = new BrokenPressure(run, recoveryTables(k, m));
  const recovery = recoverFlux(pressure, settings.weighted);
  const estimate = await estimateError(
    pressure,
    recovery.recovered,
    settings,
    context.pacer ?? new Pacer(),
  );
  return { ...recovery, pressure, estimate };
}

/** The primal pressure, with its own velocity or with one of RT_m that has these coefficients. */
export function interiorOf(pressure: BrokenPressure, velocities?: Float64Array): Interior {
  const { run, tables, values, width } = pressure;
  const means = run.problem.mesh.cellVolumes.map((_, cell) => pressure.mean(values, cell));
  const rises = values.map((value, at) => value - means[Math.floor(at / width)]);
  const primal = nodalInterior(run.problem, lagrange(run.element.degree), rises, width);
  if (!velocities) return primal;
  const { degree, velocity } = mixedInterior(run.problem.mesh, {
    family: raviartThomas(tables.element.degree),
    velocityWidth: tables.element.count,
    velocities,
    pressureWidth: 0,
    pressures: new Float64Array(0),
  });
  return { degree: Math.max(degree, primal.degree), rise: primal.rise, velocity };
}
