import type { GridMesh, Scene } from '../../../scene/types.ts';

/** A grid of the same proportions with about `factor` times as many boxes. */
export function scaledGrid(grid: readonly number[], factor: number): number[] {
  const stretch = factor ** (1 / grid.length);
  return grid.map((count) => Math.max(1, Math.round(count * stretch)));
}

/** The edit that changes the grid. A list of values is told the grid that it was made for. */
export function regrid(scene: Scene, grid: number[]): Partial<Scene> {
  const mesh = scene.mesh as GridMesh;
  function pin<T>(spec: T): T {
    if (typeof spec !== 'object' || spec === null || 'picture' in spec) return spec;
    if (Array.isArray(spec)) return spec.map(pin) as T;
    if ('file' in spec && typeof spec.file === 'string') return { grid: mesh.grid, ...spec };
    return Object.fromEntries(Object.entries(spec).map(([key, part]) => [key, pin(part)])) as T;
  }
  const { permeability, porosity, source } = scene;
  return { mesh: { ...mesh, grid }, ...pin({ permeability, porosity, source }) };
}
