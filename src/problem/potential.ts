import { connectedComponents } from './components.ts';
import { FLUX, type Interior, type NamedField, type Problem, type Variation } from './types.ts';

/** g · x. The potential p - g · x obeys Darcy's law without gravity. */
export function hydrostatic({ gravity }: Problem, points: Float64Array, at: number): number {
  if (!gravity) return 0;
  return gravity[0] * points[at] + gravity[1] * points[at + 1] + gravity[2] * points[at + 2];
}

/** Under gravity, the potential varies along a face even where its pressure does not. */
export function standardVariation(problem: Problem): Variation | undefined {
  const { variation, gravity, boundary } = problem;
  if (!gravity) return variation;
  return {
    ...variation,
    boundary(k, points) {
      const given = variation?.boundary?.(k, points);
      if (boundary.kinds[k] === FLUX) return given;
      return new Float64Array(points.length / 3).map(
        (_, i) => (given?.[i] ?? 0) - hydrostatic(problem, points, 3 * i),
      );
    },
  };
}

/** A field of potentials as pressures, given the level of each connected component. */
export function restoreNamed(
  problem: Problem,
  levels: Float64Array,
  field: NamedField,
): NamedField {
  if (field.quantity !== 'pressure') return field;
  const { mesh } = problem;
  let owners = connectedComponents(mesh).ofCell;
  if (field.at === 'node') {
    const { nodes, nodeStart } = mesh.cells;
    const ofNode = new Int32Array(mesh.nodeCount);
    owners.forEach((part, cell) => {
      for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) ofNode[nodes[k]] = part;
    });
    owners = ofNode;
  }
  const points = field.at === 'node' ? mesh.coordinates : mesh.cellCentroids;
  const values = field.values.map(
    (value, k) => value + hydrostatic(problem, points, 3 * k) + levels[owners[k]],
  );
  return { ...field, values };
}

export function restoreInterior(problem: Problem, interior: Interior): Interior {
  if (!problem.gravity) return interior;
  const point = new Float64Array(3);
  return {
    degree: interior.degree,
    velocity: (map, cell, local, out) => interior.velocity(map, cell, local, out),
    rise(map, cell, local) {
      map.position(local[0], local[1], local[2], point);
      for (let i = 0; i < 3; i++) point[i] -= problem.mesh.cellCentroids[3 * cell + i];
      return interior.rise(map, cell, local) + hydrostatic(problem, point, 0);
    },
  };
}
