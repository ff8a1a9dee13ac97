import type { Problem } from '../../../problem/types.ts';
import type { Scene } from '../../../scene/types.ts';
import { chainFaces, isPlane } from '../../../view/plane-geometry.ts';
import type { BoundaryPiece } from '../protocol.ts';

const BOX_SIDE = /^[xyz](min|max)$/;

/**
 * Shares the boundary out among its names, for labels and clicks. Where names overlap, a face goes
 * to one that has a condition, then to one from the mesh file, then to a side of the box.
 */
export function boundaryPieces(scene: Scene, { mesh, namedBoundaries }: Problem): BoundaryPiece[] {
  const keys = Object.keys(scene.boundary ?? {});
  const groups = namedBoundaries.map(({ name, aliases = [], members }) => {
    const key = keys.find((candidate) => candidate === name || aliases.includes(candidate));
    const generality = name === 'all' ? 2 : Number(BOX_SIDE.test(name));
    return { name: key ?? name, members, rank: (key === undefined ? 3 : 0) + generality };
  });
  const taken = new Uint8Array(mesh.faceCount);
  const owned = new Map<string, Int32Array>();
  const byClaim = [...groups].sort((a, b) => a.rank - b.rank || a.members.length - b.members.length);
  for (const { name, members } of byClaim) {
    const faces = members.filter((face) => !taken[face]);
    for (const face of faces) taken[face] = 1;
    owned.set(name, faces);
  }
  return groups.flatMap(({ name }) => {
    const faces = owned.get(name) ?? [];
    if (faces.length === 0 && !keys.includes(name)) return [];
    const lines = isPlane(mesh) ? chainFaces(mesh, faces) : [];
    return [{ name, lines, anchor: middleOfLongest(lines) }];
  });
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
