import { create } from 'zustand';
import type { Legend } from '../../view/figure/figure.ts';
import type { Point, Projection } from '../../view/projection.ts';
import type { StagePointer } from '../plugin/types.ts';
import { camera } from '../state/view.ts';

export interface StageState {
  /** Absent unless the plane stage is on show. A new object after each pan, zoom or resize. */
  readonly projection?: Projection;
  /** Absent when no pointer is over the stage. */
  readonly pointer?: StagePointer;
  /** Draws the cells now, as sharp as asked. The canvas can be copied until the task ends. */
  readonly cells?: (pixelRatio?: number) => HTMLCanvasElement | undefined;
  /** The colours of an overlay, for exported pictures. */
  readonly marksLegend?: Legend;
}

export const useStage = create<StageState>(() => ({}));

export function useProjection(): Projection | undefined {
  return useStage((state) => state.projection);
}

export function usePointer(): StagePointer | undefined {
  return useStage((state) => state.pointer);
}

/** Magnifies by `factor`, and carries what is under pixel `from` to pixel `to`. */
export function moveCamera(from: Point, to: Point, factor = 1): void {
  const { projection } = useStage.getState();
  if (projection) camera.set(projection.moved(from, to, factor));
}

export function zoomBy(factor: number): void {
  const { projection } = useStage.getState();
  if (projection) moveCamera(projection.focus, projection.focus, factor);
}
