import { instantiate } from '../wasm.ts';
import { KERNELS } from './kernels.generated.ts';
import { tooLarge, withinMemory } from './errors.ts';

/** The functions of assembly/, which documents them. Addresses are in bytes. */
interface Kernels {
  startOrdering(unknowns: number, entries: number, longest: number): void;
  continueOrdering(capacity: number): number;
  poolNeeded(): number;
  openFront(address: number, order: number, vectors: number, scratch: number): void;
  addContribution(from: number, order: number, places: number, symmetric: boolean): void;
  packContribution(to: number, pivots: number, symmetric: boolean): void;
  eliminateDefinite(candidates: number, fromRowSums: boolean): number;
  eliminateIndefinite(candidates: number): number;
  eliminateDominant(candidates: number): number;
  eliminateGeneral(candidates: number): number;
}

/** Columns that the kernels need beside a front: a panel of 32, two packed copies, and spares. */
export const SCRATCH_COLUMNS = 100;

const PAGE_BYTES = 65536;
/** Addresses stay positive 32-bit integers. */
const MAX_WORKSPACE_BYTES = 2 ** 31 - PAGE_BYTES;
/** WebAssembly memory cannot shrink, so a larger workspace is left to the garbage collector. */
const MAX_IDLE_BYTES = 16 * 2 ** 20;

let idle: Workspace | undefined;

/** The kernels and their memory. Only a running factorisation holds one: factors live outside. */
export class Workspace {
  readonly kernels: Kernels;
  /** Views of the whole memory, which `reserve` replaces. */
  doubles: Float64Array;
  integers: Int32Array;
  private readonly memory = new WebAssembly.Memory({ initial: 4 });

  private constructor() {
    this.kernels = instantiate(KERNELS, this.memory) as Kernels;
    this.doubles = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  static acquire(): Workspace {
    const workspace = idle ?? new Workspace();
    idle = undefined;
    return workspace;
  }

  static release(workspace: Workspace): void {
    if (workspace.doubles.byteLength <= MAX_IDLE_BYTES) idle = workspace;
  }

  /** Makes room for `count` doubles, keeping the contents. */
  reserve(count: number): void {
    if (count <= this.doubles.length) return;
    if (8 * count > MAX_WORKSPACE_BYTES) throw tooLarge(8 * count, MAX_WORKSPACE_BYTES);
    const bytes = Math.min(10 * count, MAX_WORKSPACE_BYTES);
    withinMemory(bytes, () =>
      this.memory.grow(Math.ceil((bytes - this.doubles.byteLength) / PAGE_BYTES)),
    );
    this.doubles = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}
