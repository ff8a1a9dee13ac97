import type { MeshSpec } from '../types.ts';

/** Extrusion comes after refinement, so its layers are doubled by hand. */
export function refinedMesh(mesh: MeshSpec, rounds: number): MeshSpec {
  const { refine = 0, extrude } = mesh;
  const layers = extrude && { extrude: { ...extrude, layers: extrude.layers * 2 ** rounds } };
  return { ...mesh, refine: refine + rounds, ...layers };
}

/**
 * A plain grid of `cells` cells, halved until it has no more than `wanted` or can be halved no
 * further. Undefined for other meshes, and for a grid that needs no halving.
 */
export function coarsened(
  mesh: MeshSpec,
  cells: number,
  wanted: number,
): { mesh: MeshSpec; cells: number } | undefined {
  if (!('grid' in mesh) || mesh.refineNear || mesh.extrude) return undefined;
  const boxesOf = (counts: readonly number[]): number => counts.reduce((a, b) => a * b);
  const perBox = cells / boxesOf(mesh.grid) / 2 ** (mesh.grid.length * (mesh.refine ?? 0));
  let { grid } = mesh;
  while (perBox * boxesOf(grid) > wanted && Math.max(...grid) > 2)
    grid = grid.map((n) => Math.ceil(n / 2));
  const fewer = Math.round(perBox * boxesOf(grid));
  return fewer < cells && cells > wanted
    ? { mesh: { ...mesh, grid, refine: 0 }, cells: fewer }
    : undefined;
}
