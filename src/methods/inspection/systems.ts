import { InputError } from '../../core/errors.ts';
import type { Pacer } from '../../core/pacer.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { networkDiagonal } from '../../linalg/network.ts';
import { type LinearOperator, multiply, type SparseMatrix } from '../../linalg/sparse.ts';
import { localFace } from '../../mesh/faces.ts';
import { MAX_CELL_FACES } from '../../mesh/shapes.ts';
import { LocalMass } from '../../elements/mass-matrix.ts';
import type { Problem } from '../../problem/types.ts';
import { acceptsDualGraph } from '../dual-graph/arcs.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import { ROOT } from '../dual-graph/tree.ts';
import { assembleHybrid, numberFaces } from '../hybrid/system.ts';
import { SchurComplement } from '../pressure-schur/complement.ts';
import { saddlePointMatrix } from '../saddle-point/system.ts';

export const SYSTEM_KINDS = ['saddle', 'hybrid', 'schur'] as const;
export type SystemKind = (typeof SYSTEM_KINDS)[number];

/** An entry this small against the diagonal is a zero with rounding on it. */
const NEGLIGIBLE = 1e-14;

/** Where the unknowns of a system are. */
export interface Unknowns {
  /** The face of each, or -1. */
  readonly faces: Int32Array;
  /** The cell of each that has no face, or -1. */
  readonly cells: Int32Array;
  /** How many are fluxes. They come first, and one with a cell is the flow into a link. */
  readonly fluxes: number;
}

export type EntryVisitor = (column: number, value: number) => void;

/** One of the symmetric matrices of RT0, laid open. */
export interface OpenSystem extends Unknowns {
  readonly operator: LinearOperator;
  /** Whether each row costs a solve. Such a matrix is not a sum over the cells. */
  readonly implicit: boolean;
  /** Visits a row's non-zero entries, as they are once the first `assembled` cells are in. */
  visitRow(row: number, assembled: number, visit: EntryVisitor): void;
  inverse(pacer: Pacer): Promise<LinearOperator>;
  /** A positive diagonal W, such that W⁻¹A is free of the units of its unknowns. */
  weights(): Float64Array;
}

/** The problem is in standard form. */
export async function openSystem(
  problem: Problem,
  kind: SystemKind,
  pacer: Pacer,
): Promise<OpenSystem> {
  const verdict = acceptsDualGraph(problem);
  if (verdict !== true) throw new InputError(`this scene has no such matrix: ${verdict}.`);
  if (kind === 'schur') return openSchur(problem, pacer);
  return kind === 'saddle' ? openSaddle(problem) : openHybrid(problem);
}

/** [M -Bᵀ; -B 0]. Its weights are the diagonals of M and of B diag(M)⁻¹ Bᵀ. */
function openSaddle(problem: Problem): OpenSystem {
  const { mesh } = problem;
  const mixed = assembleMixed(problem);
  const { freeArcs, tail, head } = mixed;
  const matrix = saddlePointMatrix(mixed);
  const [size, fluxes] = [matrix.rowCount, freeArcs.length];
  const faces = new Int32Array(size).fill(-1);
  const cells = faces.map((_, row) => Math.max(-1, row - fluxes));
  const diagonal = new Float64Array(size);
  const rowOfFace = new Int32Array(mesh.faceCount).fill(-1);
  freeArcs.forEach((arc, row) => {
    diagonal[row] = mixed.diagonal[arc];
    if (arc < mesh.faceCount) rowOfFace[(faces[row] = arc)] = row;
    else cells[row] = tail[arc];
  });
  const mass = new LocalMass(mesh, problem.permeability);

  function visitShare(row: number, cell: number, visit: EntryVisitor): void {
    const count = mass.compute(cell);
    const [first, i] = [mesh.cellStart[cell], localFace(mesh, cell, faces[row])];
    for (let j = 0; j < count; j++) {
      const sign = mesh.faceSign[first + i] * mesh.faceSign[first + j];
      visit(rowOfFace[mesh.cellFaces[first + j]], sign * mass.matrix[i * count + j]);
    }
    visit(fluxes + cell, -mesh.faceSign[first + i]);
  }

  return {
    ...assembledRows(problem, { faces, cells, fluxes }, matrix, diagonal, visitShare),
    operator: { size, apply: (x, out) => multiply(matrix, x, out) },
    inverse: (pacer) => factorisePaced(matrix, pacer, { kind: 'indefinite' }),
    weights() {
      const weights = diagonal.slice();
      freeArcs.forEach((arc, row) => {
        weights[fluxes + tail[arc]] += 1 / diagonal[row];
        if (head[arc] !== ROOT) weights[fluxes + head[arc]] += 1 / diagonal[row];
      });
      return weights;
    },
  };
}

/** Its weights are its diagonal. */
function openHybrid(problem: Problem): OpenSystem {
  const { mesh } = problem;
  const numbering = numberFaces(problem);
  const { matrix: network, elements } = assembleHybrid(problem, numbering);
  const { matrix, operator } = systemOfNetwork(network);
  const faces = new Int32Array(numbering.size);
  numbering.faceUnknowns.forEach((row, face) => row >= 0 && (faces[row] = face));
  const unknowns = { faces, cells: faces.map(() => -1), fluxes: 0 };
  const diagonal = networkDiagonal(network);
  const local = new Float64Array(MAX_CELL_FACES ** 2);

  function visitShare(row: number, cell: number, visit: EntryVisitor): void {
    elements.cellMatrix(cell, local);
    const [first, i] = [mesh.cellStart[cell], localFace(mesh, cell, faces[row])];
    const count = mesh.cellStart[cell + 1] - first;
    for (let j = 0; j < count; j++) visit(elements.terminals[first + j], local[i * count + j]);
  }

  return {
    ...assembledRows(problem, unknowns, matrix, diagonal, visitShare),
    operator,
    inverse: (pacer) => factorisePaced(network, pacer),
    weights: () => diagonal,
  };
}

/**
 * A row is empty until its first cell is in, and is the solver's own once its last is. In between
 * it has one cell's share, in which a negative column is a face that is no unknown.
 */
function assembledRows(
  { mesh }: Problem,
  unknowns: Unknowns,
  { rowStart, columns, values }: SparseMatrix,
  diagonal: Float64Array,
  visitShare: (row: number, cell: number, visit: EntryVisitor) => void,
): Unknowns & Pick<OpenSystem, 'implicit' | 'visitRow'> {
  const { faces, cells } = unknowns;
  const counts = (row: number, column: number, value: number): boolean =>
    column >= 0 && Math.abs(value) > NEGLIGIBLE * Math.min(diagonal[row], diagonal[column]);
  return {
    ...unknowns,
    implicit: false,
    visitRow(row, assembled, visit) {
      const face = faces[row];
      const first = face < 0 ? cells[row] : mesh.faceCells[mesh.faceStart[face]];
      const last = face < 0 ? first : mesh.faceCells[mesh.faceStart[face + 1] - 1];
      if (last < assembled) {
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          if (counts(row, columns[k], values[k])) visit(columns[k], values[k]);
        }
      } else if (first < assembled) {
        visitShare(
          row,
          first,
          (column, value) => counts(row, column, value) && visit(column, value),
        );
      }
    },
  };
}

/** B M⁻¹ Bᵀ. Its weights are the cells' volumes, which make it a discrete -div K grad. */
async function openSchur(problem: Problem, pacer: Pacer): Promise<OpenSystem> {
  const operator = await SchurComplement.of(assembleMixed(problem), pacer);
  const { size } = operator;
  const [unit, entries] = [new Float64Array(size), new Float64Array(size)];
  return {
    faces: new Int32Array(size).fill(-1),
    cells: new Int32Array(size).map((_, cell) => cell),
    fluxes: 0,
    operator,
    implicit: true,
    visitRow(row, _assembled, visit) {
      unit[row] = 1;
      operator.apply(unit, entries);
      unit[row] = 0;
      for (let column = 0; column < size; column++) {
        if (Math.abs(entries[column]) > NEGLIGIBLE * entries[row]) visit(column, entries[column]);
      }
    },
    // The last diagonal block of the saddle-point matrix's inverse is -S⁻¹.
    async inverse(pacer) {
      const saddle = openSaddle(problem);
      const whole = await saddle.inverse(pacer);
      const [load, solution] = [new Float64Array(whole.size), new Float64Array(whole.size)];
      return {
        size,
        apply(x, out) {
          load.set(x, saddle.fluxes);
          whole.apply(load, solution);
          for (let cell = 0; cell < size; cell++) out[cell] = -solution[saddle.fluxes + cell];
        },
      };
    },
    weights: () => problem.mesh.cellVolumes,
  };
}
