import { type ReactNode, useEffect, useRef } from 'react';
import type { Projection } from '../../view/projection.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useStage } from './projection.ts';

/** Draws in CSS pixels on a cleared canvas. Returning true asks for another frame. */
export type DrawLayer = (
  context: CanvasRenderingContext2D,
  projection: Projection,
  milliseconds: number,
) => unknown;

const drawings = new WeakMap<Element, DrawLayer>();

/** Draws again, on another surface, each layer in `root` that is not transient. */
export function drawLayers(
  root: Element,
  context: CanvasRenderingContext2D,
  projection: Projection,
): void {
  for (const canvas of root.querySelectorAll('canvas:not([data-transient])')) {
    context.save();
    drawings.get(canvas)?.(context, projection, performance.now());
    context.restore();
  }
}

/**
 * A transparent canvas over the plane stage. It is redrawn, at most once a frame, when `draw`,
 * the camera or the theme changes. A `transient` one is left out of exported pictures.
 */
export function CanvasLayer(props: { draw: DrawLayer; transient?: boolean }): ReactNode {
  const { draw, transient } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useWorkspace((state) => state.theme);

  useEffect(() => {
    if (canvas.current) drawings.set(canvas.current, draw);
    let frame = 0;
    function paint(milliseconds: number): void {
      frame = 0;
      const { projection } = useStage.getState();
      const context = canvas.current?.getContext('2d');
      if (!projection || !context) return;
      const ratio = devicePixelRatio;
      const width = Math.round(projection.viewport.width * ratio);
      const height = Math.round(projection.viewport.height * ratio);
      if (context.canvas.width !== width) context.canvas.width = width;
      if (context.canvas.height !== height) context.canvas.height = height;
      context.clearRect(0, 0, width, height);
      context.save();
      context.scale(ratio, ratio);
      if (draw(context, projection, milliseconds) === true) request();
      context.restore();
    }
    function request(): void {
      frame ||= requestAnimationFrame(paint);
    }
    request();
    const unsubscribe = useStage.subscribe((now, before) => {
      if (now.projection !== before.projection) request();
    });
    return () => {
      cancelAnimationFrame(frame);
      unsubscribe();
    };
  }, [draw, theme]);

  return <canvas ref={canvas} className="layer" data-transient={transient} aria-hidden />;
}
