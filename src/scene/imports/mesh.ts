import { InputError } from '../../core/errors.ts';
import type { MeshSource } from '../../mesh/types.ts';
import type { FileMesh } from '../types.ts';
import { baseName, inFile, type SceneFiles } from './files.ts';

/** The mesh in a file. What the user should know about its reading is added to `notices`. */
export async function importMesh(
  spec: FileMesh,
  files: SceneFiles,
  notices: string[] = [],
): Promise<MeshSource> {
  const file = await files.read(spec.file);
  addNotices(notices, file.notices);
  if (file.mesh) return file.mesh;
  const { outline } = file;
  if (outline) {
    const { meshOutline } = await import('./outline.ts');
    return inFile(spec.file, () => meshOutline(outline, notices));
  }
  throw new InputError(`${baseName(spec.file)} holds values (${file.format}), but no mesh.`);
}

export function addNotices(notices: string[], more: readonly string[]): void {
  notices.push(...more.filter((notice) => !notices.includes(notice)));
}
