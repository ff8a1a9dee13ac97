import advance from '../../shaders/solver/advance.wgsl?raw';
import common from '../../shaders/solver/common.wgsl?raw';
import compensated from '../../shaders/solver/compensated.wgsl?raw';
import conclude from '../../shaders/solver/conclude.wgsl?raw';
import measure from '../../shaders/solver/measure.wgsl?raw';
import product from '../../shaders/solver/product.wgsl?raw';
import prolong from '../../shaders/solver/prolong.wgsl?raw';
import reduce from '../../shaders/solver/reduce.wgsl?raw';
import residual from '../../shaders/solver/residual.wgsl?raw';
import restrict from '../../shaders/solver/restrict.wgsl?raw';
import rows from '../../shaders/solver/rows.wgsl?raw';
import smooth from '../../shaders/solver/smooth.wgsl?raw';
import stepLength from '../../shaders/solver/step-length.wgsl?raw';
import totals from '../../shaders/solver/totals.wgsl?raw';
import turn from '../../shaders/solver/turn.wgsl?raw';
import type { Arena, DeviceArray } from './buffers.ts';
import type { Gpu } from './gpu.ts';
import { type Dispatch, Kernel } from './kernel.ts';
import { SCALARS_BYTES } from './scalars.ts';
import type { DeviceMatrix } from './sliced-matrix.ts';

/** As in common.wgsl. */
const WORKGROUP = 128;
/** Enough to fill a large graphics card, and few enough for one workgroup to add up their sums. */
const MAX_GROUPS = 1024;
/** A software adapter pays dearly for each workgroup that has barriers, so it gets fewer. */
const SOFTWARE_TILE = 32 * WORKGROUP;

const SOURCES = {
  product: [reduce, rows, product],
  residual: [reduce, rows, residual],
  smooth: [reduce, rows, smooth],
  restrict: [reduce, rows, restrict],
  prolong: [reduce, rows, prolong],
  advance: [reduce, compensated, advance],
  measure: [reduce, measure],
  turn: [turn],
  'step-length': [reduce, totals, stepLength],
  conclude: [reduce, totals, conclude],
};

export type KernelName = keyof typeof SOURCES;
export type SolverKernels = Readonly<Record<KernelName, Kernel>>;
type Arrays = Readonly<Record<string, DeviceArray>>;

export async function compileSolverKernels({ device }: Gpu): Promise<SolverKernels> {
  const compiled = Object.entries(SOURCES).map(async ([name, sources]) => [
    name,
    await Kernel.compile(device, name, [common, ...sources]),
  ]);
  return Object.fromEntries(await Promise.all(compiled));
}

/** Binds the kernels of one solver, which share its scalars and its arena. */
export class Launcher {
  readonly gpu: Gpu;
  readonly arena: Arena;
  readonly scalars: DeviceArray;
  private readonly kernels: SolverKernels;

  constructor(gpu: Gpu, kernels: SolverKernels, arena: Arena) {
    this.gpu = gpu;
    this.kernels = kernels;
    this.arena = arena;
    this.scalars = arena.array('scalars', SCALARS_BYTES);
  }

  /** How many workgroups share `count` elements, and so how many partial sums they leave. */
  groupsFor(count: number): number {
    return Math.max(Math.ceil(count / this.tileFor(count)), 1);
  }

  overElements(name: KernelName, count: number, arrays: Arrays): Dispatch {
    const parameters = this.parameters(count, 0, 1);
    return this.bind(name, { ...arrays, parameters }, this.groupsFor(count));
  }

  overRows(name: KernelName, matrix: DeviceMatrix, arrays: Arrays, factor = 1): Dispatch {
    const { rowCount, longRows, slices, entries } = matrix;
    const parameters = this.parameters(rowCount, longRows, factor);
    return this.bind(name, { ...arrays, slices, entries, parameters }, this.groupsFor(rowCount));
  }

  /** One workgroup, over the partial sums that a kernel left for `count` elements. */
  overPartials(name: KernelName, count: number, arrays: Arrays): Dispatch {
    const parameters = this.parameters(this.groupsFor(count), 0, 1);
    return this.bind(name, { ...arrays, parameters }, 1);
  }

  private bind(name: KernelName, arrays: Arrays, groups: number): Dispatch {
    return this.kernels[name].bind({ ...arrays, scalars: this.scalars }, groups);
  }

  private tileFor(count: number): number {
    const smallest = this.gpu.adapter.software ? SOFTWARE_TILE : WORKGROUP;
    return Math.max(WORKGROUP * Math.ceil(count / (WORKGROUP * MAX_GROUPS)), smallest);
  }

  private parameters(count: number, longRows: number, factor: number): DeviceArray {
    const words = Uint32Array.of(count, this.tileFor(count), longRows, 0);
    new Float32Array(words.buffer)[3] = factor;
    return this.arena.upload('parameters', words);
  }
}
