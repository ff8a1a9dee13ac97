import { distance } from '../../../mesh/drawn/planar-graph.ts';
import { encloses } from '../../../mesh/drawn/polygons.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import type { Gesture, StagePointer } from '../../api.ts';
import { closeShape, currentShapes, showDraft, submitShapes } from './drafts.ts';
import { footOn, type Loop, rectangle, tidy } from './loops.ts';
import type { Shape } from './shapes.ts';
import { useSketch } from './sketch.ts';
import { gridStep, isDrag, pixelStep, reachOf, roundTo, snap, type Snapped } from './snap.ts';

/** What a press would take: a corner, a side to put a new corner on, or a whole shape. */
export interface Hold {
  readonly shape: number;
  readonly corner?: number;
  /** The corner is not there yet. */
  readonly insert?: PlanePoint;
}

function snaps({ alt }: StagePointer): boolean {
  return useSketch.getState().snapping !== alt;
}

/** Where a corner would go. One that is `held` ignores its own shape. */
export function aim(pointer: StagePointer, held?: number): Snapped {
  if (!snaps(pointer)) return { point: roundTo(pointer.world, pixelStep(pointer.projection)) };
  const loops = currentShapes()
    .filter((_, k) => k !== held)
    .map(({ points }) => points);
  return snap(pointer, [...useSketch.getState().corners, ...loops.flat()], loops);
}

/** The selected shape is asked first, then the others from the top. */
export function holdAt(pointer: StagePointer): Hold | undefined {
  const { world } = pointer;
  const shapes = currentShapes();
  const selected = useSketch.getState().selected?.shape;
  const order = [...shapes.keys()]
    .reverse()
    .sort((a, b) => Number(b === selected) - Number(a === selected));
  const reach = reachOf(pointer);
  for (const shape of order) {
    const gaps = shapes[shape].points.map((corner) => distance(corner, world));
    const least = Math.min(...gaps);
    if (least <= reach) return { shape, corner: gaps.indexOf(least) };
  }
  for (const shape of order) {
    const foot = footOn(shapes[shape].points, world);
    if (foot.distance > 0.7 * reach) continue;
    return { shape, corner: Math.floor(foot.place) + 1, insert: tidy(foot.point) };
  }
  const shape = shapes.findLastIndex(({ points }, k) => k > 0 && encloses(points, world));
  return shape < 0 ? undefined : { shape };
}

/** The scene changes on release: a domain that changed in the drag would move the view under it. */
function editGesture(start: StagePointer): Gesture | undefined {
  const hold = holdAt(start);
  const before = useSketch.getState();
  useSketch.setState({ selected: hold && { shape: hold.shape, corner: hold.corner } });
  if (!hold) return undefined;
  const shapes = currentShapes();
  const { shape, corner, insert } = hold;
  const { points } = shapes[shape];
  let edited: readonly Shape[] | undefined;

  function show(next: Loop): void {
    showDraft((edited = shapes.with(shape, { ...shapes[shape], points: next })));
  }

  function shifted(pointer: StagePointer): Loop {
    const step = (snaps(pointer) ? gridStep : pixelStep)(pointer.projection);
    const [dx, dy] = roundTo(
      [pointer.world[0] - start.world[0], pointer.world[1] - start.world[1]],
      step,
    );
    return points.map(([x, y]) => tidy([x + dx, y + dy]));
  }

  if (insert && corner !== undefined) show(points.toSpliced(corner, 0, insert));
  let dragging = false;
  return {
    move(pointer) {
      if (!(dragging ||= isDrag(start, pointer))) return;
      if (corner === undefined) return show(shifted(pointer));
      show(points.toSpliced(corner, insert ? 0 : 1, aim(pointer, shape).point));
    },
    end() {
      if (!edited) return;
      if (JSON.stringify(edited) !== JSON.stringify(shapes)) void submitShapes(edited);
      else useSketch.setState({ draft: before.draft });
    },
    cancel: () => useSketch.setState({ draft: before.draft, selected: before.selected }),
  };
}

/** A click on the first corner or the last one closes the polygon. */
export function closes(pointer: StagePointer): boolean {
  const { corners } = useSketch.getState();
  if (corners.length < 3) return false;
  const near = (corner: PlanePoint): boolean =>
    distance(corner, pointer.world) <= 0.8 * reachOf(pointer) ||
    distance(corner, aim(pointer).point) === 0;
  return near(corners[0]) || near(corners[corners.length - 1]);
}

export function addCorner(point: PlanePoint): void {
  const { corners } = useSketch.getState();
  if (corners.some((corner) => distance(corner, point) === 0)) return;
  useSketch.setState({ corners: [...corners, point] });
}

/** A click adds a corner. A drag with no corner placed yet draws a rectangle. */
function drawGesture(start: StagePointer): Gesture {
  const { corners } = useSketch.getState();
  const first = aim(start).point;
  const reset = (): void => useSketch.setState({ corners });
  function box(pointer: StagePointer): Loop | undefined {
    reset();
    const { point } = aim(pointer);
    const flat = point[0] === first[0] || point[1] === first[1];
    if (corners.length > 0 || flat || !isDrag(start, pointer)) return undefined;
    return rectangle(first, point);
  }
  return {
    move: (pointer) => useSketch.setState({ corners: box(pointer) ?? corners }),
    end(pointer) {
      const whole = box(pointer) ?? (closes(pointer) ? corners : undefined);
      if (whole) closeShape(whole);
      else addCorner(aim(pointer).point);
    },
    cancel: reset,
  };
}

export function begin(pointer: StagePointer): Gesture | undefined {
  return useSketch.getState().mode === 'edit' ? editGesture(pointer) : drawGesture(pointer);
}
