import { InputError } from '../../core/errors.ts';
import { Pacer } from '../../core/pacer.ts';
import { AcceleratorError } from '../../linalg/correction.ts';
import { rangeProjector } from '../../linalg/singular.ts';
import { solveLinear } from '../../linalg/solve-linear.ts';
import type { SolverResult, SolverSetting } from '../../linalg/solvers.ts';
import { TrueError } from '../../linalg/true-error.ts';
import { norm, trueResidual } from '../../linalg/vector.ts';
import { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE } from '../solve-problem.ts';
import { defaultEntrants, entrantRefusal, nameEntrant, parseEntrant } from './entrants.ts';
import { solveOnDevice } from './on-device.ts';
import { Recorder } from './recorder.ts';
import { factsOf } from './tracks.ts';
import type { ErrorNorm, Lane, RaceResult, Track } from './types.ts';

/** Up to this size, loading and compiling a solver would outweigh its work, so it runs twice. */
const WARM_UP_UNKNOWNS = 20_000;
const WARM_UP_ITERATIONS = 20;
/** A reference solution with a larger residual than this is no reference. */
const REFERENCE_RESIDUAL = 1e-6;

export interface RaceSettings {
  /** As `parseEntrant` reads them. Without any, some that fit. */
  readonly solvers?: readonly string[];
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly signal?: AbortSignal;
  /** Called as a lane starts, now and then as it runs, and as it ends. */
  readonly onLane?: (lane: Lane, index: number) => void;
}

/** Runs the solvers one after another, each from zero, against the direct solver's answer. */
export async function race(track: Track, settings: RaceSettings = {}): Promise<RaceResult> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = settings;
  if (!(tolerance > 0 && tolerance < 1))
    throw new InputError('the tolerance must lie between 0 and 1.');
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    throw new InputError('the iteration limit must be a whole number above 0.');
  }
  const entrants = (settings.solvers ?? (await defaultEntrants(track.system))).map(parseEntrant);
  const pacer = new Pacer(settings.signal);
  const { truth, notices } = await findTruth(track, pacer);
  const lanes: Lane[] = [];
  for (const [index, options] of entrants.entries()) {
    const setting = { options, tolerance, maxIterations, pacer };
    if (track.system.size <= WARM_UP_UNKNOWNS) {
      const brief = { ...setting, maxIterations: WARM_UP_ITERATIONS };
      await runLane(track, brief, undefined, () => {});
    }
    lanes.push(await runLane(track, setting, truth, (lane) => settings.onLane?.(lane, index)));
  }
  return { ...factsOf(track), notices: [...track.notices, ...notices], tolerance, lanes };
}

async function findTruth(
  track: Track,
  pacer: Pacer,
): Promise<{ truth?: TrueError; notices: string[] }> {
  const lack = 'The true error is not known';
  try {
    const options = { iteration: 'refinement', preconditioner: 'direct' };
    const setting = { options, tolerance: 0, pacer };
    const { solution } = await solveLinear(track.system, track.load, setting);
    return residualOf(track, solution) <= REFERENCE_RESIDUAL
      ? { truth: new TrueError(track.system, solution), notices: [] }
      : { notices: [`${lack}: the direct solver leaves a large residual.`] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { notices: [`${lack}: ${error.message}`] };
  }
}

async function runLane(
  track: Track,
  setting: SolverSetting,
  truth: TrueError | undefined,
  onLane: (lane: Lane) => void,
): Promise<Lane> {
  const { options } = setting;
  const reason = await entrantRefusal(track.system, options);
  await setting.pacer.checkpoint();
  const recorder = new Recorder(nameEntrant(options), errorNorm(track, setting), truth, onLane);
  const judge = (solution: Float64Array): number => residualOf(track, solution);
  if (reason) return recorder.finish({ status: 'refused', notices: [reason] }, judge);
  try {
    const solve = options.backend === 'webgpu' ? solveOnDevice : solveOnCpu;
    return recorder.finish(await solve(track, setting, recorder), judge);
  } catch (error) {
    // A matrix too large for a solver, or singular to it, or a lost device, ends one lane only.
    if (!(error instanceof InputError || error instanceof AcceleratorError)) throw error;
    return recorder.finish({ status: 'breakdown', notices: [error.message] }, judge);
  }
}

function solveOnCpu(
  track: Track,
  setting: SolverSetting,
  recorder: Recorder,
): Promise<SolverResult> {
  return solveLinear(track.system, track.load, {
    ...setting,
    options: Object.fromEntries(
      Object.entries(setting.options).filter(([name]) => name !== 'backend'),
    ),
    onPrepared: ({ bytes }) => recorder.endSetUp(bytes),
    monitor: (iterate) => recorder.see(iterate),
  });
}

function errorNorm({ system }: Track, { options: { stop } }: SolverSetting): ErrorNorm {
  if (stop === 'absolute-error') return 'absolute';
  return stop === 'error' || system.kind !== 'definite' ? 'relative' : 'energy';
}

/** ‖b - A x‖ / ‖b‖, less the part that no x can change. */
function residualOf({ system, load }: Track, x: Float64Array): number {
  const r = new Float64Array(system.size);
  trueResidual(system.operator, load, x, r);
  rangeProjector(system.nullSpace)(r);
  return norm(r) / (norm(load) || 1);
}
