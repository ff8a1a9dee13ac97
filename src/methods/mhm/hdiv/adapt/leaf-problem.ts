import { FACE_CENTRES, faceRule } from '../../../../elements/face-rule.ts';
import { cellAverages } from '../../../../mesh/averages.ts';
import { firstCell, localFace } from '../../../../mesh/faces.ts';
import { faceArea, faceCentre } from '../../../../mesh/geometry.ts';
import { CellMap } from '../../../../mesh/mapping.ts';
import { faceGap } from '../../../../mesh/reference-cell.ts';
import type { Mesh } from '../../../../mesh/types.ts';
import { type BoundaryData, FLUX, type Problem } from '../../../../problem/types.ts';
import { ifFinite } from '../../../cellwise/loads.ts';
import type { Branch, Foliage } from './cell-tree.ts';
import { leafWells } from './leaf-wells.ts';

/** Gauss points along each axis, for a leaf's share of a source or of a given flux. */
const ORDER = 5;

/** The side of the first mesh that a face of a leaf lies in, or -1. */
export function rootSide(first: Mesh, { root, origin, scale }: Branch, face: number): number {
  const shape = first.cells.shapes[root];
  const centre = FACE_CENTRES[shape][face].map((x, i) => origin[i] + scale * x);
  return scale > 0 && faceGap(shape, face, centre) === 0 ? first.cellStart[root] + face : -1;
}

/**
 * The problem on the leaves. They share out their first cell's totals as its formulas say. Nothing
 * is said to flow through the faces of ties.
 */
export function leafProblem(problem: Problem, foliage: Foliage): Problem {
  const { mesh, leaves } = foliage;
  const { permeability, variation } = problem;
  const { components } = permeability;
  const { boundary, owners } = leafBoundary(problem, foliage);
  return {
    mesh,
    permeability: {
      components,
      values: Float64Array.from(
        { length: components * leaves.length },
        (_, k) =>
          permeability.values[
            components * leaves[Math.floor(k / components)].root + (k % components)
          ],
      ),
    },
    sources: leafSources(problem, foliage),
    links: leafWells(problem, foliage).flat(),
    boundary,
    namedBoundaries: [],
    variation: {
      source:
        variation?.source && ((cell, points) => variation.source?.(leaves[cell].root, points)),
      boundary: (k, points) =>
        owners[k] < 0 ? undefined : variation?.boundary?.(owners[k], points),
    },
  };
}

function finiteOrZero(values: Float64Array | undefined, length: number): Float64Array {
  return ifFinite(values) ?? new Float64Array(length);
}

function leafSources(problem: Problem, { mesh, leaves }: Foliage): Float64Array {
  const { variation } = problem;
  const rest = problem.sources.slice();
  const shaped = mesh.cellVolumes.map((volume, cell) => {
    const { root, depth } = leaves[cell];
    if (depth === 0 || !variation?.source) return 0;
    const density = (points: Float64Array): Float64Array =>
      finiteOrZero(variation.source?.(root, points), points.length / 3);
    const total = volume * cellAverages(mesh, Int32Array.of(cell), density, ORDER)[0];
    rest[root] -= total;
    return total;
  });
  return shaped.map((total, cell) => {
    const { root } = leaves[cell];
    return total + (rest[root] * mesh.cellVolumes[cell]) / problem.mesh.cellVolumes[root];
  });
}

/** `owners` has the first mesh's boundary face that each lies in, or -1. */
function leafBoundary(
  { mesh: first, boundary, variation }: Problem,
  { mesh, leaves }: Foliage,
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
    const owner = places.get(first.cellFaces[rootSide(first, leaves[cell], side)]);
    if (owner === undefined) return;
    owners[k] = owner;
    kinds[k] = boundary.kinds[owner];
    shares[k] = leaves[cell].scale;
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
