import { CellMap } from '../../mesh/mapping.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { MAX_FUNCTIONS, type VelocitySpace } from './velocity-space.ts';

/** The weights of u_x v_x, of u_y v_y, of both cross terms, and of div u div v. */
export type FormWeights = (cell: number, out: Float64Array) => void;

/**
 * [A -Bᵀ; -B 0]. The unknowns are the velocities, then the cells' pressures, and then a multiplier
 * on each face with a given flux, which is its pressure.
 */
export function saddleBuilder(
  { mesh, boundary }: Problem,
  space: VelocitySpace,
  form: FormWeights,
): { builder: SparseBuilder; size: number; walls: number[] } {
  const walls = [...boundary.kinds.keys()].filter((k) => boundary.kinds[k] === FLUX);
  const size = space.size + mesh.cellCount + walls.length;
  const builder = new SparseBuilder(size);
  const couple = (row: number, face: number, sign: number): void =>
    space.forFlux(face, (unknown, weight) => {
      builder.add(row, unknown, sign * weight);
      builder.add(unknown, row, sign * weight);
    });

  const map = new CellMap(mesh);
  const unknowns = new Int32Array(MAX_FUNCTIONS);
  const v = new Float64Array(3 * MAX_FUNCTIONS);
  const local = new Float64Array(3);
  const w = new Float64Array(4);
  const matrix = new Float64Array(MAX_FUNCTIONS ** 2);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    form(cell, w);
    const count = space.unknowns(cell, unknowns);
    const rule = quadratureRule(map.shape, 2);
    matrix.fill(0);
    for (let q = 0; q < rule.length; q += 4) {
      for (let k = 0; k < 2; k++) local[k] = rule[q + k];
      const weight = rule[q + 3] * space.evaluate(map, cell, local, v);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j <= i; j++) {
          const direct = w[0] * v[3 * i] * v[3 * j] + w[1] * v[3 * i + 1] * v[3 * j + 1];
          const cross = v[3 * i] * v[3 * j + 1] + v[3 * i + 1] * v[3 * j];
          matrix[i * count + j] +=
            weight * (direct + w[2] * cross + w[3] * v[3 * i + 2] * v[3 * j + 2]);
        }
      }
    }
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) {
        builder.add(unknowns[i], unknowns[j], matrix[Math.max(i, j) * count + Math.min(i, j)]);
      }
    }
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      couple(space.size + cell, mesh.cellFaces[side], -mesh.faceSign[side]);
    }
  }
  walls.forEach((k, wall) => couple(space.size + mesh.cellCount + wall, mesh.boundaryFaces[k], 1));
  return { builder, size, walls };
}
