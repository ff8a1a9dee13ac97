import { InputError } from '../../../core/errors.ts';
import { SHAPES } from '../../../mesh/shapes.ts';
import { sidesOf } from '../../../mesh/sheets/polygon.ts';
import type { Group, Mesh } from '../../../mesh/types.ts';
import type { SceneFiles } from '../../imports/files.ts';
import { readFractureFile } from '../../imports/fracture-file.ts';
import { suggest } from '../../suggest.ts';
import type { FractureSet } from '../../types.ts';
import { groupNames } from '../groups.ts';

/** One fracture or channel. `set` is its place in the scene's list. */
export type FractureShape = { readonly name: string; readonly set: number } & (
  | { readonly line: readonly (readonly number[])[] }
  | { readonly polygons: readonly (readonly number[])[][] }
  /** Its place among the groups of the mesh's marks; -1 for all marks, if they have no groups. */
  | { readonly group: number }
);

/** What the sets stand for, one fracture at a time. */
export async function listShapes(
  sets: readonly FractureSet[],
  mesh: Mesh,
  files: SceneFiles,
  notices: string[],
): Promise<FractureShape[]> {
  if (mesh.dimension < 2) throw new InputError('fractures: they need a plane or a solid mesh.');
  /** By what a later set can take from an earlier one: a row of a file, or a group. */
  const shapes = new Map<string, FractureShape>();
  for (const [set, spec] of sets.entries()) {
    const place = `fractures.sets[${set}]`;
    if ('group' in spec) {
      const groups = matchGroups(spec.group, mesh, `${place}.group`);
      for (const [group, own] of groups) {
        const name = groups.length === 1 ? (spec.name ?? own) : own;
        shapes.set(`group ${group}`, { name, set, group });
      }
    } else if ('file' in spec) {
      const { ids, shapes: rows } = await readFractureFile(spec.file, files, notices);
      const wanted = spec.ids && new Set(spec.ids.map(String));
      const unknown = [...(wanted ?? [])].find((id) => !ids.includes(id));
      if (unknown !== undefined) {
        throw new InputError(
          `${place}.ids: the file has no id "${unknown}". ${suggest(unknown, ids, 'ids')}`,
        );
      }
      rows.forEach((points, row) => {
        if (wanted && !wanted.has(ids[row])) return;
        const geometry = points[0].length === 2 ? { line: points } : { polygons: [points] };
        const shape = { name: `${spec.name ?? 'fracture'} ${ids[row]}`, set, ...geometry };
        shapes.set(`row ${row} ${spec.file}`, checked(shape, mesh, `${place}.file`));
      });
    } else {
      const isChannel = 'line' in spec && spec.line[0].length === 3;
      const name = spec.name ?? `${isChannel ? 'channel' : 'fracture'} ${set + 1}`;
      const geometry = 'line' in spec ? { line: spec.line } : { polygons: [spec.polygon] };
      shapes.set(place, checked({ name, set, ...geometry }, mesh, place));
    }
  }
  return [...shapes.values()];
}

/** In a solid, a line of x, y points becomes a wall through every layer. */
function checked(
  shape: FractureShape,
  { dimension, axes, bounds }: Mesh,
  place: string,
): FractureShape {
  if (dimension === 3 && 'line' in shape && shape.line.every((point) => point.length === 2)) {
    const [bottom, top] = [bounds.min[2], bounds.max[2]];
    const legs = sidesOf(shape.line)
      .slice(0, -1)
      .filter(([a, b]) => a.join() !== b.join());
    const polygons = legs.map(([a, b]) => [
      [...a, bottom],
      [...b, bottom],
      [...b, top],
      [...a, top],
    ]);
    return { name: shape.name, set: shape.set, polygons };
  }
  let fault: string | undefined;
  if (axes.length !== dimension)
    fault = 'on a tilted or curved surface, only a "group" can be a fracture';
  else if ('polygons' in shape && dimension === 2) fault = 'a plane mesh takes lines, not polygons';
  else if ('line' in shape && shape.line.some((point) => point.length !== dimension)) {
    fault =
      dimension === 2
        ? 'in a plane mesh, each point has 2 coordinates'
        : 'the points of a line must all have 2 coordinates, or all have 3';
  }
  if (fault) throw new InputError(`${place}: ${fault}.`);
  return shape;
}

/** Of the elements in a group of the mesh's marks. */
export function dimensionOf({ marks }: Mesh, { members }: Group): number {
  return marks && members.length > 0 ? SHAPES[marks.elements.shapes[members[0]]].dimension : -1;
}

/** Whether some element of a group of marks is not a boundary face. */
export function reachesInside(mesh: Mesh, group: Group): boolean {
  const faces = mesh.faceGroups.find(({ name }) => name === group.name)?.members ?? [];
  const isInner = (face: number): boolean => mesh.faceStart[face + 1] - mesh.faceStart[face] > 1;
  return faces.length < group.members.length || [...faces].some(isInner);
}

/**
 * The place and name of each group that matches, among those of the highest dimension that does.
 * A pattern passes over boundaries: by where they lie, or by Flow123d's leading dot.
 */
function matchGroups(pattern: string, mesh: Mesh, place: string): [number, string][] {
  const groups = mesh.marks?.groups ?? [];
  if (pattern === '*' && mesh.marks && groups.length === 0) return [[-1, 'fractures']];
  const matches = (group: Group): boolean =>
    pattern.includes('*')
      ? fits(group.name, pattern) && !group.name.startsWith('.') && reachesInside(mesh, group)
      : groupNames([group]).includes(pattern);
  const candidates = [...groups.entries()].filter(([, group]) => dimensionOf(mesh, group) > 0);
  const found = candidates.filter(([, group]) => matches(group));
  const highest = found.reduce((most, [, group]) => Math.max(most, dimensionOf(mesh, group)), 0);
  if (found.length > 0) {
    return found
      .filter(([, group]) => dimensionOf(mesh, group) === highest)
      .map(([k, { name }]) => [k, name]);
  }
  const known = suggest(pattern, groupNames(candidates.map(([, group]) => group)), 'groups');
  throw new InputError(
    `${place}: the mesh has no inner lines or surfaces called "${pattern}". ${known}`,
  );
}

function fits(name: string, pattern: string): boolean {
  const [head, ...parts] = pattern.split('*');
  const tail = parts.pop() ?? '';
  let at = head.length;
  for (const part of parts) {
    if (!name.includes(part, at)) return false;
    at = name.indexOf(part, at) + part.length;
  }
  return name.startsWith(head) && name.slice(at).endsWith(tail);
}
