import { create } from 'zustand';
import type { Point, Projection } from '../../../view/projection.ts';
import { currentModel, type Gesture, type StagePointer } from '../../api.ts';
import type { Place } from './settings.ts';

/** What the tools and labels need of a stage that is not the plane one. */
export interface Space {
  placeAt(pixel: Point): Place | undefined;
  toScreen(place: ArrayLike<number>): Point;
  /** The drag that turns the view. */
  turn(pointer: StagePointer): Gesture;
}

/** Set by the solid stage while it is on show. */
export const useSpace = create<{ space?: Space }>(() => ({}));

/** In a solid, nothing unless the pointer is on it. On a plane, perhaps outside the mesh. */
export function placeUnder({ screen, world }: StagePointer): Place | undefined {
  const { space } = useSpace.getState();
  if (space) return space.placeAt(screen);
  const mesh = currentModel()?.mesh;
  if (!mesh) return undefined;
  const place: Place = [...mesh.bounds.min];
  mesh.axes.forEach((axis, k) => (place[axis] = world[k]));
  return place;
}

export function pixelOf(place: ArrayLike<number>, projection: Projection): Point {
  const { space } = useSpace.getState();
  const [u, v] = currentModel()?.mesh.axes ?? [0, 1];
  return space ? space.toScreen(place) : projection.toScreen([place[u], place[v]]);
}

/** What a press on nothing does: it turns a solid, and is left to pan a plane. */
export function moveView(pointer: StagePointer): Gesture | undefined {
  return useSpace.getState().space?.turn(pointer);
}
