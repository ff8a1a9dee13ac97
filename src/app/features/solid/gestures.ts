import type { Stroke } from '../../../scene/types.ts';
import {
  attempt,
  currentModel,
  currentScene,
  editScene,
  type Gesture,
  type StagePointer,
} from '../../api.ts';
import { distanceBetween } from '../../stage/stage-input.ts';
import { useEditing } from '../boundaries/conditions.ts';
import type { Paint } from '../brush/gesture.ts';
import { useBrush } from '../brush/settings.ts';
import { unfolded } from '../network/settings.ts';
import { currentCutaway, layerCount } from './cut.ts';
import { orbit, turnBy } from './settings.ts';
import { queries, useSolid } from './state.ts';

const DEGREES_PER_PIXEL = 0.35;
/** In pixels: a shorter move is neither a drag nor a new point of a stroke. */
const LEAST_MOVE = 4;
/** A step this many times longer in the rock than on the screen has jumped to another face. */
const JUMP = 6;

export function beginTurn({ screen: [x, y] }: StagePointer): Gesture {
  const start = orbit.get();
  return {
    move: ({ screen }) =>
      turnBy(start, (x - screen[0]) * DEGREES_PER_PIXEL, (screen[1] - y) * DEGREES_PER_PIXEL),
    cancel: () => orbit.set(start),
  };
}

/** A drag turns the view. In a network, a click unfolds the fracture under it, or none. */
export function beginOrbit(start: StagePointer): Gesture {
  return {
    ...beginTurn(start),
    end({ screen }) {
      const mesh = currentModel()?.mesh;
      if (!mesh?.sheets || distanceBetween(screen, start.screen) > LEAST_MOVE) return;
      const cell = useSolid.getState().pick?.(screen)?.cell ?? -1;
      unfolded.set(mesh.regions.find(({ members }) => members.includes(cell))?.name ?? null);
    },
  };
}

/** A drag turns the view, and a click opens the editor of the boundary under it. */
export function beginBoundary(start: StagePointer): Gesture {
  return {
    ...beginTurn(start),
    end({ screen, world }) {
      if (distanceBetween(screen, start.screen) > LEAST_MOVE) return;
      const face = useSolid.getState().pick?.(screen)?.boundaryFace ?? -1;
      if (face >= 0)
        void attempt(async () =>
          useEditing.setState({ name: await queries.boundaryOf(face), at: world }),
        );
    },
  };
}

/**
 * Paints where the pointer meets what is on show, with a ball that looks round whatever the
 * exaggeration. On a single layer it is a disc, which leaves the other layers alone.
 */
export function beginPaint(start: StagePointer, paint: Paint): Gesture {
  const { pick, camera } = useSolid.getState();
  const mesh = currentModel()?.mesh;
  if (!mesh || !camera || !pick?.(start.screen)) return beginTurn(start);
  const { scale } = start.projection;
  const { exaggeration } = camera;
  const onLayer = currentCutaway() === 'layer';
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const radius = rounded(useBrush.getState().radius / scale);
  const thickness = (mesh.bounds.max[2] - mesh.bounds.min[2]) / layerCount(mesh);
  const height = rounded(onLayer ? thickness / 2 : radius / exaggeration);
  // A hundredth of a pixel keeps links short, and points on their side of a face.
  const decimals = Math.min(100, Math.max(0, Math.ceil(Math.log10(100 * scale * exaggeration))));
  let strokes: Stroke[] = currentScene().strokes ?? [];
  let last: { screen: StagePointer['screen']; point: number[] } | undefined;

  function extend({ screen }: StagePointer): void {
    const moved = last ? distanceBetween(screen, last.screen) : Infinity;
    if (moved < LEAST_MOVE) return;
    const hit = pick?.(screen);
    if (!hit || !mesh) return void (last = undefined);
    const z = onLayer ? mesh.cellCentroids[3 * hit.cell + 2] : hit.point[2];
    const point = [hit.point[0], hit.point[1], z].map((value) => Number(value.toFixed(decimals)));
    const step = last?.point.map((value, i) => (point[i] - value) * (i === 2 ? exaggeration : 1));
    const continues = step && Math.hypot(...step) * scale < JUMP * moved;
    const points = continues ? [...strokes[strokes.length - 1].points, point] : [point];
    strokes = [
      ...(continues ? strokes.slice(0, -1) : strokes),
      { points, radius, ...(height !== radius && { height }), ...paint },
    ];
    last = { screen, point };
    editScene({ strokes });
  }

  extend(start);
  return { move: extend, end: extend };
}
