import { create } from 'zustand';
import type { Point } from '../../../view/projection.ts';
import {
  currentModel,
  type Gesture,
  notify,
  showPanel,
  type StagePointer,
  useWorkspace,
} from '../../api.ts';
import { distanceBetween } from '../../stage/stage-input.ts';
import { MAX_TRACES, type Place, section, type Trace, traces } from './settings.ts';
import { moveView, pixelOf, placeUnder } from './space.ts';

/** In pixels: how near a press must be to a handle, and how far a drag must go to be one. */
const REACH = 14;
const LEAST_DRAG = 4;

export const useTraceDirection = create<{ direction: Trace['direction'] }>(() => ({
  direction: 'both',
}));

function handleNear(places: readonly Place[], { screen, projection }: StagePointer): number {
  return places.findIndex((place) => distanceBetween(pixelOf(place, projection), screen) < REACH);
}

function withinBounds(place: Place): boolean {
  const bounds = currentModel()?.mesh.bounds;
  return place.every((x, i) => bounds && x >= bounds.min[i] && x <= bounds.max[i]);
}

/** Brings the results forward, unless the inspector is closed, as it is on a phone. */
function revealResults(): void {
  if (useWorkspace.getState().inspector) showPanel('flow');
}

/** A press starts a trace or takes hold of one. A click on one removes it. */
export function beginTrace(pointer: StagePointer): Gesture | undefined {
  const before = traces.get();
  const held = handleNear(
    before.map(({ at }) => at),
    pointer,
  );
  const start = placeUnder(pointer);
  const trace =
    before[held] ??
    (start && withinBounds(start) && { at: start, ...useTraceDirection.getState() });
  if (!trace) return moveView(pointer);
  if (held < 0 && before.length === MAX_TRACES) {
    notify(`There can be ${MAX_TRACES} traces at once. Click the start of one to remove it.`);
    return undefined;
  }
  const placeAt = (at: Place): void =>
    traces.set(before.toSpliced(held < 0 ? before.length : held, 1, { ...trace, at }));
  let dragged = false;
  placeAt(trace.at);
  return {
    move(now) {
      dragged ||= distanceBetween(now.screen, pointer.screen) > LEAST_DRAG;
      const at = placeUnder(now);
      if (dragged && at) placeAt(at);
    },
    end() {
      if (held >= 0 && !dragged) traces.set(before.toSpliced(held, 1));
      else revealResults();
    },
    cancel: () => traces.set(before),
  };
}

/** A drag draws the section, or moves one of its ends. Shift keeps it along a screen axis. */
export function beginSection(pointer: StagePointer): Gesture | undefined {
  const before = section.get();
  const held = before ? handleNear(before, pointer) : -1;
  const fixed = before && held >= 0 ? before[1 - held] : placeUnder(pointer);
  if (!fixed) return moveView(pointer);
  return {
    move(now) {
      const [x, y] = pixelOf(fixed, now.projection);
      if (distanceBetween(now.screen, [x, y]) < LEAST_DRAG) return;
      const level = Math.abs(now.screen[0] - x) > Math.abs(now.screen[1] - y);
      const straight: Point = level ? [now.screen[0], y] : [x, now.screen[1]];
      const screen = now.shift ? straight : now.screen;
      const free = placeUnder({ ...now, screen, world: now.projection.toWorld(screen) });
      if (free) section.set(held === 0 ? [free, fixed] : [fixed, free]);
    },
    end: () => section.get() !== before && revealResults(),
    cancel: () => section.set(before),
  };
}
