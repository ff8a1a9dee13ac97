import {
  isotropicSides,
  LocalMass,
  sidesOfMass,
  triangleMass,
} from '../../elements/mass-matrix.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { QUADRILATERAL } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';

/** Up to this share of the cells, it pays to reassemble their rows alone. */
const FEW_CELLS = 0.05;

/** The mass matrices of all the cells of a plane mesh, kept so that an edit redoes only a few. */
export class CellResistances {
  /** Whether every cell is a triangle. */
  readonly triangular: boolean;
  /** A triangle's `isotropicSides`, or the lower triangle of a quadrilateral's matrix, row by row. */
  readonly entries: Float64Array;
  private readonly mesh: Mesh;
  private readonly stride: number;
  private permeability: TensorField | undefined;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.triangular = !mesh.cells.shapes.includes(QUADRILATERAL);
    this.stride = this.triangular ? 3 : 10;
    this.entries = new Float64Array(this.stride * mesh.cellCount);
  }

  /** Returns the cells that have changed, unless they are so many that it makes no odds. */
  update(permeability: TensorField): number[] | undefined {
    const { mesh, entries } = this;
    const { components, values } = permeability;
    const old = this.permeability?.components === components ? this.permeability.values : undefined;
    const changed = old && changedCells(old, values, components, FEW_CELLS * mesh.cellCount);
    const count = changed?.length ?? mesh.cellCount;
    const mass =
      this.triangular && components === 1 ? undefined : new LocalMass(mesh, permeability);
    for (let k = 0; k < count; k++) {
      const cell = changed ? changed[k] : k;
      if (mass) this.store(cell, mass.compute(cell), mass.matrix);
      else isotropicSides(mesh, cell, values[cell], entries, 3 * cell);
    }
    this.permeability = permeability;
    return changed;
  }

  /** Writes one cell's matrix, row by row, and returns its size. */
  read(cell: number, out: Float64Array): number {
    const { entries } = this;
    const size = this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell];
    let at = this.stride * cell;
    if (size === 3) triangleMass(entries, at, out);
    else {
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) out[i * size + j] = out[j * size + i] = entries[at++];
      }
    }
    return size;
  }

  /** The lower triangle of curlᵀ M curl, written out for speed. False if the cell is no triangle. */
  curlOnTriangle(cell: number, out: Float64Array): boolean {
    if (this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell] !== 3) return false;
    const { entries: e } = this;
    const at = this.stride * cell;
    out[3] = 6 * (e[at] - e[at + 1] - e[at + 2]);
    out[7] = 6 * (e[at + 1] - e[at + 2] - e[at]);
    out[6] = 6 * (e[at + 2] - e[at] - e[at + 1]);
    out[0] = -out[3] - out[6];
    out[4] = -out[3] - out[7];
    out[8] = -out[6] - out[7];
    return true;
  }

  /** arcDrop += M arcFlux: the drop in pressure along each face's normal, within the cells. */
  addDrops(arcFlux: Float64Array, arcDrop: Float64Array): void {
    const { cellCount, cellStart, cellFaces: faces, faceSign: signs } = this.mesh;
    const { entries: m, stride } = this;
    for (let cell = 0, at = 0; cell < cellCount; cell++, at += stride) {
      const s = cellStart[cell];
      const u0 = signs[s] * arcFlux[faces[s]];
      const u1 = signs[s + 1] * arcFlux[faces[s + 1]];
      const u2 = signs[s + 2] * arcFlux[faces[s + 2]];
      let d0, d1, d2;
      if (cellStart[cell + 1] - s === 3) {
        const e0 = m[at];
        const e1 = m[at + 1];
        const e2 = m[at + 2];
        const m01 = e0 + e1 - 3 * e2;
        const m12 = e1 + e2 - 3 * e0;
        const m20 = e2 + e0 - 3 * e1;
        d0 = (3 * (e1 + e2) - e0) * u0 + m01 * u1 + m20 * u2;
        d1 = m01 * u0 + (3 * (e2 + e0) - e1) * u1 + m12 * u2;
        d2 = m20 * u0 + m12 * u1 + (3 * (e0 + e1) - e2) * u2;
      } else {
        const u3 = signs[s + 3] * arcFlux[faces[s + 3]];
        d0 = m[at] * u0 + m[at + 1] * u1 + m[at + 3] * u2 + m[at + 6] * u3;
        d1 = m[at + 1] * u0 + m[at + 2] * u1 + m[at + 4] * u2 + m[at + 7] * u3;
        d2 = m[at + 3] * u0 + m[at + 4] * u1 + m[at + 5] * u2 + m[at + 8] * u3;
        const d3 = m[at + 6] * u0 + m[at + 7] * u1 + m[at + 8] * u2 + m[at + 9] * u3;
        arcDrop[faces[s + 3]] += signs[s + 3] * d3;
      }
      arcDrop[faces[s]] += signs[s] * d0;
      arcDrop[faces[s + 1]] += signs[s + 1] * d1;
      arcDrop[faces[s + 2]] += signs[s + 2] * d2;
    }
  }

  private store(cell: number, size: number, matrix: Float64Array): void {
    let at = this.stride * cell;
    if (size === 3) return sidesOfMass(matrix, this.entries, at);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) this.entries[at++] = matrix[i * size + j];
    }
  }
}

/** Undefined if there are over `limit`. */
function changedCells(
  old: Float64Array,
  values: Float64Array,
  components: number,
  limit: number,
): number[] | undefined {
  const changed: number[] = [];
  for (let k = 0; k < values.length; k++) {
    if (old[k] === values[k]) continue;
    const cell = (k / components) | 0;
    if (changed.push(cell) > limit) return undefined;
    k = (cell + 1) * components - 1;
  }
  return changed;
}
