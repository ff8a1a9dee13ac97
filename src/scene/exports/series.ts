import { resolveOptions } from '../../core/options.ts';
import { Pacer } from '../../core/pacer.ts';
import { writePvd, writeVtu } from '../../formats/vtk/write.ts';
import { METHODS } from '../../methods/catalogue.ts';
import { hybrid } from '../../methods/hybrid/method.ts';
import {
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  type SolveSettings,
} from '../../methods/solve-problem.ts';
import { solveTransient } from '../../methods/transient/solve-transient.ts';
import { standardForm } from '../../problem/standard-form.ts';
import type { Evolution } from '../../problem/time.ts';
import type { FlowFields } from '../../problem/types.ts';
import type { BuiltScene } from '../builder.ts';
import { baseName } from '../imports/files.ts';
import { cellArrays } from './cell-arrays.ts';
import type { Exportable, ExportedFile } from './index.ts';

/** A frame is kept when the count of iterations has grown by this factor since the last. */
const FRAME_SPACING = 1.05;

/** Gathers fields at successive times into .vtu files and the .pvd that lists them. */
export class TimeSeries {
  private readonly built: BuiltScene;
  private readonly name: string;
  private readonly frames: (ExportedFile & { time: number })[] = [];

  /** `name` is that of the .pvd. The frames go beside it. */
  constructor(built: BuiltScene, name: string) {
    this.built = built;
    this.name = name;
  }

  /** A second frame at the same time replaces the first. */
  add(time: number, fields: FlowFields, problem = this.built.problem): void {
    if (this.frames.at(-1)?.time === time) this.frames.pop();
    const number = String(this.frames.length).padStart(4, '0');
    this.frames.push({
      time,
      name: `${this.name.replace(/\.pvd$/i, '')}_${number}.vtu`,
      bytes: writeVtu(this.built.problem.mesh, cellArrays({ ...this.built, problem }, fields)),
    });
  }

  finish(): ExportedFile[] {
    const steps = this.frames.map(({ time, name }) => ({ time, file: baseName(name) }));
    const frames = this.frames.map(({ name, bytes }) => ({ name, bytes }));
    return [{ name: this.name, bytes: writePvd(steps) }, ...frames];
  }
}

/** The frames of a transient scene, which is solved unless they are given. */
export async function frameSeries(
  { built, frames, solver, signal }: Exportable,
  evolution: Evolution,
  name: string,
): Promise<ExportedFile[]> {
  const series = new TimeSeries(built, name);
  const pacer = new Pacer(signal);
  for (const frame of frames ??
    (await solveTransient(built.problem, evolution, solver, { signal }))) {
    await pacer.checkpoint();
    series.add(frame.time, frame, frame.problem);
  }
  return series.finish();
}

/** Solves from scratch on the CPU, and records the iterates with their numbers as the time. */
export async function iterateSeries(
  built: BuiltScene,
  name: string,
  settings: SolveSettings = {},
  signal?: AbortSignal,
): Promise<ExportedFile[]> {
  const standard = standardForm(built.problem);
  const chosen = METHODS.find(({ id }) => id === settings.method);
  const method = chosen?.accepts(standard.problem) === true ? chosen : hybrid;
  const series = new TimeSeries(built, name);
  let iteration = 0;
  let due = 0;
  const result = await method.solve(standard.problem, {
    options: resolveOptions(method.options, settings.options),
    tolerance: settings.tolerance ?? DEFAULT_TOLERANCE,
    maxIterations: settings.maxIterations ?? DEFAULT_MAX_ITERATIONS,
    pacer: new Pacer(signal),
    onProgress: () => {},
    wantsIterate: () => ++iteration >= due,
    onIterate(fields) {
      series.add(iteration, standard.restore(fields));
      due = FRAME_SPACING * iteration;
    },
  });
  series.add(result.iterations, standard.restore(result));
  return series.finish();
}
