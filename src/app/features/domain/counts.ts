import { mapCoefficients } from '../../../scene/map-coefficients.ts';
import type { Scene } from '../../../scene/types.ts';

/** A grid of the same proportions with about `factor` times as many boxes. */
export function scaledGrid(grid: readonly number[], factor: number): number[] {
  const stretch = factor ** (1 / grid.length);
  return grid.map((count) => Math.max(1, Math.round(count * stretch)));
}

export function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

/** About `boxes` boxes, as near to square as they can be. */
export function gridOfAbout(boxes: number, size: readonly number[]): number[] {
  return scaledGrid(size, boxes / product(size)).map((count) => Math.min(count, boxes));
}

/** Before the grid changes, a list of values is told the grid that it was made for. */
export function pinLists(scene: Scene): Scene {
  if (!('grid' in scene.mesh)) return scene;
  const { grid } = scene.mesh;
  function pin<T>(spec: T): T {
    if (typeof spec !== 'object' || spec === null || 'picture' in spec) return spec;
    if (Array.isArray(spec)) return spec.map(pin) as T;
    if ('file' in spec && typeof spec.file === 'string') return { grid, ...spec };
    return Object.fromEntries(Object.entries(spec).map(([key, part]) => [key, pin(part)])) as T;
  }
  return mapCoefficients(scene, pin);
}
