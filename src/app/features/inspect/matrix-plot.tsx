import { LocateFixed, Maximize, Minus, Plus } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useRef } from 'react';
import type { MatrixWindow } from '../../../methods/inspection/sparsity.ts';
import { IconButton } from '../../kit/index.tsx';
import { useCanvas } from './hooks.ts';
import { drawMatrix, type MatrixScene } from './matrix-drawing.ts';
import { type Entry, entryAt, type Spot, spotAt, windowAbout, zoomed } from './matrix-window.ts';

/** In pixels: how near an entry the pointer must be, and how far a drag must go to be one. */
const REACH = 5;
const LEAST_DRAG = 4;
const CLOSE_SPAN = 24;
const MOVES: Record<string, Spot | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

interface MatrixPlotProps extends MatrixScene {
  size: number;
  /** An entry of the picked row. */
  pickedSpot?: Spot;
  onWindow(window: MatrixWindow): void;
  onPoint(entry: Entry | undefined): void;
  onPick(entry: Entry): void;
}

function sharesOf(
  element: Element,
  { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
): Spot {
  const { left, top, width } = element.getBoundingClientRect();
  const within = (pixels: number): number => Math.min(1 - 1e-9, Math.max(0, pixels / width));
  return [within(clientY - top), within(clientX - left)];
}

/** A window of a matrix, which a pointer or the keyboard moves, magnifies and reads. */
export function MatrixPlot(props: MatrixPlotProps): ReactNode {
  const { size, window, picture, cursor, onWindow, onPoint, onPick } = props;
  const canvas = useCanvas((context, frame) => drawMatrix(context, frame, props));
  const drag = useRef<{ from: Spot; spot: Spot; moved: boolean }>(undefined);

  // React's own wheel listener is passive, and would let the panel scroll too.
  useEffect(() => {
    const element = canvas.current;
    function onWheel(event: WheelEvent): void {
      event.preventDefault();
      if (element && event.deltaY)
        onWindow(zoomed(size, window, event.deltaY < 0 ? 1.3 : 1 / 1.3, sharesOf(element, event)));
    }
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [canvas, size, window, onWindow]);

  function entryUnder(event: PointerEvent): Entry | undefined {
    const { currentTarget: element } = event;
    const reach = picture && Math.floor((REACH * picture.side) / element.clientWidth);
    return picture && entryAt(picture, spotAt(window, sharesOf(element, event)), reach ?? 0);
  }

  function onPointerDown(event: PointerEvent): void {
    const from = sharesOf(event.currentTarget, event);
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from, spot: spotAt(window, from), moved: false };
  }

  function onPointerMove(event: PointerEvent): void {
    const held = drag.current;
    if (!held) return onPoint(entryUnder(event));
    const now = sharesOf(event.currentTarget, event);
    held.moved ||=
      Math.hypot(now[0] - held.from[0], now[1] - held.from[1]) * event.currentTarget.clientWidth >
      LEAST_DRAG;
    if (held.moved) onWindow(windowAbout(size, held.spot, window.span, now));
  }

  function onPointerUp(event: PointerEvent): void {
    const entry = drag.current?.moved === false && entryUnder(event);
    drag.current = undefined;
    if (entry) onPick(entry);
  }

  const middle = spotAt(window, [0.5, 0.5]);
  const zoom = (factor: number): void =>
    onWindow(
      windowAbout(size, cursor ? [cursor.row, cursor.column] : middle, window.span / factor),
    );
  const fit = (): void => onWindow({ row: 0, column: 0, span: size });

  function moveCursor(move: Spot): void {
    if (!picture) return;
    const from = cursor ? [cursor.row, cursor.column] : [window.row, window.column];
    const [row, column] = from.map((at, k) =>
      Math.min(size - 1, Math.max(0, at + (cursor ? move[k] * picture.stride : 0))),
    );
    const outside = [row - window.row, column - window.column].some(
      (at) => at < 0 || at >= window.span,
    );
    if (outside) onWindow(windowAbout(size, [row, column], window.span));
    onPoint(entryAt(picture, [row, column], 0));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move = MOVES[event.key];
    if (move) moveCursor(move);
    else if (event.key === '+' || event.key === '=') zoom(2);
    else if (event.key === '-') zoom(1 / 2);
    else if (event.key === '0') fit();
    else if (event.key === 'Enter' && cursor) onPick(cursor);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div className="matrix-plot">
      <canvas
        ref={canvas}
        role="application"
        tabIndex={0}
        aria-label="Sparsity plot"
        aria-description="Arrows move from entry to entry, Enter picks its row, and plus and minus zoom."
        {...{ onPointerDown, onPointerMove, onPointerUp, onKeyDown }}
        onPointerCancel={() => (drag.current = undefined)}
        onPointerLeave={() => onPoint(undefined)}
        onBlur={() => onPoint(undefined)}
      />
      <div className="stack">
        <IconButton icon={Plus} label="Magnify the matrix" side="left" onClick={() => zoom(2)} />
        <IconButton
          icon={Minus}
          label="Show more of the matrix"
          side="left"
          onClick={() => zoom(1 / 2)}
        />
        <IconButton icon={Maximize} label="Show the whole matrix" side="left" onClick={fit} />
        <IconButton
          icon={LocateFixed}
          label="Go to the picked row"
          side="left"
          disabled={!props.pickedSpot}
          onClick={() =>
            onWindow(
              windowAbout(size, props.pickedSpot ?? middle, Math.min(window.span, CLOSE_SPAN)),
            )
          }
        />
      </div>
    </div>
  );
}
