import { formatNumber, formatPoint } from '../../../core/format.ts';
import { faceNodes } from '../../../mesh/faces.ts';
import { joinChannels } from '../../../mesh/fractures/channels.ts';
import { type Join, ROUNDING } from '../../../mesh/fractures/traces.ts';
import { intersect, type PlanePolygon, planePolygon } from '../../../mesh/sheets/polygon.ts';
import type { Mesh, Vector3 } from '../../../mesh/types.ts';
import { between, cross, dot, minus, pointAt, unit } from '../../../mesh/vectors.ts';
import type { FractureShape } from './shapes.ts';

const JOINS_SHOWN = 3;

/** A notice of the joins, if there are any. */
export function describeJoins(
  joins: readonly Join[],
  shapes: readonly FractureShape[],
  tolerance: number,
): string[] {
  if (joins.length === 0) return [];
  const listed = joins.slice(0, JOINS_SHOWN).map(({ owner, other, at }) => {
    const partner = other === undefined ? 'the boundary' : `"${shapes[other].name}"`;
    return `"${shapes[owner].name}" to ${partner} at ${formatPoint(at)}`;
  });
  if (joins.length > JOINS_SHOWN) listed.push(`and ${joins.length - JOINS_SHOWN} more`);
  return [`Joined, being within about ${formatNumber(tolerance, 2)}: ${listed.join(', ')}.`];
}

/**
 * What meets in a layer of a solid, but does not as it was given: two polygons, two channels, or one
 * and the boundary. `ends` has the boundary faces of the rock that each face of the layer lies in.
 */
export function findSolidJoins(
  layer: Mesh,
  ends: ReadonlyMap<number, readonly number[]>,
  rock: Mesh,
  shapes: readonly FractureShape[],
  tolerance: number,
): Join[] {
  const rounding = ROUNDING * tolerance;
  const owners = Array.from({ length: layer.cellCount }, (): number[] => []);
  layer.regions.forEach(({ members }, owner) => {
    if (!('group' in shapes[owner])) members.forEach((cell) => owners[cell].push(owner));
  });
  const pieces = shapes.map(piecesOf);
  const polygons = shapes.map((shape, k) =>
    'polygons' in shape && layer.regions[k].members.length > 0
      ? pieces[k].map((corners) => planePolygon(corners, shape.name))
      : [],
  );
  const meet = (a: number, b: number): boolean =>
    layer.dimension === 2
      ? polygonsMeet(polygons[a], polygons[b], rounding)
      : channelsMeet(pieces[a].flat(), pieces[b].flat(), rounding);

  const joins: Join[] = [];
  const settled = new Set<string>();
  for (let face = 0; face < layer.faceCount; face++) {
    const cells = layer.faceCells.subarray(layer.faceStart[face], layer.faceStart[face + 1]);
    const here = new Set([...cells].flatMap((cell) => owners[cell]));
    const add = (owner: number, other?: number): void => {
      const corners = cornersOfFace(layer, face);
      joins.push({ owner, other, at: between(corners[0], corners[corners.length - 1], 0.5) });
    };
    for (const owner of here) {
      for (const other of here) {
        if (other >= owner || settled.has(`${owner} ${other}`)) continue;
        settled.add(`${owner} ${other}`);
        if (!meet(owner, other)) add(owner, other);
      }
      const fallsShortOf = (wall: number): boolean =>
        pieces[owner].some((piece) => {
          const gap = gapToPlane(piece, cornersOfFace(rock, wall));
          return gap > rounding && gap <= 2 * tolerance;
        });
      if (settled.has(`${owner}`) || !ends.get(face)?.every(fallsShortOf)) continue;
      settled.add(`${owner}`);
      add(owner);
    }
  }
  return joins;
}

/** The corners of each polygon, or each point of a channel by itself. */
function piecesOf(shape: FractureShape): Vector3[][] {
  if ('line' in shape) return shape.line.map((point) => [pointAt(point)]);
  return 'polygons' in shape ? shape.polygons.map((own) => own.map((at) => pointAt(at))) : [];
}

function cornersOfFace(mesh: Mesh, face: number): Vector3[] {
  const nodes = new Int32Array(4);
  const count = faceNodes(mesh, face, nodes);
  return Array.from(nodes.subarray(0, count), (node) => pointAt(mesh.coordinates, node));
}

/** Both ways round, since in one plane either may lie within the other. */
function polygonsMeet(first: PlanePolygon[], second: PlanePolygon[], slack: number): boolean {
  return first.some((a) =>
    second.some((b) => intersect(a, b, slack).length > 0 || intersect(b, a, slack).length > 0),
  );
}

function channelsMeet(first: Vector3[], second: Vector3[], slack: number): boolean {
  const lines = [first, second].map((points, owner) => ({ owner, points }));
  const { segments } = joinChannels(lines, slack);
  const [a, b] = lines.map(({ owner }) =>
    segments.flatMap(({ from, to, owners }) => (owners.includes(owner) ? [from, to] : [])),
  );
  return a.some((node) => b.includes(node));
}

/** From the nearest of the points to the plane of a face; not positive if they reach it. */
function gapToPlane(points: readonly Vector3[], [a, b, c]: readonly Vector3[]): number {
  const normal = unit(cross(minus(b, a), minus(c, a)));
  const heights = points.map((point) => dot(minus(point, a), normal));
  return Math.max(Math.min(...heights), -Math.max(...heights));
}
