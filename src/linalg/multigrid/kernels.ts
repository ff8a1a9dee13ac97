import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { NetworkMatrix } from '../network.ts';
import type { SparseMatrix } from '../sparse.ts';
import { instantiate } from '../wasm.ts';
import { KERNELS } from './kernels.generated.ts';

/** The exports of assembly/, which documents them. A level is known by its address. */
interface Exports {
  createLevel(size: number, entryCount: number): number;
  prepare(level: number, maxWeights: number): void;
  coarsen(level: number): number;
  descend(level: number, coarser: number): void;
  ascend(level: number, coarser: number): void;
}

/** The leading fields of a level in assembly/level.ts. */
const SIZE = 0;
const COUPLINGS = 1;
const GROUNDING = 2;
const VECTOR = 3;
const PROLONGATION = 4;

const PAGE_BYTES = 65536;

/**
 * The kernels with a memory of their own, which the garbage collector frees with them. The arrays
 * returned here are views of that memory, valid until the next `prepare` or `coarsen`.
 */
export class MultigridKernels {
  readonly run: Exports;
  /** The level that holds a copy of the given matrix. */
  readonly finest: number;
  private readonly memory: WebAssembly.Memory;

  constructor(matrix: NetworkMatrix) {
    this.memory = ampleMemory(matrix.couplings);
    this.run = instantiate(KERNELS, this.memory) as Exports;
    this.finest = this.load(matrix);
  }

  private load({ couplings, grounding }: NetworkMatrix): number {
    const size = couplings.rowCount;
    const entryCount = couplings.rowStart[size];
    const level = withinMemory(size, () => this.run.createLevel(size, entryCount));
    this.sparse(this.fields(level)[COUPLINGS]).rowStart.set(couplings.rowStart);
    const copy = this.matrix(level);
    copy.couplings.columns.set(couplings.columns.subarray(0, entryCount));
    copy.couplings.values.set(couplings.values.subarray(0, entryCount));
    copy.grounding.set(grounding);
    return level;
  }

  prepare(level: number, maxWeights: number): void {
    withinMemory(this.size(level), () => this.run.prepare(level, maxWeights));
  }

  coarsen(level: number): number {
    return withinMemory(this.size(level), () => this.run.coarsen(level));
  }

  size(level: number): number {
    return this.fields(level)[SIZE];
  }

  matrix(level: number): NetworkMatrix {
    const fields = this.fields(level);
    return {
      couplings: this.sparse(fields[COUPLINGS]),
      grounding: new Float64Array(this.memory.buffer, fields[GROUNDING], fields[SIZE]),
    };
  }

  prolongation(level: number): SparseMatrix {
    return this.sparse(this.fields(level)[PROLONGATION]);
  }

  vector(level: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.fields(level)[VECTOR], this.size(level));
  }

  private fields(address: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address >>> 0, 5);
  }

  private sparse(address: number): SparseMatrix {
    const { buffer } = this.memory;
    const [rowCount, columnCount, startAt, columnsAt, valuesAt] = this.fields(address);
    const rowStart = new Int32Array(buffer, startAt, rowCount + 1);
    const columns = new Int32Array(buffer, columnsAt, rowStart[rowCount]);
    const values = new Float64Array(buffer, valuesAt, rowStart[rowCount]);
    return { rowCount, columnCount, rowStart, columns, values };
  }
}

/** The allocator traps when it is refused memory. */
function withinMemory<T>(size: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message)))
      throw error;
    throw new InputError(
      `multigrid ran out of memory on a level of ${formatCount(size)} unknowns. Use a coarser mesh.`,
    );
  }
}

/**
 * Pages cost nothing until they are touched. Growing the memory does: it detaches a buffer, after
 * which V8 checks for that in every typed-array loop of the process.
 */
function ampleMemory({ rowCount, rowStart }: SparseMatrix): WebAssembly.Memory {
  const pages = 16 + Math.ceil((160 * rowStart[rowCount] + 200 * rowCount) / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: Math.min(pages, 2 ** 31 / PAGE_BYTES) });
  } catch {
    return new WebAssembly.Memory({ initial: 16 });
  }
}
