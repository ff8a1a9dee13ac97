import { InputError, withPlace } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import { checkCellCount } from '../../core/limits.ts';
import { Pacer } from '../../core/pacer.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridCellCount, gridSource } from '../../mesh/grid.ts';
import type { SheetWork } from '../../mesh/sheets/layout.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import type { SceneFiles } from '../imports/files.ts';
import { importMesh } from '../imports/mesh.ts';
import { hasSheets, type SheetMesh } from '../sheet-mesh.ts';
import type { DrawnMesh, GridMesh, MeshSpec, MeshSteps } from '../types.ts';
import { checkAxisCount, type Formulas } from './formulas.ts';

export async function meshOf(
  spec: MeshSpec,
  files: SceneFiles,
  formulas: Formulas,
  notices: string[],
  work: Omit<SheetWork, 'notices'> = { pacer: new Pacer() },
): Promise<Mesh> {
  let mesh: Mesh;
  if (hasSheets(spec)) {
    const { sheetsOf } = await import('./sheets.ts');
    const sentences: string[] = [];
    const source = await sheetsOf(spec, files, formulas, { ...work, notices: sentences });
    if (sentences.length > 0) notices.push(sentences.join(' '));
    mesh = withPlace('mesh', () => buildMesh(source));
  } else {
    mesh = await filledMesh(spec, files, formulas, notices);
  }
  return spec.joins?.length ? (await import('./joins.ts')).joinEdges(mesh, spec.joins) : mesh;
}

async function filledMesh(
  spec: Exclude<MeshSpec, SheetMesh>,
  files: SceneFiles,
  formulas: Formulas,
  notices: string[],
): Promise<Mesh> {
  let source: MeshSource;
  if ('file' in spec) source = await importMesh(spec, files, notices);
  else if ('grid' in spec) source = gridOf(spec);
  else source = await drawingOf(spec, formulas, notices);
  const mesh = withPlace('file' in spec ? spec.file : 'mesh', () => buildMesh(source));
  if (!spec.refine && !spec.refineNear && !spec.pinch && !spec.extrude) {
    withPlace('mesh', () => checkCellCount(mesh.cellCount));
    return mesh;
  }
  const { applySteps } = await import('./mesh-steps.ts');
  return withPlace('mesh', () => applySteps(mesh, spec, notices));
}

/** How many cells each becomes by uniform refinement and extrusion. */
export function growthOf({ refine = 0, extrude }: MeshSteps, dimension: number): number {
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
