import { InputError } from '../../core/errors.ts';
import { type SparseMatrix, transpose } from '../sparse.ts';
import type { Analysis } from './analysis.ts';
import { SingularMatrixError } from './errors.ts';
import { FactorStore, type FrontView } from './factor-store.ts';
import { Factor } from './factor.ts';
import type { Scaling } from './scaling.ts';
import { SCRATCH_COLUMNS, Workspace } from './workspace.ts';

/** Symmetric positive definite; symmetric; or anything. Symmetric matrices hold both triangles. */
export type MatrixKind = 'definite' | 'indefinite' | 'general';

export interface PreparedMatrix {
  readonly kind: MatrixKind;
  readonly matrix: SparseMatrix;
  readonly scaling?: Scaling;
  /** If given, these define the diagonal, and the matrix's own is ignored. */
  readonly rowSums?: Float64Array;
}

/** Roughly the floating-point operations between two chances to cancel. */
const BATCH_WORK = 5e7;

/**
 * Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations".
 *
 * The workspace holds a stack of contributions that wait for their parent, and the current front
 * on top. A front's rows are the pivots that its children delayed, its own pivots, and its border.
 */
export class Multifrontal {
  private readonly analysis: Analysis;
  private readonly input: PreparedMatrix;
  private readonly symmetric: boolean;
  private readonly pivoting: boolean;
  private readonly transposed: SparseMatrix | undefined;
  private readonly store: FactorStore;
  private readonly workspace: Workspace;
  private readonly view: FrontView;
  /** By step: the row in the current front, and the row sum of what is left of the matrix. */
  private readonly place: Int32Array;
  private readonly rowSums: Float64Array | undefined;
  /** The stack: the front that each contribution comes from, and where it starts. */
  private readonly waiting: Int32Array;
  private readonly waitingAt: Int32Array;
  private depth = 0;
  private front = 0;

  constructor(input: PreparedMatrix, analysis: Analysis, maxBytes: number) {
    const { kind, matrix, rowSums } = input;
    const { size, order, parent, largestFront } = analysis;
    this.analysis = analysis;
    this.input = input;
    this.symmetric = kind !== 'general';
    this.pivoting = kind !== 'definite' && !rowSums;
    this.store = new FactorStore(analysis, this.symmetric, this.pivoting, maxBytes);
    this.transposed = this.symmetric ? undefined : transpose(matrix);
    this.place = new Int32Array(size);
    if (rowSums) {
      this.rowSums = new Float64Array(size);
      for (let s = 0; s < size; s++) this.rowSums[s] = rowSums[order[s]];
    }
    this.waiting = new Int32Array(parent.length);
    this.waitingAt = new Int32Array(parent.length + 1);
    this.workspace = Workspace.acquire();
    this.workspace.reserve(2 * largestFront ** 2);
    const { doubles, integers } = this.workspace;
    this.view = { doubles, integers, order: 0, entries: 0, extras: 0, labels: 0 };
  }

  /** Eliminates a batch of fronts. False once there are none left. */
  advance(): boolean {
    const count = this.analysis.parent.length;
    for (let work = 0; work < BATCH_WORK && this.front < count; this.front++) {
      const pivots = this.eliminateFront();
      work += (pivots + 20) * (this.view.order * this.view.order + 100);
    }
    return this.front < count;
  }

  finish(): Factor {
    Workspace.release(this.workspace);
    return new Factor({ ...this.store.finish(), scaling: this.input.scaling });
  }

  /** Returns the number of pivots taken. */
  private eliminateFront(): number {
    const { front, waiting, waitingAt, view, symmetric } = this;
    const { parent, pivotStart } = this.analysis;
    let firstChild = this.depth;
    let delayed = 0;
    while (firstChild > 0 && parent[waiting[firstChild - 1]] === front) {
      delayed += this.delayedBy(waiting[--firstChild]);
    }
    this.open(delayed);
    for (let slot = firstChild, row = 0; slot < this.depth; slot++) {
      row += this.addChild(waiting[slot], waitingAt[slot], row);
    }
    this.addEntries(this.input.matrix, false);
    if (this.transposed) this.addEntries(this.transposed, true);

    const pivots = this.eliminate(delayed + pivotStart[front + 1] - pivotStart[front]);
    this.store.add(front, view, pivots);
    this.depth = firstChild;
    if (parent[front] < 0) return pivots;
    const rest = view.order - pivots;
    this.workspace.kernels.packContribution(8 * waitingAt[firstChild], pivots, symmetric);
    waiting[this.depth++] = front;
    waitingAt[this.depth] = waitingAt[firstChild] + rest * (symmetric ? (rest + 1) / 2 : rest);
    return pivots;
  }

  private delayedBy(child: number): number {
    const actual = this.store.borderStart;
    const planned = this.analysis.borderStart;
    return actual[child + 1] - actual[child] - (planned[child + 1] - planned[child]);
  }

  /** Lays out an empty front, and labels its rows but the delayed ones. */
  private open(delayed: number): void {
    const { front, view, place, workspace } = this;
    const { pivotStart, borderStart, border } = this.analysis;
    const firstBorder = delayed + pivotStart[front + 1] - pivotStart[front];
    const order = firstBorder + borderStart[front + 1] - borderStart[front];
    const entries = this.waitingAt[this.depth];
    // The kernels work in tiles, which overhang the front by three rows and columns.
    const extras = entries + (order + 3) * (order + 1);
    const scratch = extras + 3 * order;
    const end = scratch + SCRATCH_COLUMNS * (order + 3);
    workspace.reserve(end);
    workspace.kernels.openFront(8 * entries, order, 8 * extras, 8 * scratch);

    const { doubles, integers } = workspace;
    const labels = 2 * (extras + order);
    for (let row = delayed; row < order; row++) {
      const step =
        row < firstBorder
          ? pivotStart[front] + row - delayed
          : border[borderStart[front] + row - firstBorder];
      integers[labels + row] = integers[labels + order + row] = step;
      place[step] = row;
    }
    view.doubles = doubles;
    view.integers = integers;
    view.order = order;
    view.entries = entries;
    view.extras = extras;
    view.labels = labels;
  }

  /** Adds a contribution, its delayed pivots going to `firstRow` and on. Returns their number. */
  private addChild(child: number, address: number, firstRow: number): number {
    const { place } = this;
    const { integers, labels, order } = this.view;
    const { lower, upper, borderStart } = this.store;
    const { border } = lower;
    const first = borderStart[child];
    const count = borderStart[child + 1] - first;
    const delayed = this.delayedBy(child);
    const places = labels + 2 * order;
    for (let i = 0; i < delayed; i++) {
      integers[labels + firstRow + i] = border[first + i];
      integers[labels + order + firstRow + i] = upper.border[first + i];
      integers[places + i] = firstRow + i;
    }
    for (let i = delayed; i < count; i++) integers[places + i] = place[border[first + i]];
    this.workspace.kernels.addContribution(8 * address, count, 4 * places, this.symmetric);
    return delayed;
  }

  /** Adds the pivots' rows from the diagonal on or, from the transpose, their columns below it. */
  private addEntries({ rowStart, columns, values }: SparseMatrix, transposed: boolean): void {
    const { front, place } = this;
    const { pivotStart, order: unknowns, step } = this.analysis;
    const { doubles, integers, order, entries, labels } = this.view;
    const { scaling } = this.input;
    const ownScale = transposed ? scaling?.columns : scaling?.rows;
    const otherScale = transposed ? scaling?.rows : scaling?.columns;
    const asColumn = this.symmetric || transposed;
    const along = asColumn ? 1 : order;
    for (let s = pivotStart[front]; s < pivotStart[front + 1]; s++) {
      const i = unknowns[s];
      const line = entries + place[s] * (asColumn ? order : 1);
      const earliest = transposed ? s + 1 : s;
      const scale = ownScale ? ownScale[i] : 1;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        const other = step[j];
        if (other < earliest) continue;
        const row = place[other];
        if (row >= order || integers[labels + row] !== other) {
          throw new InputError(`unknowns ${i} and ${j} are not coupled in the analysed pattern.`);
        }
        doubles[line + row * along] += otherScale ? values[k] * scale * otherScale[j] : values[k];
      }
    }
  }

  /** Eliminates what it can of the first `candidates` rows, and returns how many that is. */
  private eliminate(candidates: number): number {
    const { kind } = this.input;
    const { kernels } = this.workspace;
    const { integers, labels, order } = this.view;
    let pivots: number;
    if (this.rowSums) pivots = this.eliminateNetwork(candidates, this.rowSums);
    else if (kind === 'general') pivots = kernels.eliminateGeneral(candidates);
    else if (kind === 'indefinite') pivots = kernels.eliminateIndefinite(candidates);
    else pivots = kernels.eliminateDefinite(candidates, false);

    const canDelay = this.pivoting && order > candidates;
    if (pivots === candidates || canDelay) return pivots;
    const unknown = this.analysis.order[integers[labels + pivots + (this.symmetric ? 0 : order)]];
    const fault = kind === 'definite' ? 'singular or not positive definite' : 'singular';
    throw new SingularMatrixError(unknown, fault);
  }

  private eliminateNetwork(candidates: number, rowSums: Float64Array): number {
    const { doubles, integers, order, extras, labels } = this.view;
    for (let i = 0; i < order; i++) doubles[extras + i] = rowSums[integers[labels + i]];
    const { kernels } = this.workspace;
    const pivots = this.symmetric
      ? kernels.eliminateDefinite(candidates, true)
      : kernels.eliminateDominant(candidates);
    for (let i = pivots; i < order; i++) rowSums[integers[labels + i]] = doubles[extras + i];
    return pivots;
  }
}
