import type { MeshSpec, MeshSteps, NetworkMesh, PolygonMesh } from './types.ts';

/** Fractures in space, with no rock between them. */
export type SheetMesh = (PolygonMesh | NetworkMesh) & MeshSteps;

export function hasSheets(mesh: MeshSpec): mesh is SheetMesh {
  return 'polygons' in mesh || 'network' in mesh;
}
