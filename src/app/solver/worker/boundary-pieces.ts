import type { Group } from '../../../mesh/types.ts';
import type { BuiltScene } from '../../../scene/session.ts';
import type { Scene } from '../../../scene/types.ts';
import { chainFaces, isPlane } from '../../../view/plane-geometry.ts';
import type { BoundaryPiece } from '../protocol.ts';

const BOX_SIDE = /^[xyz](min|max)$/;

/**
 * Shares the boundary out among its names, for labels and clicks. A face goes to the condition that
 * rules it; failing that to a name from the mesh file, a side of the box, or `all`, in that order.
 */
export function boundaryPieces(scene: Scene, built: BuiltScene): BoundaryPiece[] {
  const { mesh } = built.problem;
  const { keys, owners, namedBoundaries } = ruling(scene, built);
  const names = [...new Set([...namedBoundaries.map(({ name }) => name), ...keys])];
  const faces = new Map(names.map((name): [string, number[]] => [name, []]));
  const free = new Set<number>();
  mesh.boundaryFaces.forEach((face, k) => {
    if (owners[k] < 0) free.add(face);
    else faces.get(keys[owners[k]])?.push(face);
  });
  const generality = ({ name }: Group): number =>
    name === 'all' ? 2 : Number(BOX_SIDE.test(name));
  const byClaim = namedBoundaries.toSorted(
    (a, b) => generality(a) - generality(b) || a.members.length - b.members.length,
  );
  for (const { name, members } of byClaim) {
    for (const face of members) if (free.delete(face)) faces.get(name)?.push(face);
  }
  return [...faces].flatMap(([name, members]) => {
    if (members.length === 0 && !keys.includes(name)) return [];
    const lines = isPlane(mesh) ? chainFaces(mesh, members) : [];
    return [{ name, lines, anchor: middleOfLongest(lines) }];
  });
}

/** The conditions in force, and which of their keys rules each boundary face. */
export function ruling(
  { boundary = {}, conditions = {} }: Scene,
  { physics, problem, boundaryOwners }: BuiltScene,
): { keys: string[]; owners: Int32Array; namedBoundaries: readonly Group[] } {
  const darcy = {
    keys: Object.keys(boundary),
    owners: boundaryOwners,
    namedBoundaries: problem.namedBoundaries,
  };
  if (!physics) return darcy;
  const own = {
    keys: Object.keys(conditions),
    owners: physics.boundaryOwners,
    namedBoundaries: physics.problem.namedBoundaries,
  };
  if (physics.fromDarcy.length === 0) return own;
  // Both hold where Darcy's flow drives the physics. The more particular name takes a face.
  const yields = (owner: number): boolean => owner < 0 || own.keys[owner] === 'all';
  return {
    keys: [...own.keys, ...darcy.keys],
    owners: own.owners.map((owner, k) =>
      yields(owner) && boundaryOwners[k] >= 0 ? own.keys.length + boundaryOwners[k] : owner,
    ),
    namedBoundaries: [...own.namedBoundaries, ...darcy.namedBoundaries],
  };
}

function middleOfLongest(lines: readonly Float64Array[]): BoundaryPiece['anchor'] {
  const segment = (line: Float64Array, k: number): number =>
    Math.hypot(line[k + 2] - line[k], line[k + 3] - line[k + 1]);
  const lengths = lines.map((line) => {
    let length = 0;
    for (let k = 0; k + 2 < line.length; k += 2) length += segment(line, k);
    return length;
  });
  if (lines.length === 0) return undefined;
  const longest = lengths.reduce((best, length, k) => (length > lengths[best] ? k : best), 0);
  const line = lines[longest];
  let k = 0;
  let rest = lengths[longest] / 2;
  for (; rest > segment(line, k); k += 2) rest -= segment(line, k);
  const dx = (line[k + 2] - line[k]) / segment(line, k);
  const dy = (line[k + 3] - line[k + 1]) / segment(line, k);
  return { at: [line[k] + rest * dx, line[k + 1] + rest * dy], normal: [dy, -dx] };
}
