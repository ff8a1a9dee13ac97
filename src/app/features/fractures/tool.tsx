import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  distance,
  distanceToSegment,
  pointBetween,
  shareAlong,
} from '../../../mesh/drawn/planar-graph.ts';
import { sidesOf } from '../../../mesh/sheets/polygon.ts';
import type { FractureSet, PlanePoint } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';
import { currentModel, type Gesture, type StagePointer, useScene } from '../../api.ts';
import { IconButton, Segmented } from '../../kit/index.tsx';
import { loopsOf, tidy } from '../domain/loops.ts';
import { isDrag, pixelStep, reachOf, roundTo } from '../domain/snap.ts';
import { PropertyFields } from './fields.tsx';
import { addSet, currentSets, KINDS, removeSet, replaceSet, setName, useChosen } from './sets.ts';

function pointsOf(set: FractureSet | undefined): PlanePoint[] {
  return set && 'line' in set ? set.line.map(([x, y]) => [x, y]) : [];
}

const legsOf = (points: PlanePoint[]): [PlanePoint, PlanePoint][] => sidesOf(points).slice(0, -1);

/** The item with the least gap, if that is within reach. */
function nearest<T>(items: T[], gap: (item: T) => number, reach: number): T | undefined {
  return items.filter((item) => gap(item) <= reach).sort((a, b) => gap(a) - gap(b))[0];
}

/** An end is drawn to the end of another fracture, or onto one, or onto the boundary. */
function placeEnd(pointer: StagePointer, own?: number): PlanePoint {
  const free = roundTo(pointer.world, pixelStep(pointer.projection));
  if (pointer.alt) return free;
  const reach = 0.6 * reachOf(pointer);
  const others = currentSets()
    .filter((_, index) => index !== own)
    .map(pointsOf);
  const end = nearest(others.flat(), (at) => distance(at, free), reach);
  const walls = loopsOf(currentModel()?.geometry?.outline ?? []).flatMap((loop) => sidesOf(loop));
  const leg = nearest(
    [...others.flatMap(legsOf), ...walls],
    ([a, b]) => distanceToSegment(free, a, b),
    reach,
  );
  return (
    end ??
    (leg ? tidy(pointBetween(...leg, Math.max(0, Math.min(1, shareAlong(free, ...leg))))) : free)
  );
}

/** A press takes hold of an end, else of a whole line. Elsewhere, or with Shift, a drag draws one. */
export function begin(start: StagePointer): Gesture {
  const lines = start.shift ? [] : currentSets().map(pointsOf);
  const reach = reachOf(start);
  const chosen = useChosen.getState().index;
  const corners = lines.flatMap((points, index) =>
    points.map((at, corner) => ({ index, corner, at })),
  );
  // Of ends that coincide, the chosen fracture's is taken.
  const grip = nearest(
    corners,
    ({ index, at }) => distance(at, start.world) - (index === chosen ? 0.1 * reach : 0),
    reach,
  );
  const legs = lines.flatMap((points, index) => legsOf(points).map((leg) => ({ index, leg })));
  let index = (
    grip ?? nearest(legs, ({ leg }) => distanceToSegment(start.world, ...leg), 0.6 * reach)
  )?.index;
  useChosen.setState({ index });
  const held = index === undefined ? undefined : lines[index];
  const from = placeEnd(start);

  function lineAt(pointer: StagePointer): PlanePoint[] {
    if (!held) return [from, placeEnd(pointer, index)];
    if (grip) return held.with(grip.corner, placeEnd(pointer, index));
    const moved: Point = [pointer.world[0] - start.world[0], pointer.world[1] - start.world[1]];
    const [dx, dy] = roundTo(moved, pixelStep(pointer.projection));
    return held.map(([x, y]) => tidy([x + dx, y + dy]));
  }

  let dragging = false;
  return {
    move(pointer) {
      if (!(dragging ||= isDrag(start, pointer))) return;
      const line = lineAt(pointer);
      if (legsOf(line).some(([a, b]) => distance(a, b) === 0)) return;
      // An edit that proved invalid has been taken back, and its fracture with it.
      if (index === undefined || index >= currentSets().length) index = addSet({ line });
      else replaceSet(index, { ...currentSets()[index], line });
    },
  };
}

export function Options(): ReactNode {
  const { index = -1, kind } = useChosen();
  const set = useScene(({ fractures }) => fractures?.sets[index]);
  if (!set) {
    return (
      <>
        <Segmented
          label="Kind of fracture"
          value={kind}
          choices={KINDS}
          onChange={(next) => useChosen.setState({ kind: next })}
        />
        <p className="hint">Drag to draw a fracture, or click one to choose it.</p>
      </>
    );
  }
  return (
    <>
      <PropertyFields {...{ set, index }} />
      <IconButton
        icon={Trash2}
        label={`Delete ${setName(set, index)}`}
        shortcut="delete"
        onClick={() => removeSet(index)}
      />
    </>
  );
}
