import { faceRule } from '../../elements/face-rule.ts';
import { gather } from '../../linalg/vector.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { type BoundaryData, type CellLink, FLUX, type Problem } from '../../problem/types.ts';
import { ifFinite } from '../cellwise/loads.ts';
import type { Nest } from './nest.ts';

/** Gauss points along each axis, for a cell's share of a source or of a given flux. */
const ORDER = 5;

/**
 * The problem on a finer plane mesh, whose cells share out their parents' totals as the formulas
 * say. Nothing flows through a boundary face that lies in none of the first mesh's.
 */
export function nestedProblem(problem: Problem, nest: Nest, links: readonly CellLink[]): Problem {
  const { mesh, parents } = nest;
  const { permeability, variation } = problem;
  const { components } = permeability;
  const { boundary, owners } = nestedBoundary(problem, nest);
  const values = gather(permeability.values, components, parents);
  return {
    mesh,
    permeability: { components, values },
    sources: nestedSources(problem, nest),
    links,
    boundary,
    namedBoundaries: [],
    variation: {
      source: variation?.source && ((cell, points) => variation.source?.(parents[cell], points)),
      boundary: (k, points) =>
        owners[k] < 0 ? undefined : variation?.boundary?.(owners[k], points),
    },
  };
}

function finiteOrZero(values: Float64Array | undefined, length: number): Float64Array {
  return ifFinite(values) ?? new Float64Array(length);
}

function nestedSources(problem: Problem, { mesh, parents }: Nest): Float64Array {
  const { variation } = problem;
  const rest = problem.sources.slice();
  const shaped = mesh.cellVolumes.map((volume, cell) => {
    const root = parents[cell];
    if (volume === problem.mesh.cellVolumes[root] || !variation?.source) return 0;
    const density = (points: Float64Array): Float64Array =>
      finiteOrZero(variation.source?.(root, points), points.length / 3);
    const total = volume * cellAverages(mesh, Int32Array.of(cell), density, ORDER)[0];
    rest[root] -= total;
    return total;
  });
  return shaped.map((total, cell) => {
    const root = parents[cell];
    return total + (rest[root] * mesh.cellVolumes[cell]) / problem.mesh.cellVolumes[root];
  });
}

/** `owners` has the first mesh's boundary face that each lies in, or -1. */
function nestedBoundary(
  { mesh: first, boundary, variation }: Problem,
  { mesh, outerSide }: Nest,
): { boundary: BoundaryData; owners: Int32Array } {
  const places = new Map(Array.from(first.boundaryFaces, (face, k) => [face, k]));
  const count = mesh.boundaryFaces.length;
  const owners = new Int32Array(count).fill(-1);
  const kinds = new Uint8Array(count).fill(FLUX);
  const [values, conductances, shares] = [0, 0, 0].map(() => new Float64Array(count));
  const rest = boundary.values.slice();
  const map = new CellMap(mesh);
  // The Gauss points, the centre of the face, and that of its owner.
  const points = new Float64Array(3 * (ORDER + 2));
  mesh.boundaryFaces.forEach((face, k) => {
    const cell = firstCell(mesh, face);
    const side = localFace(mesh, cell, face);
    const owner = places.get(first.cellFaces[outerSide(cell, side)]);
    if (owner === undefined) return;
    owners[k] = owner;
    kinds[k] = boundary.kinds[owner];
    shares[k] = faceArea(mesh, face) / faceArea(first, first.boundaryFaces[owner]);
    conductances[k] = shares[k] * boundary.conductances[owner];
    map.moveTo(cell);
    const rule = faceRule(map.shape, side, ORDER);
    rule.points.forEach(([xi, eta], q) => map.position(xi, eta, 0, points.subarray(3 * q)));
    faceCentre(mesh, face, points.subarray(3 * ORDER));
    faceCentre(first, first.boundaryFaces[owner], points.subarray(3 * ORDER + 3));
    const given = finiteOrZero(variation?.boundary?.(owner, points), ORDER + 2);
    if (kinds[k] === FLUX) {
      values[k] = faceArea(mesh, face) * rule.weights.reduce((sum, w, q) => sum + w * given[q], 0);
      rest[owner] -= values[k];
    } else {
      values[k] = boundary.values[owner] + (given[ORDER] - given[ORDER + 1]);
    }
  });
  owners.forEach((owner, k) => {
    if (owner >= 0 && kinds[k] === FLUX) values[k] += shares[k] * rest[owner];
  });
  return { boundary: { kinds, values, conductances }, owners };
}
