import { InputError, withPlace } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import { checkCellCount } from '../../core/limits.ts';
import { buildMesh } from '../../mesh/build.ts';
import { extrude } from '../../mesh/extrude.ts';
import { gridCellCount, gridSource } from '../../mesh/grid.ts';
import { pinchEdge } from '../../mesh/pinch.ts';
import { refineLocally } from '../../mesh/refine/local.ts';
import { countSimplices } from '../../mesh/refine/simplices.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import type { SceneFiles } from '../imports/files.ts';
import { importMesh } from '../imports/mesh.ts';
import type { DrawnMesh, GridMesh, MeshSpec, MeshSteps } from '../types.ts';
import { checkAxisCount, type Formulas } from './formulas.ts';

export async function meshOf(
  spec: MeshSpec,
  files: SceneFiles,
  formulas: Formulas,
  notices: string[],
): Promise<Mesh> {
  let source: MeshSource;
  if ('file' in spec) source = await importMesh(spec, files, notices);
  else if ('grid' in spec) source = gridOf(spec);
  else source = await drawingOf(spec, formulas, notices);
  const mesh = withPlace('file' in spec ? spec.file : 'mesh', () => buildMesh(source));
  return withPlace('mesh', () => applySteps(mesh, spec, notices));
}

/** How many cells each becomes by uniform refinement and extrusion. */
function growthOf({ refine = 0, extrude }: MeshSteps, dimension: number): number {
  return 2 ** (dimension * refine) * (extrude?.layers ?? 1);
}

function gridOf(spec: GridMesh & MeshSteps): MeshSource {
  const { grid, size = grid.map(() => 1), diagonal = 'up' } = spec;
  const { cell = grid.length === 2 ? 'triangle' : 'hexahedron' } = spec;
  const dimension = cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3;
  if (grid.length !== dimension) {
    throw new InputError(`mesh.grid: ${cell} cells need ${dimension} counts, not ${grid.length}.`);
  }
  for (const key of ['size', 'origin', 'grading'] as const) {
    checkAxisCount(spec[key] ?? grid, dimension, `mesh.${key}`);
  }
  const options = { ...spec, size, cell, diagonal };
  withPlace('mesh', () => checkCellCount(gridCellCount(options) * growthOf(spec, dimension)));
  return gridSource(options);
}

async function drawingOf(
  spec: DrawnMesh & MeshSteps,
  formulas: Formulas,
  notices: string[],
): Promise<MeshSource> {
  const { meshDrawing } = await import('../../mesh/drawn/polygons.ts');
  const { constant, at } = formulas.compile(spec.cellSize, 'mesh.cellSize');
  function cellSize(point: readonly number[]): number {
    const size = constant ?? at(Float64Array.of(point[0], point[1], 0))[0];
    if (size > 0) return size;
    throw new InputError(
      `cellSize is ${formatNumber(size)} at ${formatPoint(point)}; it must be positive.`,
    );
  }
  return withPlace('mesh', () =>
    meshDrawing(spec, { cellSize, growth: growthOf(spec, 2), notices }),
  );
}

function applySteps(mesh: Mesh, steps: MeshSteps, notices: string[]): Mesh {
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
