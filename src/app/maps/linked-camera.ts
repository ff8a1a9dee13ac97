import { type Box, type Point, Projection, type Viewport } from '../../view/projection.ts';

/** A camera for several maps: its centre is a share of each one's frame. */
export interface LinkedCamera {
  readonly centre: Point;
  readonly zoom: number;
}

export const FITTED: LinkedCamera = { centre: [0.5, 0.5], zoom: 1 };

/** A domain that spans less than this share of the common frame would be lost in it. */
const LEAST_SHARE = 0.25;
const KEY_PAN_PIXELS = 40;
const PANS: Record<string, Point | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number | undefined> = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 };

/** One frame round both domains, so that they share a scale, unless they are far apart or unlike. */
export function commonFrame(a: Box, b: Box): Box | undefined {
  const frame: Box = {
    min: [Math.min(a.min[0], b.min[0]), Math.min(a.min[1], b.min[1])],
    max: [Math.max(a.max[0], b.max[0]), Math.max(a.max[1], b.max[1])],
  };
  const diagonal = ({ min, max }: Box): number => Math.hypot(max[0] - min[0], max[1] - min[1]);
  return Math.min(diagonal(a), diagonal(b)) >= LEAST_SHARE * diagonal(frame) ? frame : undefined;
}

export function project(
  frame: Box,
  viewport: Viewport,
  { centre, zoom }: LinkedCamera,
): Projection {
  const at = (k: number): number => frame.min[k] + centre[k] * (frame.max[k] - frame.min[k]);
  return new Projection(frame, viewport, { centre: [at(0), at(1)], zoom });
}

/** Pans and zooms by drag, pinch, wheel and keys, until `signal` fires. */
export function steer(
  element: HTMLElement,
  current: () => Projection | undefined,
  onChange: (camera: LinkedCamera) => void,
  signal: AbortSignal,
): void {
  const pointers = new Map<number, Point>();
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
  ): void => element.addEventListener(type, listener, { signal, passive: false });

  function pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { x, y } = element.getBoundingClientRect();
    return [clientX - x, clientY - y];
  }

  function move(from: Point, to: Point, factor = 1): void {
    const projection = current();
    if (!projection) return;
    const { centre, zoom } = projection.moved(from, to, factor);
    const { min, max } = projection.bounds;
    const share = (k: number): number => (centre[k] - min[k]) / (max[k] - min[k]);
    onChange({ centre: [share(0), share(1)], zoom });
  }

  on('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
  });
  on('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = pixelOf(event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    if (!other) return move(from, to);
    const middle = ([x, y]: Point): Point => [(x + other[0]) / 2, (y + other[1]) / 2];
    const gap = ([x, y]: Point): number => Math.hypot(x - other[0], y - other[1]) || 1;
    move(middle(from), middle(to), gap(to) / gap(from));
  });
  on('lostpointercapture', ({ pointerId }) => pointers.delete(pointerId));
  on('dblclick', () => onChange(FITTED));
  on('wheel', (event) => {
    // The wheel scrolls the page until a map has been chosen. A trackpad's pinch has `ctrlKey`.
    if (!event.ctrlKey && document.activeElement !== element) return;
    event.preventDefault();
    move(pixelOf(event), pixelOf(event), 2 ** (-event.deltaY / (event.deltaMode ? 12 : 300)));
  });
  on('keydown', (event) => {
    const [pan, zoom, focus] = [PANS[event.key], ZOOMS[event.key], current()?.focus];
    if (!focus || event.ctrlKey || event.metaKey || !(pan || zoom || event.key === '0')) return;
    event.preventDefault();
    event.stopPropagation();
    if (pan) move([0, 0], [KEY_PAN_PIXELS * pan[0], KEY_PAN_PIXELS * pan[1]]);
    else if (zoom) move(focus, focus, zoom);
    else onChange(FITTED);
  });
}
