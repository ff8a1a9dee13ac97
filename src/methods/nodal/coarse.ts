import { InputError } from '../../core/errors.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { CellMap } from '../../mesh/mapping.ts';
import type { Mesh } from '../../mesh/types.ts';
import { checkedSpace, nearestRims, type Patchwork } from './patchwork.ts';

/**
 * Simplices of a coarse grid over a box, with `across` boxes along its longest side. They are halved
 * for integration until their parts are as small as the scene's cells, so that the medium of a grid
 * with 2ⁿ boxes in each coarse one is integrated exactly.
 */
export function coarseGrid(
  mesh: Mesh,
  across: number,
  degree: number,
  components: number,
): Patchwork {
  const { axes, bounds, dimension } = mesh;
  const size = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  const volume = mesh.cellVolumes.reduce((sum, own) => sum + own);
  if (volume < (1 - 1e-9) * size.reduce((all, side) => all * side)) {
    throw new InputError(
      'a coarse grid needs a domain that fills its bounding box. Set "coarse" to 0 to use the scene’s own cells.',
    );
  }
  const grid = size.map((side) => Math.max(1, Math.round((across * side) / Math.max(...size))));
  const plain = gridSource({ grid, size, cell: dimension === 2 ? 'triangle' : 'tetrahedron' });
  const coordinates = plain.coordinates.map((_, at) => {
    const [axis, k] = [at % 3, axes.indexOf(at % 3)];
    return bounds.min[axis] + (k < 0 ? 0 : plain.coordinates[at - axis + k]);
  });
  const coarse = buildMesh({ ...plain, coordinates });

  const boxes = (counts: readonly number[]): number => counts.reduce((all, count) => all * count);
  const ratio = (mesh.grid ? boxes(mesh.grid.counts) : mesh.cellCount) / boxes(grid);
  const level = Math.max(1, Math.ceil(Math.log2(ratio) / dimension - 1e-9));
  return coarseMesh(mesh, coarse, level, degree, components);
}

/** Elements on other simplices that fill the same domain, halved `level` times for integration. */
export function coarseMesh(
  mesh: Mesh,
  coarse: Mesh,
  level: number,
  degree: number,
  components: number,
): Patchwork {
  const space = checkedSpace(coarse, degree, components, level);
  const centres = space.partCentres();
  const parents = new Int32Array(centres.length / 3).map((_, part) =>
    Math.max(0, locatorOf(mesh).find(centres.subarray(3 * part, 3 * part + 3))),
  );

  const map = new CellMap(mesh);
  const [position, inner] = [new Float64Array(3), new Float64Array(3)];
  return {
    mesh,
    degree: level > 1 ? Math.min(degree, 2) : degree,
    regions: [{ space, parents, rims: nearestRims(mesh, coarse) }],
    regionOf: () => 0,
    at(cell, local) {
      map.moveTo(cell);
      map.position(local[0], local[1], local[2], position);
      return space.at(Math.max(0, locatorOf(coarse).find(position, inner)), inner);
    },
  };
}
