import { type Random, seededRandom } from '../../core/random.ts';
import { isJunction, sideOf, sideOutflow } from '../../mesh/faces.ts';
import { forOverlaps } from '../../mesh/seams.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Seed } from '../types.ts';

/** A mortar may pass water from one edge to another through this many that face each other. */
const MAX_RINGS = 4;

/**
 * Where a particle goes at a junction or a seam. The waters mix completely there, so it enters each
 * cell with a chance in proportion to the flow into it. The draws depend on the seed alone.
 */
export class Turnings {
  /** The face by which the particle enters the cell that was last chosen. */
  entrance = -1;
  private readonly mesh: Mesh;
  private readonly flux: Float64Array;
  /** For each face of a seam: those across from it, with the share of each that it overlaps. */
  private readonly across = new Map<number, [face: number, share: number][]>();
  private seed = 0;
  private random: Random | undefined;

  constructor(mesh: Mesh, flux: Float64Array) {
    this.mesh = mesh;
    this.flux = flux;
    for (const { faces } of mesh.seams ?? []) {
      for (const [here, there] of [faces, faces.toReversed()]) {
        forOverlaps(there.length, here.length, (other, own, share) => {
          this.across.set(here[own], [
            ...(this.across.get(here[own]) ?? []),
            [there[other], share],
          ]);
        });
      }
    }
  }

  branches(face: number): boolean {
    return isJunction(this.mesh, face) || (this.across.size > 0 && this.across.has(face));
  }

  restart({ cell, local, remnant = 0 }: Seed): void {
    const place = local[0] + Math.PI * local[1] + Math.E * remnant;
    this.seed = cell * 2 ** 24 + Math.floor(place * 2 ** 21);
    this.random = undefined;
  }

  /** The next cell, or -1 if nothing leaves the face. `direction` is 1 with the flow. */
  choose(face: number, direction: number): number {
    const { mesh, flux, across } = this;
    const random = (this.random ??= seededRandom(this.seed));
    let exits: [number, number][] = [[face, 1], ...(across.get(face) ?? [])];
    let [chosen, total] = [-1, 0];
    for (let ring = 0; ring < MAX_RINGS && chosen < 0; ring++) {
      if (ring > 0) exits = [...new Map(exits.flatMap(([exit]) => across.get(exit) ?? []))];
      for (const [exit, share] of exits) {
        for (let k = mesh.faceStart[exit]; k < mesh.faceStart[exit + 1]; k++) {
          const cell = mesh.faceCells[k];
          const inflow = -direction * share * sideOutflow(mesh, flux, sideOf(mesh, cell, exit));
          if (!(inflow > 0)) continue;
          total += inflow;
          if (random.uniform() * total <= inflow) [chosen, this.entrance] = [cell, exit];
        }
      }
    }
    return chosen;
  }
}
