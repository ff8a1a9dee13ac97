import type { Pacer } from '../../core/pacer.ts';
import type { BlockSystem } from '../../linalg/direct/refine-blocks.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { firstCell, neighbourCell } from '../../mesh/faces.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import {
  MAX_FUNCTIONS,
  nodalVelocities,
  type VelocitySpace,
} from '../unstable-pair/velocity-space.ts';
import { jumpConductances } from './jumps.ts';
import { FORCE, type Force, LocalProblem, SOURCE, VELOCITIES } from './local-problem.ts';
import type { LocalSpace } from './local-space.ts';
import { type NodalFrames, nodalFrames } from './walls.ts';

export interface EnrichedSettings {
  readonly alpha: number;
  readonly symmetric: boolean;
  readonly local: LocalSpace;
  readonly force?: Force;
  /** The force enters as (f, v), and not as (ρ f, v). */
  readonly plainLoad?: boolean;
}

/** The unknowns are the free nodal components, and then the cells' pressures. */
export interface EnrichedSystem extends BlockSystem {
  readonly space: VelocitySpace;
  readonly frames: NodalFrames;
  readonly conductances: Float64Array;
}

/** Takes entries by nodal component or by `space.size` + cell, and moves given values to the load. */
class FramedBuilder {
  readonly builder: SparseBuilder;
  readonly load: Float64Array;
  private readonly frames: NodalFrames;

  constructor(frames: NodalFrames, cellCount: number) {
    this.frames = frames;
    this.builder = new SparseBuilder(frames.size + cellCount);
    this.load = new Float64Array(frames.size + cellCount);
  }

  add(row: number, column: number, value: number): void {
    const { offsets } = this.frames;
    if (column < offsets.length) this.addLoad(row, -value * offsets[column]);
    const weight = this.weight(row) * this.weight(column);
    if (weight !== 0) this.builder.add(this.unknown(row), this.unknown(column), weight * value);
  }

  addLoad(row: number, value: number): void {
    if (this.unknown(row) >= 0) this.load[this.unknown(row)] += this.weight(row) * value;
  }

  private unknown(index: number): number {
    const { unknowns, size } = this.frames;
    return index < unknowns.length ? unknowns[index] : index - unknowns.length + size;
  }

  private weight(index: number): number {
    const { weights } = this.frames;
    return index < weights.length ? weights[index] : 1;
  }
}

/** Equations 69 to 71, or with the term of equation 28 that is not symmetric. */
export async function assembleEnriched(
  problem: Problem,
  settings: EnrichedSettings,
  pacer: Pacer,
): Promise<EnrichedSystem> {
  const { mesh } = problem;
  const space = nodalVelocities(mesh);
  const frames = nodalFrames(problem, space);
  const conductances = jumpConductances(problem, settings.alpha);
  const sums = new FramedBuilder(frames, mesh.cellCount);
  const isWall = addBoundary(problem, space, sums);
  const local = new LocalProblem(problem, settings.local, settings.force);
  const components = new Int32Array(MAX_FUNCTIONS);

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (cell % 64 === 0) await pacer.checkpoint();
    const own = space.size + cell;
    local.solve(cell);
    space.unknowns(cell, components);
    for (let a = 0; a < VELOCITIES; a++) {
      for (let b = 0; b < VELOCITIES; b++) {
        sums.add(components[a], components[b], local.energy(Math.max(a, b), Math.min(a, b)));
      }
      const force = settings.plainLoad ? local.plainLoad[a] : local.energy(a, FORCE);
      sums.addLoad(components[a], force + local.energy(a, SOURCE));
    }
    sums.addLoad(own, -problem.sources[cell]);

    for (let side = 0; side < 3; side++) {
      const face = mesh.cellFaces[3 * cell + side];
      if (isWall[face]) continue;
      const sign = mesh.faceSign[3 * cell + side];
      space.forFlux(face, (component, weight) => {
        sums.add(own, component, -sign * weight);
        sums.add(component, own, -sign * weight);
      });
      if (conductances[face] === 0) continue;
      const other = space.size + neighbourCell(mesh, face, cell);
      sums.add(own, own, -conductances[face]);
      sums.add(own, other, conductances[face]);
      for (let a = 0; !settings.symmetric && a < VELOCITIES; a++) {
        const drag = conductances[face] * local.sideDrags[VELOCITIES * side + a];
        sums.add(components[a], own, drag);
        sums.add(components[a], other, -drag);
      }
    }
  }
  const { builder, load } = sums;
  return { matrix: builder.build(), load, blocks: [0, frames.size], space, frames, conductances };
}

/**
 * Pressures, Robin faces, wells and given fluxes. A cell balances against the given flux itself,
 * which on a curved wall the nodal velocity meets only on average. Marks the faces that have one.
 */
function addBoundary(problem: Problem, space: VelocitySpace, sums: FramedBuilder): Uint8Array {
  const { mesh, boundary } = problem;
  const isWall = new Uint8Array(mesh.faceCount);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) return;
    isWall[face] = 1;
    sums.addLoad(space.size + firstCell(mesh, face), boundary.values[k]);
  });
  for (const { arc, cell, pressure, resistance } of listOutlets(problem)) {
    if (arc >= mesh.faceCount) {
      sums.add(space.size + cell, space.size + cell, -1 / resistance);
      sums.addLoad(space.size + cell, -pressure / resistance);
      continue;
    }
    space.forFlux(arc, (row, weight) => {
      sums.addLoad(row, -weight * pressure);
      space.forFlux(arc, (column, other) => sums.add(row, column, resistance * (weight * other)));
    });
  }
  return isWall;
}
