import type { Stroke } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';
import { currentScene, editScene, type Gesture, type StagePointer } from '../../api.ts';
import { materialPoint } from '../../stage/motion.ts';
import { distanceBetween } from '../../stage/stage-input.ts';
import { useBrush } from './settings.ts';

type WithoutPath<S> = S extends unknown ? Omit<S, 'points' | 'radius'> : never;
export type Paint = WithoutPath<Stroke>;

/** Points closer than this many pixels add length to a link and nothing to the picture. */
const LEAST_MOVE = 3;

/** Adds one stroke to the scene, which grows as the pointer moves. Shift keeps it straight. */
export function paintGesture(start: StagePointer, paint: Paint): Gesture {
  const { scale, bounds } = start.projection;
  const radius = Number((useBrush.getState().radius / scale).toPrecision(3));
  const earlier = currentScene().strokes ?? [];
  const pixelExponent = Math.floor(Math.log10(1 / scale));
  const rounded = (value: number): number =>
    Number(`${Math.round(value / 10 ** pixelExponent)}e${pixelExponent}`);
  let points: Point[] = [];
  let touches = false;

  function extend({ world: drawn, shift }: StagePointer, leastMove: number): void {
    const world = materialPoint(drawn);
    const point: Point = [rounded(world[0]), rounded(world[1])];
    const last = points.at(-1) ?? point;
    if (points.length > 0 && distanceBetween(point, last) * scale < leastMove) return;
    points = [...(shift ? points.slice(0, 1) : points), point];
    touches ||= [0, 1].every(
      (axis) =>
        Math.max(last[axis], point[axis]) + radius > bounds.min[axis] &&
        Math.min(last[axis], point[axis]) - radius < bounds.max[axis],
    );
    // A click beside the domain is not an edit.
    if (!touches) return;
    editScene({ strokes: [...earlier, { points: points.map((p) => [...p]), radius, ...paint }] });
  }

  extend(start, 0);
  return { move: (pointer) => extend(pointer, LEAST_MOVE), end: (pointer) => extend(pointer, 1) };
}
