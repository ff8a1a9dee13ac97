// k ≥ l + d is always enough. With less, a multiplier may be orthogonal to every local velocity.
import { InputError } from '../../../core/errors.ts';
import { firstCell } from '../../../mesh/faces.ts';
import { connectedComponents } from '../../../problem/components.ts';
import type { GlobalTerms, Skeleton } from '../../mhm/engine/types.ts';
import { describeMacroFace, inadmissible } from '../../mhm/engine/visibility.ts';
import { holdOf } from '../boundary.ts';
import { extendFrame } from '../single-mesh/constraints.ts';
import { type Layout, pieceMembers, type Spaces } from './layout.ts';

export function degreeAdvice({ degree, traceDegree }: Spaces, dimension: number): string {
  const safe = traceDegree + dimension;
  const raise =
    degree < safe ? `Raise the local degree to ${safe} (k ≥ l + d always works), refine` : 'Refine';
  return `${raise} the sub-meshes, or use fewer pieces or a lower degree on the faces.`;
}

/** Refuses what counting shows to be singular. The engine finds the rest. */
export function checkDegrees(layout: Layout, { bases }: Skeleton, spaces: Spaces): void {
  const { partition } = layout;
  const d = partition.mesh.dimension;
  const { degree: k, traceDegree: l } = spaces;
  if (spaces.stabilisation === 0 && k === 1 && partition.cells.length < partition.mesh.cellCount) {
    throw new InputError(
      'solver.options: Taylor-Hood needs a local degree of at least 2. Degree 1 is the Crouzeix-Raviart ' +
        'element, for which every macro cell must be a single triangle or tetrahedron.',
    );
  }
  partition.faces.forEach(({ microFaces }, face) => {
    const basis = bases[face];
    if (!basis) return;
    const shortest = spaces.continuous
      ? microFaces.length
      : Math.min(...pieceMembers(layout, face).map((own) => own.length));
    const wanted = spaces.continuous ? l * basis.pieces.count + 1 : l + 1;
    // In the plane each micro edge brings k nodes of its own to the rim of a macro cell.
    if (d === 2 ? shortest * k >= wanted : shortest > 1 || k > l) return;
    throw inadmissible(
      `multipliers of degree ${l} on ${describeMacroFace(partition, face)} outnumber the velocities ` +
        `of degree ${k} that they act on`,
      degreeAdvice(spaces, d),
    );
  });
}

/**
 * For odd l and k = l + 1 on pieces of one edge, as in Fortin and Soulie's element, the Legendre
 * polynomial of degree l over each edge's length moves no velocity, unless the boundary forbids it.
 * Returns one constraint for each such multiplier: the unknowns on the boundary, and their weights.
 */
export function idleMultipliers(
  layout: Layout,
  { faceStart }: Skeleton,
  spaces: Spaces,
): [number, number][][] {
  const { partition, pieces, subdivision } = layout;
  const { mesh, faces } = partition;
  const l = spaces.traceDegree;
  const finest = faces.every(({ microFaces }, face) => pieces[face].count === microFaces.length);
  const joined = spaces.continuous && pieces.some(({ count }) => count > 1);
  if (mesh.dimension !== 2 || l % 2 === 0 || spaces.degree !== l + 1 || !finest || joined)
    return [];
  const conditions = [...new Set(subdivision.scene.conditions)];
  const { count, ofCell } = connectedComponents(mesh);
  return Array.from({ length: count }, (_, part) => {
    const rim = [...faces.keys()].filter(
      (face) =>
        faces[face].second < 0 && ofCell[firstCell(mesh, faces[face].microFaces[0])] === part,
    );
    const holding = (hold: string): number[] =>
      rim.filter((face) => holdOf(conditions[faces[face].kind]) === hold);
    if (holding('traction').length > 0) return [];
    const frame: Float64Array[] = [];
    for (const face of holding('slip'))
      extendFrame(
        frame,
        Float64Array.from(mesh.axes, (axis) => faces[face].frame[3 + axis]),
        1e-8,
      );
    const directions = [Float64Array.of(1, 0), Float64Array.of(0, 1)].flatMap((axis) => {
      const direction = extendFrame(frame, axis, 0.3);
      return direction ? [direction] : [];
    });
    return directions.map((direction) =>
      holding('velocity').flatMap((face) =>
        Array.from({ length: 2 * pieces[face].count }, (_, k): [number, number] => [
          faceStart[face] + 2 * ((l + 1) * (k >> 1) + l) + (k & 1),
          direction[k & 1],
        ]),
      ),
    );
  }).flat();
}

export function addConstraints(
  system: GlobalTerms,
  constraints: readonly (readonly [number, number][])[],
): void {
  constraints.forEach((terms, k) => {
    for (const [unknown, weight] of terms) {
      system.add(system.firstConstraint + k, unknown, weight);
      system.add(unknown, system.firstConstraint + k, weight);
    }
  });
}
