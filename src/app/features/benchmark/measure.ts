import { messageOf } from '../../../core/errors.ts';
import type { GpuAccelerator } from '../../../gpu/accelerator.ts';
import { measureIterationCosts } from '../../../gpu/benchmark/iteration-costs.ts';
import { timeCopy, timeKernels } from '../../../gpu/benchmark/kernel-times.ts';
import { median } from '../../../gpu/benchmark/stopwatch.ts';
import { sharedAccelerator } from '../../../gpu/shared-accelerator.ts';
import { solveProblem } from '../../../methods/solve-problem.ts';
import type { Problem } from '../../../problem/types.ts';
import { type Figures, type Size, SIZES, type SolveFigures, type Update } from './figures.ts';
import { buildProblem, hybridisedSystem, logNormalScene } from './workloads.ts';

const SOLVE_ROUNDS = 3;
/** Iterations in a run of the race. A software adapter takes long enough over a few. */
const RACE_ITERATIONS = { hardware: 100, software: 10 };

const SOLVES = [
  { label: 'Triangles, stream function', cell: 'triangle', method: 'stream-function' },
  { label: 'Triangles, hybridised', cell: 'triangle', method: 'hybrid' },
  { label: 'Hexahedra, hybridised', cell: 'hexahedron', method: 'hybrid' },
] as const;

/** Opening the device, the kernels, the race, and then the solves. */
const STEPS = 3 + SOLVES.length;

/** One run of the benchmark, which reports after each figure. */
export class Measurement {
  private readonly size: Size;
  private readonly onUpdate: (update: Update) => void;
  private figures: Figures = { kernels: [], solves: [] };
  private activity = '';
  private step = -1;

  constructor(size: Size, onUpdate: (update: Update) => void) {
    this.size = size;
    this.onUpdate = onUpdate;
  }

  async run(): Promise<void> {
    const { square, cube } = SIZES[this.size];
    this.begin('Compiling the kernels');
    const accelerator = await sharedAccelerator().catch((error: unknown) => {
      this.record({ unavailable: messageOf(error) });
    });
    if (accelerator) await this.measureDevice(accelerator, square);

    for (const { label, cell, method } of SOLVES) {
      this.begin(`Solving: ${label.toLowerCase()}`);
      const problem = await buildProblem(logNormalScene(cell, cell === 'triangle' ? square : cube));
      const cpu = await timeSolve(problem, method, 'cpu');
      const gpu = accelerator ? await timeSolve(problem, method, 'webgpu') : undefined;
      const comparison = { label, cells: problem.mesh.cellCount, cpu, gpu };
      this.record({ solves: [...this.figures.solves, comparison] });
    }
  }

  private async measureDevice(accelerator: GpuAccelerator, boxes: number): Promise<void> {
    const { gpu } = accelerator;
    const timestamps = gpu.device.features.has('timestamp-query');
    this.record({ adapter: { ...gpu.adapter, timestamps } });

    this.begin('Timing each kernel');
    const problem = await buildProblem(logNormalScene('triangle', boxes));
    const { matrix, load } = hybridisedSystem(problem);
    this.record({ unknowns: load.length, copy: await timeCopy(gpu) });
    await timeKernels(accelerator, matrix, load, (time) =>
      this.record({ kernels: [...this.figures.kernels, time] }),
    );

    this.begin('Racing the textbook iteration');
    const iterations = RACE_ITERATIONS[gpu.adapter.software ? 'software' : 'hardware'];
    this.record({ iteration: await measureIterationCosts(accelerator, matrix, load, iterations) });
  }

  private begin(activity: string): void {
    this.activity = activity;
    this.step++;
    this.record({});
  }

  private record(news: Partial<Figures>): void {
    this.figures = { ...this.figures, ...news };
    const progress = (this.step + 0.5) / STEPS;
    this.onUpdate({ figures: this.figures, activity: this.activity, progress });
  }
}

/** The median discounts the first round, in which the JavaScript is still being compiled. */
async function timeSolve(
  problem: Problem,
  method: string,
  requested: 'cpu' | 'webgpu',
): Promise<SolveFigures> {
  const runs: SolveFigures[] = [];
  while (runs.length < SOLVE_ROUNDS) {
    const { report } = await solveProblem(problem, { method, backend: requested });
    const { seconds, iterations, status, backend } = report;
    runs.push({ seconds, iterations, status, backend });
  }
  return median(runs);
}
