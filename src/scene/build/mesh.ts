import { InputError, withPlace } from '../../core/errors.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { SceneFiles } from '../imports/files.ts';
import { importMesh } from '../imports/mesh.ts';
import type { MeshSpec } from '../types.ts';
import type { Formulas } from './formulas.ts';

export async function meshOf(
  spec: MeshSpec,
  files: SceneFiles,
  formulas: Formulas,
  notices: string[],
): Promise<Mesh> {
  if ('outline' in spec || spec.refine || spec.refineNear?.length || spec.extrude) {
    throw new InputError('mesh: drawing, refinement and extrusion are not available yet.');
  }
  if ('file' in spec) {
    const source = await importMesh(spec, files, notices);
    return withPlace(spec.file, () => buildMesh(source));
  }
  const {
    grid,
    size = grid.map(() => 1),
    cell = grid.length === 2 ? 'triangle' : 'hexahedron',
  } = spec;
  return withPlace('mesh', () => buildMesh(gridSource({ ...spec, size, cell })));
}
