import { create } from 'zustand';
import { distance } from '../../../mesh/drawn/planar-graph.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import { currentModel, type Gesture, type StagePointer } from '../../api.ts';
import { arc, footOn, loopsOf, nearestLoop, wrap } from '../domain/loops.ts';
import { isDrag, pixelStep, reachOf, roundTo } from '../domain/snap.ts';
import { addStretch, pieceNear, useEditing } from './conditions.ts';

/** The stretch that is being dragged out. */
export const useStretch = create<{ line?: PlanePoint[] }>(() => ({}));

/** A click opens a boundary's condition. A drag along the boundary makes a new stretch of it. */
export function beginBoundary(start: StagePointer): Gesture | undefined {
  const piece = pieceNear(start);
  if (!piece) return undefined;
  const loops = loopsOf(currentModel()?.geometry?.outline ?? []);
  const loop = loops[nearestLoop(loops, start.world).index];

  function placeOf(pointer: StagePointer): number {
    const { place, point } = footOn(loop, roundTo(pointer.world, pixelStep(pointer.projection)));
    const corner = wrap(Math.round(place), loop);
    return distance(loop[corner], point) <= reachOf(pointer) ? corner : place;
  }

  const first = placeOf(start);
  const total = loop.length;
  /** Sides travelled, with their sign: a drag may go most of the way round. */
  let travelled = 0;
  const clear = (): void => useStretch.setState({ line: undefined });
  return {
    move(pointer) {
      const step = wrap(placeOf(pointer) - first - travelled + total / 2, loop) - total / 2;
      travelled = Number((travelled + step).toFixed(12));
      if (travelled === 0 || (!isDrag(start, pointer) && Math.abs(travelled) < 1)) return clear();
      const length = Math.min(total, Math.abs(travelled));
      useStretch.setState({ line: arc(loop, travelled > 0 ? first : first - length, length) });
    },
    end(pointer) {
      const { line } = useStretch.getState();
      clear();
      const name = line ? addStretch({ along: line }) : piece.name;
      useEditing.setState({ name, at: footOn(loop, pointer.world).point });
    },
    cancel: clear,
  };
}
