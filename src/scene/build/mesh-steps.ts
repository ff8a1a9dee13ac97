import { InputError } from '../../core/errors.ts';
import { checkCellCount } from '../../core/limits.ts';
import { buildMesh } from '../../mesh/build.ts';
import { extrude } from '../../mesh/extrude.ts';
import { pinchEdge } from '../../mesh/pinch.ts';
import { refineLocally } from '../../mesh/refine/local.ts';
import { countSimplices } from '../../mesh/refine/simplices.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import type { MeshSteps } from '../types.ts';
import { checkAxisCount } from './formulas.ts';
import { growthOf } from './mesh.ts';

/** Refines, pinches and extrudes. */
export function applySteps(mesh: Mesh, steps: MeshSteps, notices: string[]): Mesh {
  const { axes, dimension } = mesh;
  if (steps.extrude && (dimension !== 2 || axes.length !== 2)) {
    throw new InputError('only a mesh in a coordinate plane can be extruded.');
  }
  checkCellCount(mesh.cellCount * growthOf(steps, dimension));
  let source: MeshSource = mesh;
  for (let round = 0; round < (steps.refine ?? 0); round++) source = refineUniformly(source);

  const foci = (steps.refineNear ?? []).map((focus, k) => {
    if (focus.at.length !== 2 || axes.length !== 3) {
      checkAxisCount(focus.at, axes.length, `refineNear[${k}].at`);
    }
    return { ...focus, at: [0, 1, 2].map((axis) => focus.at[axes.indexOf(axis)]) };
  });
  const layers = steps.extrude?.layers ?? 1;
  if (foci.some(({ levels }) => levels > 0)) {
    const simplices = countSimplices(source.cells);
    checkCellCount(simplices * layers);
    if (simplices > source.cells.shapes.length) {
      const shapes = dimension === 2 ? 'triangles' : 'tetrahedra';
      notices.push(`For local refinement, the cells were cut into ${shapes}.`);
    }
    source = refineLocally(source, foci, layers);
  }
  if (steps.pinch) {
    checkAxisCount(steps.pinch.at, axes.length, 'pinch.at');
    source = pinchEdge(
      source === mesh ? mesh : buildMesh(source),
      steps.pinch.at,
      steps.pinch.share,
    );
  }
  if (steps.extrude) {
    checkCellCount(source.cells.shapes.length * layers);
    source = extrude(source, 3 - axes[0] - axes[1], steps.extrude);
  }
  return source === mesh ? mesh : buildMesh(source);
}
