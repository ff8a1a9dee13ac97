import { faceNodes } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { PlanePoint } from '../types.ts';

/** Ends x₀, y₀, x₁, y₁ of each segment. */
type Segments = Float64Array;

/**
 * The boundary faces of a plane mesh that a polyline follows. A face belongs when the polyline's
 * nearest point to its centre has no other face as near. A polyline too short to own a face in that
 * way gets the one nearest to its middle.
 */
export function facesAlong(mesh: Mesh, places: Int32Array, polyline: PlanePoint[]): Int32Array {
  return Int32Array.from(segmentsAlong(faceSegments(mesh, places), polyline), (k) => places[k]);
}

function segmentsAlong(faces: Segments, polyline: PlanePoint[]): number[] {
  const count = faces.length / 4;
  const line = Float64Array.from(polyline.slice(1).flatMap((end, k) => [...polyline[k], ...end]));
  const foot = new Float64Array(2);
  const other = new Float64Array(2);
  const [start, end] = [polyline[0], polyline[polyline.length - 1]];
  const isAt = ([x, y]: PlanePoint): boolean => foot[0] === x && foot[1] === y;
  let rival = 0;

  const followed = Array.from({ length: count }, (_, face) => face).filter((face) => {
    const x = (faces[4 * face] + faces[4 * face + 2]) / 2;
    const y = (faces[4 * face + 1] + faces[4 * face + 3]) / 2;
    project(line, nearestSegment(line, x, y, foot), x, y, foot);
    if (isAt(start) || isAt(end)) return false;
    const distance = project(faces, face, foot[0], foot[1], other) * (1 + 1e-9);
    // The face that beat the last one is likely to beat this one too.
    for (let tried = 0; tried < count; tried++, rival = (rival + 1) % count) {
      if (rival !== face && project(faces, rival, foot[0], foot[1], other) <= distance)
        return false;
    }
    return true;
  });
  if (followed.length > 0 || count === 0) return followed;
  const middle = 4 * Math.floor(line.length / 8);
  const [x, y] = [0, 1].map((i) => (line[middle + i] + line[middle + 2 + i]) / 2);
  return [nearestSegment(faces, x, y, foot)];
}

/** The upright boundary faces of a solid whose shadows on the x-y plane a polyline follows. */
export function wallsAlong(mesh: Mesh, places: Int32Array, polyline: PlanePoint[]): Int32Array {
  const walls = new Map<string, { ends: number[]; places: number[] }>();
  const nodes = new Int32Array(4);
  for (const place of places) {
    const count = faceNodes(mesh, mesh.boundaryFaces[place], nodes);
    const shadows = Array.from(nodes.subarray(0, count), (node) =>
      mesh.coordinates.subarray(3 * node, 3 * node + 2).join(),
    );
    const ends = [...new Set(shadows)].sort();
    if (ends.length !== 2) continue;
    const key = ends.join();
    const wall = walls.get(key) ?? { ends: key.split(',').map(Number), places: [] };
    wall.places.push(place);
    walls.set(key, wall);
  }
  const all = [...walls.values()];
  const followed = segmentsAlong(Float64Array.from(all.flatMap(({ ends }) => ends)), polyline);
  return Int32Array.from(followed.flatMap((k) => all[k].places)).sort();
}

function faceSegments(mesh: Mesh, places: Int32Array): Segments {
  const segments = new Float64Array(4 * places.length);
  const nodes = new Int32Array(4);
  places.forEach((place, face) => {
    faceNodes(mesh, mesh.boundaryFaces[place], nodes);
    for (let k = 0; k < 4; k++) {
      segments[4 * face + k] = mesh.coordinates[3 * nodes[k >> 1] + mesh.axes[k & 1]];
    }
  });
  return segments;
}

function nearestSegment(segments: Segments, x: number, y: number, foot: Float64Array): number {
  let nearest = 0;
  let least = Infinity;
  for (let k = 0; 4 * k < segments.length; k++) {
    const distance = project(segments, k, x, y, foot);
    if (distance < least) [nearest, least] = [k, distance];
  }
  return nearest;
}

/** Writes the nearest point of segment k to (x, y), and returns the squared distance. */
function project(s: Segments, k: number, x: number, y: number, foot: Float64Array): number {
  const dx = s[4 * k + 2] - s[4 * k];
  const dy = s[4 * k + 3] - s[4 * k + 1];
  const share = Math.max(
    0,
    ((x - s[4 * k]) * dx + (y - s[4 * k + 1]) * dy) / (dx * dx + dy * dy) || 0,
  );
  foot[0] = share >= 1 ? s[4 * k + 2] : s[4 * k] + share * dx;
  foot[1] = share >= 1 ? s[4 * k + 3] : s[4 * k + 1] + share * dy;
  return (x - foot[0]) ** 2 + (y - foot[1]) ** 2;
}
