import { formatNumber } from '../../core/format.ts';
import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { massImbalance } from '../../problem/balance.ts';
import type { StepResult } from '../../problem/time.ts';
import {
  FLUX,
  type FlowFields,
  type MethodContext,
  type Problem,
  ROBIN,
} from '../../problem/types.ts';
import { imposeFluxes } from '../dual-graph/arcs.ts';
import { linksByCell } from '../hybrid/condensation.ts';
import { numberFaces } from '../hybrid/system.ts';
import { cellResiduals, forecast, joinFindings } from './diagnostics.ts';
import { PlainSolver } from './plain-solver.ts';
import { probeWorstTriangle } from './probe.ts';
import {
  type InverseRule,
  type Precision,
  reals,
  type Reals,
  TriangleInverse,
} from './triangle-inverse.ts';

/**
 * Algorithm 2.6 of Hoteit, Erhel, Mosé, Philippe and Ackerer, with none of the safeguards of `hybrid`.
 * With W = B⁻¹, α = W 1 and G = 1ᵀα + storage, each cell adds W - α αᵀ/G to the matrix; and from the
 * traces T come p = (αᵀT + supply)/G and Q = α p - W T.
 */
class TextbookSystem {
  readonly faceUnknowns: Int32Array;
  readonly size: number;
  /** W, α and G of every cell. */
  readonly inverses: Reals;
  private readonly rowSums: Reals;
  private readonly pivots: Reals;
  private readonly precision: Precision;

  constructor(problem: Problem, triangle: TriangleInverse, precision: Precision) {
    const { cellCount } = problem.mesh;
    ({ faceUnknowns: this.faceUnknowns, size: this.size } = numberFaces(problem));
    this.precision = precision;
    [this.inverses, this.rowSums, this.pivots] = [9, 3, 1].map((n) =>
      reals(precision, n * cellCount),
    );
    const linkOf = linksByCell(problem);
    for (let cell = 0; cell < cellCount; cell++) {
      triangle.load(problem, cell);
      triangle.compute();
      const { inverse, rowSums } = triangle;
      this.inverses.set(inverse, 9 * cell);
      this.rowSums.set(rowSums, 3 * cell);
      this.pivots[cell] = rowSums[0] + rowSums[1] + rowSums[2] + (linkOf(cell)?.conductance ?? 0);
    }
  }

  /** A cell that round-off has left with no inverse, or -1. */
  brokenCell(): number {
    const side = this.rowSums.findIndex((_, k) => !Number.isFinite(this.entry(k, k % 3)));
    return Math.floor(side / 3);
  }

  matrix({ mesh, boundary }: Problem): SparseMatrix {
    const { faceUnknowns } = this;
    const builder = new SparseBuilder(this.size);
    mesh.cellFaces.forEach((face, side) => {
      for (let j = 0; j < 3 && faceUnknowns[face] >= 0; j++) {
        const column = faceUnknowns[mesh.cellFaces[side - (side % 3) + j]];
        if (column >= 0) builder.add(faceUnknowns[face], column, this.entry(side, j));
      }
    });
    mesh.boundaryFaces.forEach((face, k) => {
      const row = faceUnknowns[face];
      if (boundary.kinds[k] === ROBIN) builder.add(row, row, boundary.conductances[k]);
    });
    const matrix = builder.build();
    if (this.precision === 'single') matrix.values.set(matrix.values.map(Math.fround));
    return matrix;
  }

  load(problem: Problem): Float64Array {
    const { mesh, boundary } = problem;
    const { faceUnknowns, rowSums, pivots } = this;
    const supply = this.supply(problem);
    const load = reals(this.precision, this.size);
    mesh.cellFaces.forEach((face, side) => {
      const row = faceUnknowns[face];
      const cell = Math.floor(side / 3);
      if (row < 0) return;
      load[row] += (rowSums[side] * supply[cell]) / pivots[cell];
      for (let j = 0; j < 3; j++) {
        const column = faceUnknowns[mesh.cellFaces[3 * cell + j]];
        if (column < 0) load[row] -= this.entry(side, j) * boundary.values[~column];
      }
    });
    mesh.boundaryFaces.forEach((face, k) => {
      const weight = boundary.kinds[k] === FLUX ? -1 : boundary.conductances[k];
      if (faceUnknowns[face] >= 0) load[faceUnknowns[face]] += weight * boundary.values[k];
    });
    return Float64Array.from(load);
  }

  /** A face's flux is the mean of what its cells make of it; `outflows` has their own figures. */
  recover(
    problem: Problem,
    x: Float64Array,
  ): FlowFields & { traces: Float64Array; outflows: Reals } {
    const { mesh, boundary, links, step } = problem;
    const { cellFaces, faceSign, faceStart } = mesh;
    const { inverses, rowSums, pivots, precision } = this;
    const traces = reals(precision, mesh.faceCount);
    this.faceUnknowns.forEach((k, face) => (traces[face] = k >= 0 ? x[k] : boundary.values[~k]));
    const p = this.supply(problem);
    const outflows = reals(precision, cellFaces.length);
    const flux = new Float64Array(mesh.faceCount);
    for (let cell = 0, first = 0; cell < p.length; cell++, first += 3) {
      for (let j = 0; j < 3; j++) p[cell] += rowSums[first + j] * traces[cellFaces[first + j]];
      p[cell] /= pivots[cell];
      for (let side = first; side < first + 3; side++) {
        const face = cellFaces[side];
        outflows[side] = rowSums[side] * p[cell];
        for (let j = 0; j < 3; j++) {
          outflows[side] -= inverses[3 * side + j] * traces[cellFaces[first + j]];
        }
        flux[face] += (faceSign[side] * outflows[side]) / (faceStart[face + 1] - faceStart[face]);
      }
    }
    imposeFluxes(problem, flux);
    return {
      pressure: Float64Array.from(p),
      flux,
      linkOutflow: Float64Array.from(
        links,
        (link) => link.conductance * (p[link.cell] - link.pressure),
      ),
      stored: step?.conductances.map((c, cell) => c * (p[cell] - step.previous[cell])),
      traces: Float64Array.from(traces),
      outflows,
    };
  }

  /** Of a cell's matrix: the row of one of its sides, and column j. */
  private entry(side: number, j: number): number {
    const cell = Math.floor(side / 3);
    const shared = (this.rowSums[side] * this.rowSums[3 * cell + j]) / this.pivots[cell];
    return this.inverses[3 * side + j] - shared;
  }

  private supply(problem: Problem): Reals {
    const linkOf = linksByCell(problem);
    return reals(this.precision, problem.sources.length).map((_, cell) => {
      const link = linkOf(cell);
      return problem.sources[cell] + (link ? link.conductance * link.pressure : 0);
    });
  }
}

/** Returns the solver of `first`, and of any later step. */
export async function prepareTextbookHybrid(
  first: Problem,
  context: MethodContext,
): Promise<(problem: Problem) => Promise<StepResult>> {
  const precision = context.options.precision as Precision;
  const triangle = new TriangleInverse(context.options.inverse as InverseRule, precision);
  const system = new TextbookSystem(first, triangle, precision);
  const known = joinFindings({ diagnostics: probeWorstTriangle(first, triangle) }, forecast(first));
  const broken = system.brokenCell();
  if (broken >= 0) return async (problem) => ({ ...breakdown(problem, broken), ...known });

  const solver = await PlainSolver.open(system.matrix(first), true, context);
  const x = new Float64Array(system.size);
  return async (problem) => {
    const imbalance = (): number => massImbalance(problem, system.recover(problem, x));
    const outcome = await solver.solve(
      system.load(problem),
      x,
      () => imbalance() <= context.tolerance,
    );
    const { outflows, ...fields } = system.recover(problem, x);
    const lost = massImbalance(problem, fields);
    const solved = outcome.status === 'converged' || outcome.status === 'stalled';
    const failure =
      `round-off has left a cell out of balance by ${formatNumber(lost, 2)} of the inflow. ` +
      'The textbook form does nothing to prevent or repair that.';
    return {
      ...fields,
      ...outcome,
      ...(solved && lost > context.tolerance && { failure }),
      ...joinFindings(cellResiduals(problem, fields, outflows), solver, known),
    };
  };
}

function breakdown({ mesh, links, step }: Problem, cell: number): StepResult {
  return {
    pressure: step?.previous.slice() ?? new Float64Array(mesh.cellCount),
    flux: new Float64Array(mesh.faceCount),
    linkOutflow: new Float64Array(links.length),
    status: 'breakdown',
    unknowns: 0,
    iterations: 0,
    gpuIterations: 0,
    history: [],
    residual: 1,
    notices: [],
    failure: `round-off has left the matrix of ${describeCell(mesh, cell)} with no inverse.`,
  };
}
