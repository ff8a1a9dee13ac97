import { InputError } from '../../core/errors.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Group, Mesh } from '../../mesh/types.ts';
import { suggest } from '../suggest.ts';
import { findMembers, groupNames } from './groups.ts';
import type { Domain } from './rock.ts';

/** A node this near a side of the bounding box, as a share of the box, is on it. */
const ON_SIDE = 1e-9;

/** The boundaries that have a name in any scene. Members are places in `mesh.boundaryFaces`. */
export function boundaryGroups({ mesh, whole }: Domain): Group[] {
  const all = allIndices(mesh.boundaryFaces.length);
  const placeOf = new Map(Array.from(mesh.boundaryFaces, (face, place) => [face, place]));
  const own = mesh.faceGroups
    .map((group) => ({
      ...group,
      members: group.members.map((face) => placeOf.get(face) ?? -1).filter((place) => place >= 0),
    }))
    .filter(({ name, members }) => members.length > 0 && name !== 'all');
  const sides = mesh.axes.flatMap((axis) =>
    (['min', 'max'] as const).map((end) => {
      const members = facesOnSide(mesh, all, whole.bounds, axis, end);
      return {
        name: 'xyz'[axis] + end,
        members: members.length > 0 ? members : facesOnSide(mesh, all, mesh.bounds, axis, end),
      };
    }),
  );
  const free = sides.filter(({ name }) => !own.some((group) => group.name === name));
  return [...free, { name: 'all', members: all }, ...own];
}

function facesOnSide(
  mesh: Mesh,
  places: Int32Array,
  bounds: Mesh['bounds'],
  axis: number,
  end: 'min' | 'max',
): Int32Array {
  const level = bounds[end][axis];
  const slack = ON_SIDE * (bounds.max[axis] - bounds.min[axis]) + 1e-15 * Math.abs(level);
  const nodes = new Int32Array(4);
  return places.filter((place) => {
    for (let k = faceNodes(mesh, mesh.boundaryFaces[place], nodes) - 1; k >= 0; k--) {
      if (Math.abs(mesh.coordinates[3 * nodes[k] + axis] - level) > slack) return false;
    }
    return true;
  });
}

/** The faces of a boundary that the scene names, of which there must be some. */
export function namedFaces(
  mesh: Mesh,
  groups: readonly Group[],
  name: string,
  root = 'boundary',
): Int32Array {
  const members = findMembers(groups, name);
  if (members?.length) return members;
  const known = groupNames(groups.filter((group) => group.members.length > 0));
  const help = suggest(members ? '' : name, known, 'boundaries');
  let cause: string | undefined;
  if (members && mesh.sheets) cause = 'no fracture ends there';
  else if (members) cause = 'none lies flat on that side of the bounding box';
  else if (findMembers(mesh.faceGroups, name)) cause = 'it lies inside the mesh';
  else if (findMembers(mesh.regions, name)) cause = 'it is a region of cells';
  else if (findMembers(mesh.marks?.groups ?? [], name)) cause = 'its elements are not faces';
  throw new InputError(
    cause
      ? `${root}: "${name}" has no boundary faces: ${cause}. ${help}`
      : `${root}: unknown boundary "${name}". ${help}`,
  );
}
