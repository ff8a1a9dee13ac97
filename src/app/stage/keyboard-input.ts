import type { Point } from '../../view/projection.ts';
import { moveCamera, useStage } from './projection.ts';
import type { Input, ToolDriver } from './stage-input.ts';

const DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** In pixels. */
const CURSOR_STEP = 16;
const PAN_STEP = 48;

/** Arrows move a cursor, Enter presses and releases the tool there, and Shift with arrows pans. */
export function listenToKeys(surface: HTMLElement, tool: ToolDriver, signal: AbortSignal): void {
  let cursor: Point | undefined;

  function input(screen: Point): Input {
    return { screen, device: 'keyboard', shift: false, alt: false };
  }

  function onKey(event: KeyboardEvent): void {
    const { projection, pointer } = useStage.getState();
    if (!projection || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    const [x, y] = (cursor = pointer?.screen ?? cursor ?? projection.focus);
    if (direction && event.shiftKey) {
      moveCamera([x + PAN_STEP * direction[0], y + PAN_STEP * direction[1]], cursor);
      tool.move(input(cursor));
    } else if (direction) {
      const { width, height } = projection.viewport;
      cursor = [
        Math.min(width, Math.max(0, x + CURSOR_STEP * direction[0])),
        Math.min(height, Math.max(0, y + CURSOR_STEP * direction[1])),
      ];
      tool.move(input(cursor));
    } else if (event.key === 'Enter' && !event.repeat) {
      if (tool.pressed) tool.release(input(cursor));
      else tool.press(input(cursor));
    } else if (event.key === 'Escape' && tool.pressed) tool.cancel();
    else return;
    event.preventDefault();
  }

  function onBlur(): void {
    const { pointer } = useStage.getState();
    if (pointer?.device !== 'keyboard' && !tool.pressed) return;
    if (cursor) tool.release(pointer ?? input(cursor));
    tool.leave();
  }

  surface.addEventListener('keydown', onKey, { signal });
  surface.addEventListener('blur', onBlur, { signal });
}
