import { InputError } from '../../core/errors.ts';
import { faceArea } from '../../mesh/geometry.ts';
import type { Group, Mesh } from '../../mesh/types.ts';
import { faceCentres } from '../build/conditions.ts';
import type { BuiltScene } from '../builder.ts';
import { nearestPoints } from '../imports/nearest.ts';
import type { BoundaryCondition, Formula, Scene } from '../types.ts';

export interface CoarseBoundary {
  readonly conditions: Record<string, BoundaryCondition>;
  /** The coarse faces of each. */
  readonly groups: readonly Group[];
}

/**
 * Gives each coarse boundary face the condition of the nearest fine one, and each condition at
 * least one face. Fluxes and leaks are scaled by the ratio of the areas, which keeps their totals.
 * `sides` are those of a block.
 */
export function coarseBoundary(
  scene: Scene,
  { problem: { mesh }, boundaryOwners }: BuiltScene,
  coarse: Mesh,
  sides: readonly number[],
): CoarseBoundary {
  const [from, to] = [mesh, coarse].map((each) =>
    faceCentres(each, each.boundaryFaces).map((x, k) => x / (sides[mesh.axes.indexOf(k % 3)] ?? 1)),
  );
  const owners = nearestPoints(from, to, mesh.axes).map((place) => boundaryOwners[place]);
  const targets = nearestPoints(to, from, mesh.axes);
  const distance = (place: number): number =>
    Math.hypot(...mesh.axes.map((axis) => from[3 * place + axis] - to[3 * targets[place] + axis]));
  const isSpare = (target: number): boolean =>
    owners[target] < 0 || owners.indexOf(owners[target]) !== owners.lastIndexOf(owners[target]);

  // A condition that others override everywhere has nothing to carry over.
  const claims = Object.entries(scene.boundary ?? {})
    .map(([name, condition], index) => ({ name, condition, index }))
    .filter(({ index }) => boundaryOwners.includes(index));
  for (const { name, index } of claims) {
    if (owners.includes(index)) continue;
    const place = boundaryOwners.findIndex(
      (owner, k) => owner === index && distance(k) <= 1 && isSpare(targets[k]),
    );
    if (place < 0) {
      throw new InputError(
        `boundary.${name}: the coarse grid has no boundary face to spare near it. Use more blocks.`,
      );
    }
    owners[targets[place]] = index;
  }

  const carried = claims.map(({ name, condition, index }) => {
    const members = coarse.boundaryFaces.filter((_, k) => owners[k] === index);
    const fine = mesh.boundaryFaces.filter((_, k) => boundaryOwners[k] === index);
    return {
      name,
      members,
      condition: scaled(condition, areaOf(mesh, fine) / areaOf(coarse, members)),
    };
  });
  return {
    conditions: Object.fromEntries(carried.map(({ name, condition }) => [name, condition])),
    groups: carried,
  };
}

function areaOf(mesh: Mesh, faces: Int32Array): number {
  return faces.reduce((sum, face) => sum + faceArea(mesh, face), 0);
}

/** Without its stretch, which a named group of faces replaces. */
function scaled(condition: BoundaryCondition, ratio: number): BoundaryCondition {
  const times = (formula: Formula): Formula => {
    if (Math.abs(ratio - 1) < 1e-12) return formula;
    return typeof formula === 'number' ? ratio * formula : `${ratio} * (${formula})`;
  };
  if ('flux' in condition) return { flux: times(condition.flux) };
  if ('pressure' in condition) return { pressure: condition.pressure };
  return { robin: { ...condition.robin, conductance: times(condition.robin.conductance) } };
}
