import { distance } from '../../../mesh/drawn/planar-graph.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import type { Point, Projection } from '../../../view/projection.ts';
import type { StagePointer } from '../../api.ts';
import { footOn, type Loop, tidy } from './loops.ts';

/** The least gap between the grid's lines, in pixels. */
const LEAST_GAP = 14;

/** A press that strays fewer pixels than this is a click. */
const CLICK = 6;

export interface Snapped {
  readonly point: PlanePoint;
  readonly to?: 'corner' | 'side' | 'grid';
}

export function isDrag(start: StagePointer, now: StagePointer): boolean {
  return distance(start.screen, now.screen) >= CLICK;
}

/** How near the pointer must be to a thing to take hold of it, in the domain's units. */
export function reachOf({ device, projection }: StagePointer): number {
  return (device === 'touch' ? 22 : 12) / projection.scale;
}

/** 1, 2 or 5 times a power of ten. */
export function gridStep({ scale }: Projection): number {
  const power = 10 ** Math.floor(Math.log10(LEAST_GAP / scale));
  return power * ([1, 2, 5].find((digit) => digit * power * scale >= LEAST_GAP) ?? 10);
}

export function roundTo(point: Point, step: number): PlanePoint {
  return tidy([step * Math.round(point[0] / step) + 0, step * Math.round(point[1] / step) + 0]);
}

/** A power of ten that is at most a pixel. */
export function pixelStep({ scale }: Projection): number {
  return 10 ** Math.floor(Math.log10(1 / scale));
}

/** To one of `corners`, else to a side of one of `loops`, else to the grid. */
export function snap(
  pointer: StagePointer,
  corners: readonly PlanePoint[],
  loops: readonly Loop[],
): Snapped {
  const { world, projection } = pointer;
  const reach = 0.8 * reachOf(pointer);
  const corner = corners
    .filter((candidate) => distance(candidate, world) <= reach)
    .sort((a, b) => distance(a, world) - distance(b, world))
    .at(0);
  if (corner) return { point: corner, to: 'corner' };
  const onGrid = roundTo(world, gridStep(projection));
  const loop = loops.find((candidate) => footOn(candidate, world).distance <= 0.7 * reach);
  return loop
    ? { point: tidy(footOn(loop, onGrid).point), to: 'side' }
    : { point: onGrid, to: 'grid' };
}
