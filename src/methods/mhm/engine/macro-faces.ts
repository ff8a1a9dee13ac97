import { DisjointSets } from '../../../core/disjoint-sets.ts';
import { faceNodes, neighbourCell } from '../../../mesh/faces.ts';
import { faceArea } from '../../../mesh/geometry.ts';
import { faceNormal } from '../../../mesh/normals.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { chartOf, meanNormal, type OrientedFace } from './chart.ts';
import type { MacroFace } from './types.ts';

export interface FaceOptions {
  /** A whole number from 0 for boundary face k of the mesh. No macro face mixes two of them. */
  boundaryKind?(k: number, mesh: Mesh): number;
  /** Whether all that two macro cells share is one face, however it bends. */
  readonly jagged?: boolean;
}

/** Normals that differ by less are those of one plane. */
const FLATNESS = 1e-8;
/** A face whose mean normal is shorter than this has no one direction, and is cut up. */
const LEAST_DIRECTION = 0.4;

export function macroFaces(
  mesh: Mesh,
  macroOf: Int32Array,
  groups: readonly (readonly number[])[],
  { boundaryKind, jagged }: FaceOptions,
): MacroFace[] {
  const kinds = new Int32Array(mesh.faceCount);
  mesh.boundaryFaces.forEach((face, k) => (kinds[face] = boundaryKind?.(k, mesh) ?? 0));
  const connected = mesh.dimension === 2 ? chains : patches;
  const split = (list: OrientedFace[], inside: boolean): OrientedFace[][] => {
    if (list.length === 1) return [list];
    if (!jagged) return byPlane(list).flatMap(connected);
    return connected(list).flatMap((part) =>
      inside && Math.hypot(...meanNormal(part)) > LEAST_DIRECTION
        ? [part]
        : byDirection(part).flatMap(connected),
    );
  };

  return groups.flatMap((members, first) => {
    /** By the macro cell beyond, or by ~kind on the boundary. */
    const shared = new Map<number, OrientedFace[]>();
    for (const cell of members) {
      for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
        const face = mesh.cellFaces[side];
        const next = neighbourCell(mesh, face, cell);
        if (next >= 0 && macroOf[next] <= first) continue;
        collect(shared, next < 0 ? ~kinds[face] : macroOf[next], orient(mesh, side));
      }
    }
    return [...shared].flatMap(([key, list]) =>
      split(list, key >= 0).map((part) => ({
        first,
        second: Math.max(key, -1),
        kind: key < 0 ? ~key : -1,
        microFaces: Int32Array.from(part, ({ face }) => face),
        signs: Int8Array.from(part, ({ sign }) => sign),
        flat: part.every(({ normal }) => parallel(normal, part[0].normal)),
        ...chartOf(mesh, part),
      })),
    );
  });
}

const corners = new Int32Array(4);
const unit = new Float64Array(3);

function orient(mesh: Mesh, side: number): OrientedFace {
  const face = mesh.cellFaces[side];
  const sign = mesh.faceSign[side];
  const nodes = Array.from(corners.subarray(0, faceNodes(mesh, face, corners)));
  faceNormal(mesh, face, unit);
  return {
    face,
    sign,
    nodes: sign > 0 ? nodes : nodes.reverse(),
    normal: [sign * unit[0], sign * unit[1], sign * unit[2]],
    area: faceArea(mesh, face),
  };
}

function collect<T>(lists: Map<number, T[]>, key: number, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function groupBy<T>(items: readonly T[], key: (item: T, index: number) => number): T[][] {
  const lists = new Map<number, T[]>();
  items.forEach((item, index) => collect(lists, key(item, index), item));
  return [...lists.values()];
}

function parallel(a: readonly number[], b: readonly number[]): boolean {
  return Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]) < FLATNESS;
}

function byPlane(list: readonly OrientedFace[]): OrientedFace[][] {
  const normals: (readonly number[])[] = [];
  return groupBy(list, ({ normal }) => {
    const known = normals.findIndex((other) => parallel(normal, other));
    return known >= 0 ? known : normals.push(normal) - 1;
  });
}

/** By the axis nearest to the normal, and its sense. Earlier axes win ties, whatever the rounding. */
function byDirection(list: readonly OrientedFace[]): OrientedFace[][] {
  return groupBy(list, ({ normal }) => {
    const least = Math.max(...normal.map(Math.abs)) - FLATNESS;
    const axis = normal.findIndex((component) => Math.abs(component) >= least);
    return 2 * axis + Number(normal[axis] > 0);
  });
}

/** Edges joined head to tail: the open chains, and then the loops. */
function chains(list: readonly OrientedFace[]): OrientedFace[][] {
  const leaving = new Map<number, OrientedFace[]>();
  for (const edge of list) collect(leaving, edge.nodes[0], edge);
  const heads = new Set(list.map(({ nodes }) => nodes[1]));
  const tails = list.map(({ nodes }) => nodes[0]);
  return [...tails.filter((node) => !heads.has(node)), ...tails].flatMap((start) => {
    const chain: OrientedFace[] = [];
    let edge = leaving.get(start)?.pop();
    for (; edge; edge = leaving.get(edge.nodes[1])?.pop()) chain.push(edge);
    return chain.length > 0 ? [chain] : [];
  });
}

/** Polygons joined by their nodes. */
function patches(list: readonly OrientedFace[]): OrientedFace[][] {
  const sets = new DisjointSets(list.length);
  const owners = new Map<number, number>();
  list.forEach(({ nodes }, k) => {
    for (const node of nodes) {
      sets.join(k, owners.get(node) ?? k);
      owners.set(node, k);
    }
  });
  return groupBy(list, (_, k) => sets.find(k));
}
