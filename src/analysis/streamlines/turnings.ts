import { type Random, seededRandom } from '../../core/random.ts';
import { sideOf, sideOutflow } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Seed } from '../types.ts';

/**
 * Where a particle goes at a junction. The waters mix completely there, so it enters each cell with
 * a chance in proportion to the flow into it. The draws depend on the seed alone.
 */
export class Turnings {
  private readonly mesh: Mesh;
  private readonly flux: Float64Array;
  private seed = 0;
  private random: Random | undefined;

  constructor(mesh: Mesh, flux: Float64Array) {
    this.mesh = mesh;
    this.flux = flux;
  }

  restart({ cell, local, remnant = 0 }: Seed): void {
    this.seed =
      cell * 2 ** 24 + Math.floor((local[0] + Math.PI * local[1] + Math.E * remnant) * 2 ** 21);
    this.random = undefined;
  }

  /** The next cell, or -1 if nothing leaves the junction. `direction` is 1 with the flow. */
  choose(face: number, direction: number): number {
    const { mesh, flux } = this;
    const random = (this.random ??= seededRandom(this.seed));
    let [chosen, total] = [-1, 0];
    for (let k = mesh.faceStart[face]; k < mesh.faceStart[face + 1]; k++) {
      const cell = mesh.faceCells[k];
      const inflow = -direction * sideOutflow(mesh, flux, sideOf(mesh, cell, face));
      if (!(inflow > 0)) continue;
      total += inflow;
      if (random.uniform() * total <= inflow) chosen = cell;
    }
    return chosen;
  }
}
