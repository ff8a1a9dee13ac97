import { LocalMass } from '../../elements/mass-matrix.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { accumulate, multiply, type SparseMatrix, sumRepeats } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { totalFlows } from '../../problem/balance.ts';
import type { Problem } from '../../problem/types.ts';
import { arcCount, listOutlets, type Outlet, splitArcs } from './arcs.ts';
import { ROOT } from './tree.ts';

/**
 * The unhybridised equations on the dual graph. Along each arc Darcy's law reads
 * (M u)_e + outside_e = p(tail) - p(head), with p = 0 at the root; and every cell balances.
 */
export interface MixedSystem {
  readonly problem: Problem;
  /** M over all arcs, with the resistances of Robin faces and links on its diagonal. */
  readonly resistance: SparseMatrix;
  readonly diagonal: Float64Array;
  readonly outlets: readonly Outlet[];
  /** The arcs whose flux is unknown: all but the faces with a given flux. */
  readonly freeArcs: Int32Array;
  /** The cell that each arc leaves, and the cell or ROOT that it enters. Junctions follow the cells. */
  readonly tail: Int32Array;
  readonly head: Int32Array;
}

export function assembleMixed(problem: Problem): MixedSystem {
  const { cellCount, cellStart, cellFaces, sideArcs, faceSign, junctions } = problem.mesh;
  const hubs = new Map(Array.from(junctions, (face, k) => [face, cellCount + k]));
  const arcs = arcCount(problem);
  const outlets = listOutlets(problem);
  const tail = new Int32Array(arcs);
  const head = new Int32Array(arcs).fill(ROOT);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      (faceSign[side] > 0 ? tail : head)[sideArcs[side]] = cell;
      const hub = hubs.size > 0 ? hubs.get(cellFaces[side]) : undefined;
      if (hub !== undefined) (faceSign[side] > 0 ? head : tail)[sideArcs[side]] = hub;
    }
  }
  const isOutlet = new Uint8Array(arcs);
  for (const { arc, cell } of outlets) {
    tail[arc] = cell;
    isOutlet[arc] = 1;
  }
  const freeArcs = head.map((_, arc) => arc).filter((arc) => head[arc] !== ROOT || isOutlet[arc]);

  const resistance = assembleResistance(problem, outlets);
  const diagonal = new Float64Array(arcs);
  for (let arc = 0, k = 0; arc < arcs; arc++) {
    for (; k < resistance.rowStart[arc + 1]; k++) {
      if (resistance.columns[k] === arc) diagonal[arc] = resistance.values[k];
    }
  }
  return { problem, resistance, diagonal, outlets, freeArcs, tail, head };
}

function assembleResistance(problem: Problem, outlets: readonly Outlet[]): SparseMatrix {
  const { mesh, permeability } = problem;
  const { cellCount, cellStart, sideArcs, faceSign } = mesh;
  const size = arcCount(problem);
  const rowStart = new Int32Array(size + 1);
  for (let cell = 0; cell < cellCount; cell++) {
    const [first, end] = [cellStart[cell], cellStart[cell + 1]];
    for (let side = first; side < end; side++) rowStart[sideArcs[side] + 1] += end - first;
  }
  for (const { arc } of outlets) rowStart[arc + 1]++;
  accumulate(rowStart);

  const columns = new Int32Array(rowStart[size]);
  const values = new Float64Array(rowStart[size]);
  const next = rowStart.slice(0, size);
  const add = (row: number, column: number, value: number): void => {
    columns[next[row]] = column;
    values[next[row]++] = value;
  };
  const mass = new LocalMass(mesh, permeability);
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cellStart[cell];
    const count = mass.compute(cell);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) {
        const sign = faceSign[first + i] * faceSign[first + j];
        add(sideArcs[first + i], sideArcs[first + j], sign * mass.matrix[i * count + j]);
      }
    }
  }
  for (const { arc, resistance } of outlets) add(arc, arc, resistance);
  return sumRepeats({ rowCount: size, columnCount: size, rowStart, columns, values });
}

/** How far a flux and a pressure are from obeying Darcy's law. */
export class DarcyMisfit {
  /** On each free arc, the drop in pressure that is left over. */
  readonly residual: Float64Array;
  /** The residual of no flux and no pressure: minus the pressure outside each outlet. */
  readonly load: Float64Array;
  private readonly system: MixedSystem;
  private readonly largestLoad: number;
  private flowScale = 0;
  private pressureScale = 0;

  constructor(system: MixedSystem) {
    this.system = system;
    this.residual = new Float64Array(system.tail.length);
    this.load = new Float64Array(system.tail.length);
    for (const { arc, pressure } of system.outlets) this.load[arc] = -pressure;
    this.largestLoad = maxAbs(this.load);
  }

  /**
   * Subtracts pressures before anything else, so that a tiny drop in good rock keeps its digits.
   * For a correction to some fields, `load` is the residual of those.
   */
  evaluate(arcFlux: Float64Array, { high, low }: SplitVector, load = this.load): void {
    const { residual } = this;
    const { resistance, freeArcs, tail, head } = this.system;
    multiply(resistance, arcFlux, residual);
    for (let k = 0; k < freeArcs.length; k++) {
      const arc = freeArcs[k];
      const from = tail[arc];
      const to = head[arc];
      const drop =
        to === ROOT
          ? high[from] + load[arc] + low[from]
          : high[from] - high[to] + load[arc] + (low[from] - low[to]);
      residual[arc] = drop - residual[arc];
    }
  }

  /** Takes the total inflow and the largest pressure of these fields as the yardsticks. */
  calibrate(arcFlux: Float64Array, pressure: Float64Array): void {
    const { problem } = this.system;
    this.flowScale = totalFlows(problem, { pressure, ...splitArcs(problem, arcFlux) }).inflow;
    this.pressureScale = Math.max(maxAbs(pressure), this.largestLoad);
  }

  /**
   * The two sizes of a residual on `arcs`: the 2-norm of the flows r_e / M_ee that it would drive,
   * which speaks for permeable rock, and its largest entry, which speaks for tight rock.
   */
  sizes(arcs: Int32Array, residual: Float64Array): MisfitSizes {
    const { diagonal } = this.system;
    let squares = 0;
    for (let k = 0; k < arcs.length; k++) squares += (residual[k] / diagonal[arcs[k]]) ** 2;
    return { flow: Math.sqrt(squares), pressure: maxAbs(residual) };
  }

  /** The larger of the two, each over its yardstick. */
  relative({ flow, pressure }: MisfitSizes): number {
    const share = (size: number, scale: number): number => (size === 0 ? 0 : size / scale);
    return Math.max(share(flow, this.flowScale), share(pressure, this.pressureScale));
  }
}

export interface MisfitSizes {
  readonly flow: number;
  readonly pressure: number;
}
