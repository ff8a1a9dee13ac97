import type { Family } from '../../../elements/family.ts';
import type { HdivElement } from '../../../elements/hdiv.ts';
import { CellMetric } from '../../../elements/metric.ts';
import type { TensorField } from '../../../elements/tensor-field.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { SparseBuilder, type SparseMatrix } from '../../../linalg/sparse.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { Eliminations } from '../../higher-order/elimination.ts';

/** A cell's coefficient, as a sum of weight × variable. */
type Terms = readonly (readonly [variable: number, weight: number])[];

export interface MixedElement {
  readonly element: HdivElement;
  readonly mass: Float64Array;
  /** For each velocity function. */
  readonly terms: readonly Terms[];
  /** Its pressures are the variables from this one on. */
  readonly firstPressure: number;
}

/**
 * The mixed problem of a macro cell with its boundary fluxes constrained: those at terminal t are
 * row t of `rim` times some columns. The variables are the `size` unknowns, which are the inner
 * fluxes, the bubbles and the pressures; and then those columns.
 */
export class ConstrainedMixedSystem {
  readonly size: number;
  readonly cells: readonly MixedElement[];
  /** The blocks of [-M Bᵀ; B 0]: among the unknowns, from them to the columns, and among those. */
  readonly matrix: SparseBuilder;
  readonly coupling: SparseBuilder;
  readonly direct: Float64Array;

  constructor(
    mesh: Mesh,
    permeability: TensorField,
    family: Family<HdivElement>,
    rim: SparseMatrix,
  ) {
    const { shapes } = mesh.cells;
    const { size: terminals, cellStart, dofs } = dofMap(mesh, family);
    const sharers = new Int32Array(terminals);
    for (const dof of dofs) sharers[dof]++;
    const size = (this.size = shapes.reduce(
      (sum, shape) => {
        const { count, points, pressure } = family(shape);
        return sum + count - points.length + pressure.basis.count;
      },
      sharers.filter((count) => count > 1).length,
    ));

    let next = 0;
    const numbers = new Int32Array(terminals).fill(-1);
    function faceTerms(dof: number): Terms {
      if (numbers[dof] >= 0) return [[numbers[dof], -1]];
      if (sharers[dof] > 1) return [[(numbers[dof] = next++), 1]];
      const first = rim.rowStart[dof];
      return Array.from(rim.columns.subarray(first, rim.rowStart[dof + 1]), (column, k) => [
        size + column,
        rim.values[first + k],
      ]);
    }
    const metric = new CellMetric(mesh, permeability);
    this.cells = Array.from(shapes, (shape, cell) => {
      const element = family(shape);
      const mass = new Float64Array(element.count ** 2);
      metric.map.moveTo(cell);
      Eliminations.of(shape, element).table.integrate(metric, cell, 'resistivity', mass);
      const terms = Array.from({ length: element.count }, (_, i): Terms =>
        i < element.points.length ? faceTerms(dofs[cellStart[cell] + i]) : [[next++, 1]],
      );
      const firstPressure = next;
      next += element.pressure.basis.count;
      return { element, mass, terms, firstPressure };
    });

    const { columnCount } = rim;
    this.matrix = new SparseBuilder(size);
    this.coupling = new SparseBuilder(size, columnCount);
    this.direct = new Float64Array(columnCount ** 2);
    const add = (row: number, column: number, value: number): void => {
      if (row < size && column < size) this.matrix.add(row, column, value);
      else if (row < size) this.coupling.add(row, column - size, value);
      else if (column >= size) this.direct[(row - size) * columnCount + column - size] += value;
    };
    for (const { element, mass, terms, firstPressure } of this.cells) {
      const { count, divergence, pressure } = element;
      for (let i = 0; i < count; i++) {
        for (const [row, weight] of terms[i]) {
          for (let j = 0; j < count; j++) {
            for (const term of terms[j]) add(row, term[0], -weight * term[1] * mass[i * count + j]);
          }
          for (let a = 0; a < pressure.basis.count; a++) {
            add(row, firstPressure + a, weight * divergence[a * count + i]);
            add(firstPressure + a, row, weight * divergence[a * count + i]);
          }
        }
      }
    }
  }

  /** Writes the velocity coefficients of a cell, from all the variables. */
  velocities(cell: number, variables: Float64Array, out: Float64Array): void {
    this.cells[cell].terms.forEach((terms, i) => {
      out[i] = 0;
      for (const term of terms) out[i] += term[1] * variables[term[0]];
    });
  }

  /** The constant pressure, and the weights of the mean: `means` gives those on one cell. */
  constants(
    volumes: Float64Array,
    means: (cell: number) => Float64Array,
  ): { modes: Float64Array[]; weights: Float64Array[] } {
    const [mode, weights] = [new Float64Array(this.size), new Float64Array(this.size)];
    this.cells.forEach(({ element, firstPressure }, cell) => {
      const own = means(cell);
      for (let a = 0; a < element.pressure.basis.count; a++) {
        mode[firstPressure + a] = 1;
        weights[firstPressure + a] = volumes[cell] * own[a];
      }
    });
    return { modes: [mode], weights: [weights] };
  }
}
