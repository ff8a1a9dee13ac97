import { hasSheets, type SheetMesh } from '../../../scene/sheet-mesh.ts';
import type { Formula } from '../../../scene/types.ts';
import { editScene, useScene } from '../../api.ts';

export function useSheetMesh(): SheetMesh | undefined {
  return useScene(({ mesh }) => (hasSheets(mesh) ? mesh : undefined));
}

export function meshingOf(mesh: SheetMesh): NonNullable<SheetMesh['meshing']> {
  return mesh.meshing ?? ('network' in mesh ? 'staircase' : 'fitted');
}

/** The record without its undefined entries. */
export function defined<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

export function editMesh(changes: Partial<SheetMesh>): void {
  editScene(({ mesh }) => ({ mesh: defined({ ...mesh, ...changes }) as SheetMesh }));
}

/** Undefined gives the fracture the network's size again. */
export function setCellSize(mesh: SheetMesh, name: string, size: Formula | undefined): void {
  const cellSizes = defined({ ...mesh.cellSizes, [name]: size }) as Record<string, Formula>;
  editMesh({ cellSizes: Object.keys(cellSizes).length > 0 ? cellSizes : undefined });
}
