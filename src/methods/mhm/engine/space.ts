import { type Family, largestOver } from '../../../elements/family.ts';
import { lagrange, type NodalElement } from '../../../elements/lagrange.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { SparseBuilder, type SparseMatrix } from '../../../linalg/sparse.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { inverseJacobian } from '../../../mesh/reference-cell.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { diagonalLength } from '../../../mesh/vectors.ts';
import type { MacroField } from '../../../problem/skeleton.ts';
import { rigidMotions } from './bases.ts';
import { addTraceCoupling } from './coupling.ts';
import { mapGradients, type SpacePoint, tablesOf } from './space-point.ts';
import type { LocalSystem, TraceTable } from './types.ts';

/**
 * Continuous P_k on simplices, Q_k on boxes and their product on prisms, on a sub-mesh or any other
 * plane or solid mesh. Unknown `components` × n + c is component c at node n.
 */
export class ContinuousSpace {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly components: number;
  readonly family: Family<NodalElement>;
  readonly nodeCount: number;
  readonly size: number;
  /** The most nodes that a cell has. */
  readonly width: number;
  private readonly cellStart: Int32Array;
  private readonly cellNodes: Int32Array;
  private readonly map: CellMap;
  private readonly point: SpacePoint;
  private readonly slopes: Float64Array;

  constructor(mesh: Mesh, degree: number, components = 1) {
    this.mesh = mesh;
    this.degree = degree;
    this.components = components;
    this.family = lagrange(degree);
    const { size, cellStart, dofs } = dofMap(mesh, this.family);
    this.nodeCount = size;
    this.size = size * components;
    this.cellStart = cellStart;
    this.cellNodes = dofs;
    this.width = largestOver(mesh.cells.shapes, (shape) => this.family(shape).basis.count);
    this.map = new CellMap(mesh);
    this.slopes = new Float64Array(3 * this.width);
    this.point = {
      cell: -1,
      index: 0,
      weight: 0,
      nodes: dofs,
      local: new Float64Array(3),
      position: new Float64Array(3),
      values: new Float64Array(this.width),
      gradients: new Float64Array(mesh.dimension * this.width),
      inverseJacobian: new Float64Array(9),
    };
  }

  /** In the order of the element's points. */
  nodesOf(cell: number): Int32Array {
    return this.cellNodes.subarray(this.cellStart[cell], this.cellStart[cell + 1]);
  }

  /** x, y, z of each node. */
  positions(): Float64Array {
    const positions = new Float64Array(3 * this.nodeCount);
    for (let cell = 0; cell < this.mesh.cellCount; cell++) {
      const { nodes, position } = this.enter(cell);
      this.family(this.map.shape).points.forEach(([xi, eta, zeta], i) => {
        this.map.position(xi, eta, zeta, position);
        positions.set(position, 3 * nodes[i]);
      });
    }
    return positions;
  }

  /** The functions at a reference point of a cell. */
  at(cell: number, local: ArrayLike<number>): SpacePoint {
    const point = this.enter(cell);
    const { basis } = this.family(this.map.shape);
    for (let i = 0; i < 3; i++) point.local[i] = local[i];
    basis.evaluate(local, point.values);
    basis.differentiate(local, this.slopes);
    this.place(this.slopes);
    return point;
  }

  /** Visits the Gauss points of one cell, `order` along each reference axis. */
  forCellPoints(cell: number, order: number, visit: (point: SpacePoint) => void): void {
    const { rule, values, slopes } = tablesOf(this.degree, order)(this.mesh.cells.shapes[cell]);
    for (let q = 0; q < values.length; q++) {
      const point = this.enter(cell);
      for (let i = 0; i < 3; i++) point.local[i] = rule[4 * q + i];
      point.values.set(values[q]);
      point.index = q;
      point.weight = rule[4 * q + 3] * this.place(slopes[q]);
      visit(point);
    }
  }

  forEachPoint(order: number, visit: (point: SpacePoint) => void): void {
    for (let cell = 0; cell < this.mesh.cellCount; cell++) this.forCellPoints(cell, order, visit);
  }

  /** Writes a field's components at a point; and their gradients, one component after another. */
  evaluate(
    field: Float64Array,
    { nodes, values, gradients }: SpacePoint,
    value: Float64Array,
    gradient?: Float64Array,
  ): void {
    const { components } = this;
    const d = this.mesh.dimension;
    const count = nodes.length;
    for (let c = 0; c < components; c++) {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += field[components * nodes[i] + c] * values[i];
      value[c] = sum;
      for (let k = 0; gradient && k < d; k++) {
        sum = 0;
        for (let i = 0; i < count; i++)
          sum += field[components * nodes[i] + c] * gradients[i * d + k];
        gradient[c * d + k] = sum;
      }
    }
  }

  /**
   * Sums the matrices of the cells. `add` adds one Gauss point's share to its cell's, which has
   * `size` rows and columns: `components` × function + component.
   */
  assemble(
    order: number,
    add: (point: SpacePoint, matrix: Float64Array, size: number) => void,
  ): SparseMatrix {
    const { components } = this;
    const matrix = new Float64Array((components * this.width) ** 2);
    const builder = new SparseBuilder(this.size, this.size, this.mesh.cellCount * matrix.length);
    const unknowns = new Int32Array(components * this.width);
    for (let cell = 0; cell < this.mesh.cellCount; cell++) {
      const nodes = this.nodesOf(cell);
      const size = components * nodes.length;
      matrix.fill(0);
      this.forCellPoints(cell, order, (point) => add(point, matrix, size));
      for (let i = 0; i < size; i++) {
        unknowns[i] = components * nodes[Math.floor(i / components)] + (i % components);
      }
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) builder.add(unknowns[i], unknowns[j], matrix[i * size + j]);
      }
    }
    return builder.build();
  }

  /** C, with room for more unknowns after the space's own and more columns after the multipliers. */
  traceCoupling(
    traces: TraceTable,
    rowCount = this.size,
    columnCount = traces.count,
  ): SparseMatrix {
    const builder = new SparseBuilder(rowCount, columnCount);
    addTraceCoupling(this.mesh, this.family, traces, builder.add.bind(builder));
    return builder.build();
  }

  /** A constant in each component, or the rigid motions, with their weights in L2. */
  kernel(motions: 'constants' | 'rigid', length = this.size): NonNullable<LocalSystem['kernel']> {
    const { components: d, mesh } = this;
    const { min, max } = mesh.bounds;
    const extent = diagonalLength(mesh.bounds);
    const motion = new Float64Array((d * d * (d + 1)) / 2);
    const offset = Array<number>(d).fill(0);
    const move = (x: Float64Array, first: number): void => {
      mesh.axes.forEach((axis, k) => {
        if (k < d) offset[k] = (x[first + axis] - (min[axis] + max[axis]) / 2) / extent;
      });
      rigidMotions(offset, motion);
    };
    const count = motions === 'rigid' ? motion.length / d : d;
    const [modes, weights] = [0, 1].map(() =>
      Array.from({ length: count }, () => new Float64Array(length)),
    );
    const positions = this.positions();
    for (let node = 0; node < this.nodeCount; node++) {
      move(positions, 3 * node);
      modes.forEach((mode, k) => mode.set(motion.subarray(k * d, (k + 1) * d), d * node));
    }
    this.forEachPoint(Math.ceil(this.degree / 2) + 2, ({ nodes, values, weight, position }) => {
      move(position, 0);
      for (let k = 0; k < count; k++) {
        for (let i = 0; i < nodes.length; i++) {
          for (let c = 0; c < d; c++) {
            weights[k][d * nodes[i] + c] += weight * values[i] * motion[k * d + c];
          }
        }
      }
    });
    return { modes, weights };
  }

  /** A field at the corners of the cells, as `solutionSkeleton` wants it. */
  atCorners(field: Float64Array): Omit<MacroField, 'mesh'> {
    const { components, mesh } = this;
    const { nodeStart, nodes } = mesh.cells;
    const values = new Float64Array(components * nodes.length);
    for (let cell = 0, k = 0; cell < mesh.cellCount; cell++) {
      for (let at = this.cellStart[cell]; k < nodeStart[cell + 1]; k++, at++) {
        const first = components * this.cellNodes[at];
        values.set(field.subarray(first, first + components), components * k);
      }
    }
    return { components, values };
  }

  private enter(cell: number): SpacePoint {
    const { point } = this;
    if (point.cell === cell) return point;
    point.cell = cell;
    point.nodes = this.nodesOf(cell);
    this.map.moveTo(cell);
    return point;
  }

  /** Maps the point and the reference gradients to the cell. Returns the ratio of volumes. */
  private place(slopes: Float64Array): number {
    const { map, mesh } = this;
    const { local, position, inverseJacobian: inverse } = this.point;
    const volume = map.differentiate(local[0], local[1], local[2]);
    map.position(local[0], local[1], local[2], position);
    inverse.set(inverseJacobian(map, volume));
    mapGradients(this.point, slopes, mesh.axes);
    return volume;
  }
}
