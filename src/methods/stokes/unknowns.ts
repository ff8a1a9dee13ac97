import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { lagrange, type NodalElement } from '../../elements/lagrange.ts';
import { dofMap } from '../../elements/terminals.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { SIMPLICES } from '../../mesh/refine/simplices.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type Pair, pairWidth, type StokesElement } from './element.ts';
import { jetsOf } from './jets.ts';

/** The points of a scalar space: those of each cell in turn are in `ofCells`. */
export interface Nodes {
  readonly element: NodalElement;
  readonly count: number;
  readonly ofCells: Int32Array;
}

export function brokenNodes(mesh: Mesh, element: NodalElement): Nodes {
  const count = mesh.cellCount * element.basis.count;
  return { element, count, ofCells: allIndices(count) };
}

export function continuousNodes(mesh: Mesh, degree: number): Nodes {
  const { size, dofs } = dofMap(mesh, lagrange(degree));
  // Numbered afresh, since the mesh may have nodes that no cell uses.
  const numbers = new Int32Array(size).fill(-1);
  let count = 0;
  const ofCells = dofs.map((dof) => (numbers[dof] < 0 ? (numbers[dof] = count++) : numbers[dof]));
  return { element: lagrange(degree)(SIMPLICES[mesh.dimension]), count, ofCells };
}

/** P_k/P_k with m_k = `stabilisation` × C_k; or, if that is zero, Taylor and Hood's P_k/P_(k-1). */
export interface Scheme {
  readonly degree: number;
  readonly stabilisation: number;
}

export function continuousUnknowns(mesh: Mesh, { degree, stabilisation }: Scheme): Unknowns {
  const velocity = continuousNodes(mesh, degree);
  if (stabilisation > 0) return new Unknowns(mesh, velocity, velocity);
  const constant = brokenNodes(mesh, lagrange(0)(SIMPLICES[mesh.dimension]));
  return new Unknowns(mesh, velocity, degree > 1 ? continuousNodes(mesh, degree - 1) : constant);
}

/** Component a of the velocity at node i is unknown d i + a. The pressures follow. */
export class Unknowns {
  readonly mesh: Mesh;
  readonly velocity: Nodes;
  readonly pressure: Nodes;
  readonly pair: Pair;
  readonly firstPressure: number;
  readonly count: number;
  readonly width: number;
  /** Those of each cell in turn, in the order of its element matrix. */
  readonly ofCells: Int32Array;

  constructor(mesh: Mesh, velocity: Nodes, pressure: Nodes) {
    const d = mesh.dimension;
    this.mesh = mesh;
    this.velocity = velocity;
    this.pressure = pressure;
    this.pair = { velocity: velocity.element, pressure: pressure.element };
    this.firstPressure = d * velocity.count;
    this.count = this.firstPressure + pressure.count;
    this.width = pairWidth(this.pair, d);
    this.ofCells = new Int32Array(this.width * mesh.cellCount);
    const [n, m] = [velocity.element.basis.count, pressure.element.basis.count];
    for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
      for (let a = 0; a < d; a++) {
        for (let i = 0; i < n; i++) this.ofCells[k++] = d * velocity.ofCells[n * cell + i] + a;
      }
      for (let j = 0; j < m; j++)
        this.ofCells[k++] = this.firstPressure + pressure.ofCells[m * cell + j];
    }
  }

  /** The unknowns of each cell in turn, as in a `Flow`. */
  spread(values: Float64Array): Float64Array {
    const spread = new Float64Array(this.ofCells.length);
    for (let k = 0; k < spread.length; k++) spread[k] = values[this.ofCells[k]];
    return spread;
  }

  /** The integral of each unknown's function. */
  integrals(): Float64Array {
    const { mesh, pair, ofCells } = this;
    const velocities = meansOf(pair.velocity, mesh.dimension);
    const means = [
      ...mesh.axes.flatMap(() => velocities),
      ...meansOf(pair.pressure, mesh.dimension),
    ];
    const integrals = new Float64Array(this.count);
    for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
      for (const mean of means) integrals[ofCells[k++]] += mean * mesh.cellVolumes[cell];
    }
    return integrals;
  }
}

function meansOf(element: NodalElement, dimension: number): number[] {
  const order = element.degree + 2;
  const rule = quadratureRule(SIMPLICES[dimension], order);
  const table = jetsOf(element, dimension).table(order);
  const { volume } = SHAPES[SIMPLICES[dimension]];
  return element.points.map(
    (_, i) => table.reduce((sum, jets, q) => sum + rule[4 * q + 3] * jets[i], 0) / volume,
  );
}

export interface Equations {
  readonly builder: SparseBuilder;
  readonly load: Float64Array;
}

/** Of the element matrices together: a gigabyte while they are being summed. */
const MAX_ENTRIES = 4e7;
/** The multiscale method never holds them all at once, but keeps its basis functions. */
const MAX_MULTISCALE_ENTRIES = 2e8;

function checkEntries(cells: number, width: number, limit: number): void {
  if (cells * width ** 2 <= limit) return;
  throw new InputError(
    `these elements need too much memory on ${formatCount(cells)} triangles or tetrahedra: the limit is ` +
      `${formatCount(Math.floor(limit / width ** 2))}. Use a lower degree, or a coarser mesh.`,
  );
}

/** Throws if a multiscale solve with this many micro cells would not fit in memory. */
export function checkSize(cells: number, dimension: number, degree: number): void {
  checkEntries(
    cells,
    (dimension + 1) * lagrange(degree)(SIMPLICES[dimension]).basis.count,
    MAX_MULTISCALE_ENTRIES,
  );
}

export function emptyEquations({ count, mesh, width }: Unknowns): Equations {
  checkEntries(mesh.cellCount, width, MAX_ENTRIES);
  return { builder: new SparseBuilder(count), load: new Float64Array(count) };
}

/** Adds the matrix and the load that `element` holds for this cell. */
export function addCell(
  { builder, load }: Equations,
  { width, ofCells }: Unknowns,
  element: Pick<StokesElement, 'matrix' | 'load'>,
  cell: number,
): void {
  for (let i = 0, k = 0; i < width; i++) {
    const row = ofCells[width * cell + i];
    load[row] += element.load[i];
    for (let j = 0; j < width; j++)
      builder.add(row, ofCells[width * cell + j], element.matrix[k++]);
  }
}
