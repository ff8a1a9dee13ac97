import type { Point } from '../../view/projection.ts';
import { moveCamera } from './projection.ts';
import { distanceBetween, type Input, type ToolDriver } from './stage-input.ts';

/** The bit of `PointerEvent.buttons` for a pen's eraser. */
const PEN_ERASER = 32;
const PIXELS_PER_LINE = 16;

/** One pointer works the tool; two fingers, another button or a held space bar move the camera. */
export function listenToPointers(
  surface: HTMLElement,
  tool: ToolDriver,
  signal: AbortSignal,
): void {
  const down = new Map<number, { at: Point; type: string }>();
  let spaceHeld = false;

  function place({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function inputOf(event: PointerEvent): Input {
    const { pointerType: type } = event;
    return {
      screen: place(event),
      device: type === 'pen' || type === 'touch' ? type : 'mouse',
      shift: event.shiftKey,
      alt: event.altKey || (event.buttons & PEN_ERASER) !== 0,
    };
  }

  function onDown(event: PointerEvent): void {
    const { pointerType: type, button } = event;
    // A hand that rests on the screen beside the pen is no gesture.
    if (type === 'touch' && [...down.values()].some((other) => other.type === 'pen')) return;
    if (type === 'pen') down.clear();
    surface.setPointerCapture(event.pointerId);
    down.set(event.pointerId, { at: place(event), type });
    tool.cancel();
    const forTool = down.size === 1 && !spaceHeld && (button === 0 || button === 5);
    if (forTool && tool.press(inputOf(event))) return;
    tool.leave();
    surface.classList.add('panning');
  }

  function onMove(event: PointerEvent): void {
    const held = down.get(event.pointerId);
    if (!held) return down.size === 0 ? tool.move(inputOf(event)) : undefined;
    const from = held.at;
    const to = (held.at = place(event));
    if (!surface.classList.contains('panning')) return tool.move(inputOf(event));
    const other = [...down.values()].find((pointer) => pointer !== held)?.at;
    if (!other) return moveCamera(from, to);
    const middle = ([x, y]: Point): Point => [(x + other[0]) / 2, (y + other[1]) / 2];
    const spread = (point: Point): number => Math.max(distanceBetween(point, other), 1);
    moveCamera(middle(from), middle(to), spread(to) / spread(from));
  }

  function onUp(event: PointerEvent): void {
    if (!down.delete(event.pointerId)) return;
    if (event.type === 'pointercancel') tool.cancel();
    else tool.release(inputOf(event));
    if (down.size === 0) surface.classList.remove('panning');
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const at = place(event);
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : PIXELS_PER_LINE);
    // A pinch on a trackpad arrives as small steps of the wheel, with Ctrl.
    const exponent = -pixels * (event.ctrlKey ? 0.01 : 0.002);
    moveCamera(at, at, Math.exp(Math.min(0.4, Math.max(-0.4, exponent))));
  }

  function onSpace(event: KeyboardEvent): void {
    if (event.key !== ' ') return;
    spaceHeld = event.type === 'keydown';
    surface.classList.toggle('grabbing', spaceHeld);
  }

  surface.addEventListener('pointerdown', onDown, { signal });
  surface.addEventListener('pointermove', onMove, { signal });
  surface.addEventListener('pointerup', onUp, { signal });
  surface.addEventListener('pointercancel', onUp, { signal });
  surface.addEventListener('pointerleave', () => tool.leave(), { signal });
  surface.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
  surface.addEventListener('wheel', onWheel, { signal, passive: false });
  addEventListener('keydown', onSpace, { signal });
  addEventListener('keyup', onSpace, { signal });
  addEventListener('blur', () => onSpace(new KeyboardEvent('keyup', { key: ' ' })), { signal });
}
