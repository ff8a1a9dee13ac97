import { formatNumber } from '../../core/format.ts';
import { extent } from '../../linalg/vector.ts';
import { standardForm } from '../../problem/standard-form.ts';
import type { Advance, Evolution, Frame, StepProblem, TimeStep } from '../../problem/time.ts';
import type { Problem, Progress, SolveReport } from '../../problem/types.ts';
import { checkedReport } from '../report.ts';
import { prepareRun, routes, type SolveHooks, type SolveSettings } from '../solve-problem.ts';
import { nextBounds } from './bounds.ts';
import { firstStep } from './first-step.ts';
import { frameBytes, frameStride, strideNotices } from './frames.ts';
import { BoundsMonitor, union } from './monitor.ts';

/** Against the largest inflow so far, a flow this small has died away. */
const STILL = 1e-6;

export interface TransientHooks extends Omit<SolveHooks, 'onIterate'> {
  /** Called with the frames so far, whenever there is a new one. The list goes on growing. */
  readonly onFrame?: (frames: readonly Frame[]) => void;
}

/**
 * Steps by backward Euler, or as the method does instead, and checks every step. Each frame's report
 * covers the run up to it, so the last speaks for all. A step that stalls is reported and the run goes
 * on; one that breaks down or reaches the iteration limit ends it.
 */
export async function solveTransient(
  original: Problem,
  evolution: Evolution,
  settings: SolveSettings = {},
  { onFrame, onProgress, ...hooks }: TransientHooks = {},
): Promise<Frame[]> {
  const started = performance.now();
  const { end, steps } = evolution;
  const { first, datum } = firstStep(original, evolution);
  const [method] = routes(first, settings.method);
  const monitor = new BoundsMonitor(original, first, datum);
  const frames: Frame[] = [];
  let taken = 0;
  const { context, run } = await prepareRun(method, first, settings, {
    ...hooks,
    onProgress: (progress: Progress) =>
      onProgress?.(taken > 0 ? { ...progress, fraction: taken / steps } : progress),
  });

  async function clock(advance: Advance): Promise<void> {
    let step: TimeStep = first.step;
    let standard = standardForm(original, datum);
    let before: SolveReport | undefined;
    let stride = 0;
    for (; taken < steps; taken++) {
      await context.pacer.checkpoint();
      // Rounded, so that a formula such as t <= 0.3 switches at the step that it names.
      const time = taken + 1 === steps ? end : +((end * (taken + 1)) / steps).toPrecision(15);
      const given = (await evolution.problemAt?.(time)) ?? original;
      if (given !== original) standard = standardForm(given, datum);
      step = { ...step, bounds: nextBounds(step.bounds, standard.problem) };
      const problem: StepProblem = { ...standard.problem, step };

      const result = monitor.observe(problem, await advance(problem));
      const previous = result.pressure.slice();
      const fields = standard.restore(result);
      const own = checkedReport({ ...standard, problem }, fields, result, run);
      const storing = fields.stored?.reduce((sum, rate) => sum + rate, 0) ?? 0;
      const report: SolveReport = {
        ...accumulated(before, own, time),
        seconds: (performance.now() - started) / 1000,
        time: {
          time,
          step: end / steps,
          steps: taken + 1,
          pressure: union(
            before?.time?.pressure ?? extent(evolution.initial),
            extent(fields.pressure),
          ),
          stored: (before?.time?.stored ?? 0) + (storing * end) / steps,
        },
      };
      before = report;
      step = { ...step, previous, leastFlow: Math.max(step.leastFlow, STILL * own.inflow) };

      const frame: Frame = { ...fields, traces: result.traces, time, problem: given, report };
      const ended = own.status === 'breakdown' || own.status === 'iteration-limit';
      if (taken === 0) {
        stride = frameStride(steps, frameBytes(frame));
        frames.push(initialFrame(frame, evolution));
      }
      if (ended || taken + 1 === steps || (taken + 1) % stride === 0) {
        const stopped =
          ended && time < end ? [`The run stopped at t = ${formatNumber(time)}.`] : [];
        const notices = [...report.notices, ...stopped, ...strideNotices(stride)];
        frames.push({ ...frame, report: { ...report, notices } });
        onFrame?.(frames);
      }
      if (ended) return;
    }
  }

  context.onProgress({ stage: 'assembling' });
  await method.march?.(first, context, clock);
  return frames;
}

/** Work adds up, the worst residual stands, and so does the word of the first step that failed. */
function accumulated(
  before: SolveReport | undefined,
  own: Omit<SolveReport, 'seconds'>,
  time: number,
): Omit<SolveReport, 'seconds'> {
  const dated = own.notices.map((text) =>
    text.replace(/^Not converged:/, `Not converged at t = ${formatNumber(time)}:`),
  );
  if (!before) return { ...own, notices: dated };
  const failed = before.status !== 'converged';
  return {
    ...own,
    status: failed ? before.status : own.status,
    notices: failed ? before.notices : dated,
    iterations: before.iterations + own.iterations,
    gpuIterations: before.gpuIterations + own.gpuIterations,
    residual: Math.max(before.residual, own.residual),
    massImbalance: Math.max(before.massImbalance, own.massImbalance),
  };
}

function initialFrame({ problem, flux, linkOutflow, report }: Frame, evolution: Evolution): Frame {
  const { initial, end, steps } = evolution;
  return {
    time: 0,
    problem,
    pressure: initial,
    flux: new Float64Array(flux.length),
    linkOutflow: new Float64Array(linkOutflow.length),
    stored: problem.sources,
    report: {
      ...report,
      inflow: 0,
      outflow: 0,
      flow: Object.fromEntries(Object.keys(report.flow).map((name) => [name, 0])),
      time: { time: 0, step: end / steps, steps: 0, pressure: extent(initial), stored: 0 },
    },
  };
}
