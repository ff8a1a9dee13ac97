import { LocalMass } from '../../elements/mass-matrix.ts';
import type { Blocks } from '../../linalg/constrained/blocks.ts';
import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { cachedByLayout } from '../../problem/layout-cache.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import { arcCount, listOutlets } from '../dual-graph/arcs.ts';
import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import type { Reduction } from './reduction.ts';

/**
 * The mixed-hybrid system with nothing eliminated: Arioli, Maryška, Rozložník and Tůma's (1.3). The
 * fluxes point out of each side of each cell, and then along the links. A has a block for each cell.
 * `b` is (B C): -1 under each cell's pressure, and +1 under the pressures on the faces with a given
 * flux and then on the inner faces.
 */
export interface Unreduced extends Blocks {
  readonly cellCount: number;
  readonly neumannCount: number;
}

interface Layout {
  readonly b: SparseMatrix;
  readonly neumannCount: number;
  /** For each arc of the dual graph, the flux that points along it. */
  readonly fluxOf: Int32Array;
}

const keptLayout = cachedByLayout((): { linked?: string; layout?: Layout } => ({}));

/** The same object for every medium on one mesh, until a boundary changes its kind or a well moves. */
function layoutOf(problem: Problem): Layout {
  const kept = keptLayout(problem);
  const linked = problem.links.map(({ cell }) => cell).join();
  if (!kept.layout || kept.linked !== linked) kept.layout = layOut(problem);
  kept.linked = linked;
  return kept.layout;
}

function layOut(problem: Problem): Layout {
  const { mesh, boundary, links } = problem;
  const { cellCount, cellStart, cellFaces, faceSign, faceStart } = mesh;
  const columnOf = new Int32Array(mesh.faceCount).fill(-1);
  let columns = cellCount;
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) columnOf[face] = columns++;
  });
  const neumannCount = columns - cellCount;
  for (let face = 0; face < mesh.faceCount; face++) {
    if (faceStart[face + 1] - faceStart[face] > 1) columnOf[face] = columns++;
  }

  const builder = new SparseBuilder(cellFaces.length + links.length, columns);
  const fluxOf = new Int32Array(arcCount(problem));
  for (let cell = 0; cell < cellCount; cell++) {
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      const face = cellFaces[side];
      builder.add(side, cell, -1);
      if (columnOf[face] >= 0) builder.add(side, columnOf[face], 1);
      if (faceSign[side] > 0) fluxOf[face] = side;
    }
  }
  links.forEach(({ cell }, k) => {
    fluxOf[mesh.faceCount + k] = cellFaces.length + k;
    builder.add(cellFaces.length + k, cell, -1);
  });
  return { b: builder.build(), neumannCount, fluxOf };
}

/** A Robin face or a link adds its resistance to A, and then counts as a given pressure. */
export function assembleUnreduced(problem: Problem): Unreduced {
  const { cellCount, cellStart } = problem.mesh;
  const { b, neumannCount, fluxOf } = layoutOf(problem);
  const mass = new LocalMass(problem.mesh, problem.permeability);
  const builder = new SparseBuilder(b.rowCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const [first, count] = [cellStart[cell], mass.compute(cell)];
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) builder.add(first + i, first + j, mass.matrix[i * count + j]);
    }
  }
  for (const { arc, resistance } of listOutlets(problem)) {
    builder.add(fluxOf[arc], fluxOf[arc], resistance);
  }
  return { a: builder.build(), b, cellCount, neumannCount };
}

/** From a correction to the mixed system, in which given fluxes stay put, to the unreduced one. */
export function hybridisation({ problem, freeArcs }: MixedSystem): Reduction {
  const { b, fluxOf } = layoutOf(problem);
  const { cellCount } = problem.mesh;
  return {
    reduce(load) {
      const longer = new Float64Array(b.rowCount + b.columnCount);
      freeArcs.forEach((arc, k) => (longer[fluxOf[arc]] = load[k]));
      longer.set(load.subarray(freeArcs.length), b.rowCount);
      return longer;
    },
    recover(load, solution) {
      const shorter = new Float64Array(load.length);
      freeArcs.forEach((arc, k) => (shorter[k] = solution[fluxOf[arc]]));
      shorter.set(solution.subarray(b.rowCount, b.rowCount + cellCount), freeArcs.length);
      return shorter;
    },
  };
}
