import { type RefObject, useEffect, useRef } from 'react';
import type { Mesh } from '../../../mesh/types.ts';
import { useResults, useWorkspace } from '../../api.ts';
import { type Inspection, mark, useInspection } from './state.ts';

export function useMesh(): Mesh | undefined {
  return useResults(({ model }) => model?.mesh);
}

/** Keeps the marks on the stage for as long as the caller is mounted. */
export function useMarking(): void {
  useEffect(() => {
    useInspection.setState(({ views }) => ({ views: views + 1 }));
    return () => {
      useInspection.setState(({ views }) => ({ views: views - 1 }));
      mark({ lit: undefined });
    };
  }, []);
}

/** One of the marks, unless it was made on another mesh. */
export function useMark<Key extends 'picked' | 'lit' | 'assembled'>(
  key: Key,
): Inspection[Key] | undefined {
  const mesh = useMesh();
  return useInspection((state) => (state.mesh === mesh ? state[key] : undefined));
}

/** In CSS pixels; `em` is the size of the canvas's type. */
export interface CanvasSize {
  readonly width: number;
  readonly height: number;
  readonly em: number;
}

/** A canvas that its stylesheet sizes, drawn again when `draw`, its size or the theme changes. */
export function useCanvas(
  draw: (context: CanvasRenderingContext2D, size: CanvasSize) => void,
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  const theme = useWorkspace((state) => state.theme);
  useEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context) return;
    // An observer also reports the size that it finds at first.
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = canvas;
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
      context.scale(devicePixelRatio, devicePixelRatio);
      draw(context, { width, height, em: parseFloat(getComputedStyle(canvas).fontSize) });
    });
    observer.observe(canvas);
    return () => observer.disconnect();
  }, [draw, theme]);
  return ref;
}
