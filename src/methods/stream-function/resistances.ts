import { LocalMass } from '../../elements/mass-matrix.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { QUADRILATERAL } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';

/** Up to this share of the cells, it pays to reassemble their rows alone. */
const FEW_CELLS = 0.05;

/** The mass matrices of all the cells of a plane mesh, kept so that an edit redoes only a few. */
export class CellResistances {
  private readonly mesh: Mesh;
  /** Numbers per cell: the lower triangle of the largest matrix, row by row. */
  private readonly stride: number;
  private readonly entries: Float64Array;
  private permeability: TensorField | undefined;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.stride = mesh.cells.shapes.includes(QUADRILATERAL) ? 10 : 6;
    this.entries = new Float64Array(this.stride * mesh.cellCount);
  }

  /** Returns the cells that have changed, unless they are so many that it makes no odds. */
  update(permeability: TensorField): number[] | undefined {
    const { mesh, stride, entries } = this;
    const { components, values } = permeability;
    const old = this.permeability?.components === components ? this.permeability.values : undefined;
    const mass = new LocalMass(mesh, permeability);
    let changed: number[] | undefined = old && [];
    for (let k = 0; k < values.length; k++) {
      if (old && old[k] === values[k]) continue;
      const cell = (k / components) | 0;
      if (changed && changed.push(cell) > FEW_CELLS * mesh.cellCount) changed = undefined;
      const size = mass.compute(cell);
      for (let i = 0, at = stride * cell; i < size; i++) {
        for (let j = 0; j <= i; j++) entries[at++] = mass.matrix[i * size + j];
      }
      k = (cell + 1) * components - 1;
    }
    this.permeability = permeability;
    return changed;
  }

  /** Writes one cell's matrix, row by row, and returns its size. */
  read(cell: number, out: Float64Array): number {
    const { entries } = this;
    const size = this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell];
    for (let i = 0, at = this.stride * cell; i < size; i++) {
      for (let j = 0; j <= i; j++) out[i * size + j] = out[j * size + i] = entries[at++];
    }
    return size;
  }

  /** The lower triangle of curlᵀ M curl, written out for speed. False if the cell is no triangle. */
  curlOnTriangle(cell: number, out: Float64Array): boolean {
    if (this.mesh.cellStart[cell + 1] - this.mesh.cellStart[cell] !== 3) return false;
    const { entries: m } = this;
    const at = this.stride * cell;
    out[3] = m[at + 1] + m[at + 3] - m[at] - m[at + 4];
    out[6] = m[at + 3] + m[at + 4] - m[at + 5] - m[at + 1];
    out[7] = m[at + 4] + m[at + 1] - m[at + 2] - m[at + 3];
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
      let d0 = m[at] * u0 + m[at + 1] * u1 + m[at + 3] * u2;
      let d1 = m[at + 1] * u0 + m[at + 2] * u1 + m[at + 4] * u2;
      let d2 = m[at + 3] * u0 + m[at + 4] * u1 + m[at + 5] * u2;
      if (cellStart[cell + 1] - s === 4) {
        const u3 = signs[s + 3] * arcFlux[faces[s + 3]];
        d0 += m[at + 6] * u3;
        d1 += m[at + 7] * u3;
        d2 += m[at + 8] * u3;
        const d3 = m[at + 6] * u0 + m[at + 7] * u1 + m[at + 8] * u2 + m[at + 9] * u3;
        arcDrop[faces[s + 3]] += signs[s + 3] * d3;
      }
      arcDrop[faces[s]] += signs[s] * d0;
      arcDrop[faces[s + 1]] += signs[s + 1] * d1;
      arcDrop[faces[s + 2]] += signs[s + 2] * d2;
    }
  }
}
