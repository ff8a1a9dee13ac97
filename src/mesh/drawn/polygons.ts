import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import type { MeshSource } from '../types.ts';
import { boundingBox, type PlanarGraph, type Point, turn, untangle } from './planar-graph.ts';
import { triangulate, type TriangulateOptions } from './triangulate.ts';

type Polygon = readonly Point[];

export interface Drawing {
  readonly outline: Polygon;
  readonly holes?: readonly Polygon[];
  readonly regions?: readonly { name: string; outline: Polygon; cellSize?: number }[];
}

/**
 * Meshes what lies inside the outline and outside the holes, with the boundary groups `outline`,
 * `hole1`, `hole2` and so on. Polygons may touch and cross one another, but not cross themselves.
 */
export function meshDrawing(
  { outline, holes = [], regions = [] }: Drawing,
  options: Omit<TriangulateOptions, 'fill'>,
): MeshSource {
  const loops = [
    { polygon: outline, groups: ['outline'], label: 'the outline' },
    ...holes.map((polygon, k) => ({ polygon, groups: [`hole${k + 1}`], label: `hole ${k + 1}` })),
    ...regions.map(({ name, outline }) => ({
      polygon: outline,
      groups: [],
      label: `region "${name}"`,
    })),
  ];
  for (const loop of loops) {
    if (boundingBox(loop.polygon).size === 0)
      throw new InputError(`${loop.label} is a single point.`);
    untangle(graphOf([loop]), (at) => {
      throw new InputError(`${loop.label} crosses itself at ${formatPoint(at)}.`);
    });
  }

  const source = triangulate(graphOf(loops), {
    ...options,
    fill({ inside }) {
      if (!encloses(outline, inside) || holes.some((hole) => encloses(hole, inside)))
        return undefined;
      const around = regions.filter((region) => encloses(region.outline, inside));
      return {
        regions: [...new Set(around.map(({ name }) => name))],
        cellSize: Math.min(...around.map(({ cellSize = Infinity }) => cellSize)),
      };
    },
  });
  // A region that was moved off the domain keeps its name, so that the scene stays valid.
  const named = [...new Set(regions.map(({ name }) => name))].map((name) => {
    const found = source.regions?.find((region) => region.name === name);
    if (!found) options.notices?.push(`The region "${name}" covers no part of the domain.`);
    return found ?? { name, members: new Int32Array() };
  });
  return { ...source, regions: named };
}

function graphOf(loops: readonly { polygon: Polygon; groups: string[] }[]): PlanarGraph {
  let end = 0;
  return {
    points: loops.flatMap(({ polygon }) => polygon),
    segments: loops.flatMap(({ polygon, groups }) => {
      const first = end;
      end += polygon.length;
      return polygon.map((_, k) => ({
        from: first + k,
        to: first + ((k + 1) % polygon.length),
        groups,
      }));
    }),
  };
}

/** By the even-odd rule. */
export function encloses(polygon: Polygon, point: Point): boolean {
  let inside = false;
  polygon.forEach((a, k) => {
    const b = polygon[(k + 1) % polygon.length];
    const rising = b[1] > point[1];
    if (a[1] > point[1] !== rising && turn(a, b, point) > 0 === rising) inside = !inside;
  });
  return inside;
}
