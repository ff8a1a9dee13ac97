import { encloses } from '../../../mesh/drawn/polygons.ts';
import type { DrawnMesh, MeshSpec } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';
import { type Loop, loopsOf, rectangle, signedArea, tidy } from './loops.ts';

/** One polygon of a drawing. A drawing lists its outline first, and holes and regions in any order. */
export interface Shape {
  readonly kind: 'outline' | 'hole' | 'region';
  readonly points: Loop;
  /** Of a region. */
  readonly name?: string;
  readonly cellSize?: number;
}

/** A mesh as a drawing. An imported one is traced from its `boundary`: closed lists of x, y. */
export function shapesOf(mesh: MeshSpec, boundary: readonly ArrayLike<number>[] = []): Shape[] {
  if ('grid' in mesh) {
    const { origin: [x, y] = [0, 0], size: [width, height] = [1, 1] } = mesh;
    return [{ kind: 'outline', points: rectangle([x, y], tidy([x + width, y + height])) }];
  }
  if ('outline' in mesh) {
    return [
      { kind: 'outline', points: mesh.outline },
      ...(mesh.holes ?? []).map((points): Shape => ({ kind: 'hole', points })),
      ...(mesh.regions ?? []).map(({ outline, ...rest }): Shape => ({
        kind: 'region',
        points: outline,
        ...rest,
      })),
    ];
  }
  // The domain is on the left of each loop, so holes run clockwise.
  return loopsOf(boundary)
    .sort((a, b) => signedArea(b) - signedArea(a))
    .filter((points, k) => k === 0 || signedArea(points) < 0)
    .map((points, k) => ({ kind: k === 0 ? 'outline' : 'hole', points }));
}

export function loopsOfKind(shapes: readonly Shape[], kind: Shape['kind']): Loop[] {
  return shapes.filter((shape) => shape.kind === kind).map(({ points }) => points);
}

export function drawingOf(shapes: readonly Shape[]): Omit<DrawnMesh, 'cellSize'> {
  const holes = loopsOfKind(shapes, 'hole');
  const regions = shapes
    .filter(({ kind }) => kind === 'region')
    .map(({ name = '', points, cellSize }) => ({
      name,
      outline: points,
      ...(cellSize && { cellSize }),
    }));
  return {
    outline: shapes[0].points,
    ...(holes.length > 0 && { holes }),
    ...(regions.length > 0 && { regions }),
  };
}

export function covers(shapes: readonly Shape[], point: Point): boolean {
  const inHole = loopsOfKind(shapes, 'hole').some((hole) => encloses(hole, point));
  return !inHole && encloses(shapes[0].points, point);
}

export function shapeName(shapes: readonly Shape[], index: number): string {
  const { kind, name = 'Outline' } = shapes[index];
  return kind === 'hole' ? `Hole ${loopsOfKind(shapes.slice(0, index), kind).length + 1}` : name;
}
