// The methods work on triangles or tetrahedra that subdivide the scene's cells.
import { extent, gather } from '../../linalg/vector.ts';
import { buildMesh } from '../../mesh/build.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { depthInside } from '../../mesh/reference-cell.ts';
import { parentFaces, type Refinement } from '../../mesh/refine/parents.ts';
import { countSimplices, splitIntoSimplices } from '../../mesh/refine/simplices.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import type { CellData, CellFunction, PhysicsProblem } from '../../problem/physics.ts';
import { Simplex } from './simplex.ts';

/** A scene's problem on a refinement of its mesh. */
export interface Subdivision {
  readonly scene: PhysicsProblem;
  readonly problem: PhysicsProblem;
  readonly parents: Int32Array;
  /** For each boundary face, the place of the one it lies in among the scene's. */
  readonly boundaryParents: Int32Array;
}

/** Applies one of the refinements that hand each cell's grid box down to its children. */
export function refined(mesh: Mesh, refine: (source: MeshSource) => MeshSource): Refinement {
  const grid = { counts: [mesh.cellCount, 1, 1], cellBox: allIndices(mesh.cellCount) } as const;
  const source = refine({ coordinates: mesh.coordinates, cells: mesh.cells, grid });
  return {
    mesh: buildMesh({ ...source, grid: undefined }),
    parents: (source.grid ?? grid).cellBox,
  };
}

const splits = new WeakMap<Mesh, Refinement>();

export function onSimplices(scene: PhysicsProblem): Subdivision {
  const { mesh } = scene;
  const boundaryParents = allIndices(mesh.boundaryFaces.length);
  const whole = { scene, problem: scene, parents: allIndices(mesh.cellCount), boundaryParents };
  if (countSimplices(mesh.cells) === mesh.cellCount) return whole;
  let split = splits.get(mesh);
  if (!split) splits.set(mesh, (split = refined(mesh, splitIntoSimplices)));
  return subdivide(whole, split);
}

/** Takes a subdivision further. */
export function subdivide(coarse: Subdivision, refinement: Refinement): Subdivision {
  const { mesh, parents } = refinement;
  const { problem } = coarse;
  const places = new Map(Array.from(problem.mesh.boundaryFaces, (face, k) => [face, k]));
  const within = Int32Array.from(
    parentFaces(problem.mesh, refinement, mesh.boundaryFaces),
    (face) => places.get(face) ?? 0,
  );
  const coefficients = Object.entries(problem.coefficients).map(
    ([id, data]): [string, CellData] => [id, handDown(data, parents)],
  );
  return {
    scene: coarse.scene,
    problem: {
      ...problem,
      mesh,
      coefficients: Object.fromEntries(coefficients),
      conditions: Array.from(within, (k) => problem.conditions[k]),
      namedBoundaries: [],
    },
    parents: parents.map((parent) => coarse.parents[parent]),
    boundaryParents: within.map((k) => coarse.boundaryParents[k]),
  };
}

function handDown(data: CellData, parents: Int32Array): CellData {
  const values = gather(data.values, data.components, parents);
  return { ...data, values, at: (cell, points) => data.at(parents[cell], points) };
}

/** Beyond this, a picture of one cell shows no more. */
const MAX_SAMPLING_DEGREE = 8;

/** Turns functions on the simplices into functions on the scene's cells. */
export function lifter({
  scene,
  problem,
  parents,
}: Subdivision): (fine: CellFunction) => CellFunction {
  const { mesh } = problem;
  if (mesh === scene.mesh) return (fine) => fine;
  const firstChild = new Int32Array(scene.mesh.cellCount).fill(-1);
  const broods = new Int32Array(scene.mesh.cellCount);
  const sibling = new Int32Array(mesh.cellCount);
  for (let child = 0; child < mesh.cellCount; child++) {
    sibling[child] = firstChild[parents[child]];
    firstChild[parents[child]] = child;
    broods[parents[child]]++;
  }
  const [simplex, map] = [new Simplex(mesh), new CellMap(scene.mesh)];
  const [point, inner] = [new Float64Array(3), new Float64Array(3)];
  const pieces = Math.ceil(extent(broods).max ** (1 / mesh.dimension));

  function depthIn(child: number): number {
    simplex.moveTo(child);
    simplex.locate(point, inner);
    return depthInside(simplex.shape, inner);
  }

  return (fine) => ({
    degree: Math.min(MAX_SAMPLING_DEGREE, Math.max(1, fine.degree) * pieces),
    sample(cell, local, out) {
      map.moveTo(cell);
      map.position(local[0], local[1], local[2], point);
      let best = -1;
      let deepest = -Infinity;
      for (let child = firstChild[cell]; child >= 0 && deepest < 0; child = sibling[child]) {
        const depth = depthIn(child);
        if (depth <= deepest) continue;
        best = child;
        deepest = depth;
      }
      if (deepest < 0) depthIn(best);
      fine.sample(best, inner, out);
    },
  });
}
