import type { Part } from '../../../mesh/pick.ts';
import { attempt, currentModel, type Gesture, type StagePointer } from '../../api.ts';
import { moveCamera } from '../../stage/projection.ts';
import { distanceBetween } from '../../stage/stage-input.ts';
import { moveView, placeUnder } from '../flow/space.ts';
import { useSolid } from '../solid/state.ts';
import { mark, useInspection, worker } from './state.ts';

/** In pixels: how near an edge a click must be, and how far a drag must go to be one. */
const REACH = 12;
const LEAST_DRAG = 4;

export async function partUnder(pointer: StagePointer): Promise<Part | undefined> {
  const { pick } = useSolid.getState();
  if (pick) {
    const hit = pick(pointer.screen);
    return hit && { kind: 'cell', index: hit.cell };
  }
  const [place, mesh] = [placeUnder(pointer), currentModel()?.mesh];
  const reach = REACH / pointer.projection.scale;
  const part = place && (await worker.partAt(place, reach, useInspection.getState().only));
  return mesh === currentModel()?.mesh ? part : undefined;
}

function pickUnder(pointer: StagePointer): void {
  void attempt(async () => {
    const picked = await partUnder(pointer);
    if (picked) mark({ picked });
  });
}

/** A click picks, and a drag moves the view. */
export function beginInspect(start: StagePointer): Gesture | undefined {
  if (start.device === 'keyboard') {
    pickUnder(start);
    return undefined;
  }
  const turn = moveView(start);
  let last = start.screen;
  let dragged = false;
  return {
    move(pointer) {
      dragged ||= distanceBetween(pointer.screen, start.screen) > LEAST_DRAG;
      if (!dragged) return;
      if (turn) turn.move?.(pointer);
      else moveCamera(last, pointer.screen);
      last = pointer.screen;
    },
    end: () => dragged || pickUnder(start),
    cancel: turn?.cancel,
  };
}
