/** Keeps each boundary condition on its part of the boundary while the drawing changes. */
import { boundingBox, distance, pointBetween } from '../../../mesh/drawn/planar-graph.ts';
import type { PlanePoint, Stretch } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';
import { freshName } from '../model/measures.ts';
import { arc, footOn, type Loop, nearestLoop, pointAt, signedArea, wrap } from './loops.ts';

export type Conditions = Record<string, Stretch>;

/** What a side of the box is called once it is no longer one. */
const SIDES = new Map([
  ['xmin', { axis: 0, end: 'low', alias: 'left' }],
  ['xmax', { axis: 0, end: 'high', alias: 'right' }],
  ['ymin', { axis: 1, end: 'low', alias: 'bottom' }],
  ['ymax', { axis: 1, end: 'high', alias: 'top' }],
] as const) as ReadonlyMap<string, { axis: number; end: 'low' | 'high'; alias: string }>;

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The runs of the outline that lie flat on a side of its box. */
function runsOnSide(loop: Loop, name: string): PlanePoint[][] {
  const side = SIDES.get(name);
  if (!side) return [];
  const level = boundingBox(loop)[side.end][side.axis];
  const on = (corner: number): boolean => loop[wrap(corner, loop)][side.axis] === level;
  return loop.flatMap((_, first) => {
    if (!on(first) || on(first - 1) || !on(first + 1)) return [];
    let length = 1;
    while (on(first + length + 1)) length++;
    return [arc(loop, first, length)];
  });
}

/** Where a place on one loop belongs on the other. */
function placeMap(from: Loop, to: Loop): (place: number) => number {
  const kept = from.filter((corner) => to.some((other) => same(corner, other))).length;
  const unmoved = from.filter((corner, k) => same(corner, to[k])).length;
  // Corners were dragged.
  if (from.length === to.length && unmoved >= from.length - 2 && unmoved >= kept) {
    return (place) => place;
  }
  // Unless corners were only added or removed, it is another shape: fit the old one's box to it.
  const edited = kept >= Math.min(from.length, to.length);
  const [old, box] = [boundingBox(from), boundingBox(edited ? from : to)];
  const fit = (point: Point, axis: number): number =>
    box.low[axis] +
    ((point[axis] - old.low[axis]) * (box.high[axis] - box.low[axis])) /
      (old.high[axis] - old.low[axis]);
  return (place) => {
    const point = pointAt(from, place);
    const target: Point = [fit(point, 0), fit(point, 1)];
    if (!Number.isInteger(place)) return footOn(to, target).place;
    const gaps = to.map((corner) => distance(corner, target));
    return gaps.indexOf(Math.min(...gaps));
  };
}

function middleOf(line: PlanePoint[]): Point {
  const half = line.length >> 1;
  return pointBetween(line[half - 1], line[half], 0.5);
}

function carryLine(line: PlanePoint[], from: Loop, to: Loop): PlanePoint[] {
  const placeOf = (point: Point): number => {
    const { place } = footOn(from, point);
    return Math.abs(place - Math.round(place)) < 1e-9 ? wrap(Math.round(place), from) : place;
  };
  let ends = [line[0], line[line.length - 1]].map(placeOf);
  if (ends[0] === ends[1]) return arc(to, 0, to.length);
  const middle = placeOf(middleOf(line));
  if (wrap(middle - ends[0], from) > wrap(ends[1] - ends[0], from)) ends.reverse();
  const map = placeMap(from, to);
  ends = ends.map(map);
  const dragged = from.length === to.length && map(middle) === middle;
  if (!dragged && signedArea(from) * signedArea(to) < 0) ends.reverse();
  const length = wrap(ends[1] - ends[0], to);
  // Squeezed to a point, it takes the side that its middle went to.
  return length > 0 ? arc(to, ends[0], length) : arc(to, Math.floor(map(middle)), 1);
}

/** For each old loop, its place in the new list, or -1. The outline is first in both. */
function matchLoops(from: readonly Loop[], to: readonly Loop[]): number[] {
  const found = from.map((loop, k) =>
    k === 0 ? 0 : to.findIndex((other, j) => j > 0 && same(loop, other)),
  );
  const spare = [...to.keys()].filter((k) => !found.includes(k));
  return found.map((k) => (k < 0 ? (spare.shift() ?? -1) : k));
}

/** `from` and `to` are the outline and the holes. A condition on a hole goes when the hole does. */
export function carryConditions(
  conditions: Conditions,
  from: readonly Loop[],
  to: readonly Loop[],
): Conditions {
  const matches = matchLoops(from, to);
  const taken = Object.keys(conditions);
  const named: [string, Stretch][] = [];
  // Of two stretches the later wins, so those that were sides go first.
  const formerSides: typeof named = [];

  for (const [name, condition] of Object.entries(conditions)) {
    const side = SIDES.get(name);
    const hole = Number(/^hole(\d+)$/.exec(name)?.[1]);
    const { along } = condition;
    if (hole > 0 && hole < from.length) {
      if (matches[hole] > 0) named.push([`hole${matches[hole]}`, condition]);
    } else if (along) {
      const { index } = nearestLoop(from, middleOf(along));
      const loop = to[matches[index]];
      if (matches[index] < 0) continue;
      const line = same(from[index], loop) ? along : carryLine(along, from[index], loop);
      named.push([name, { ...condition, along: line }]);
    } else if (side && !same(from[0], to[0])) {
      const lines = runsOnSide(from[0], name).map((run) => carryLine(run, from[0], to[0]));
      if (same(lines, runsOnSide(to[0], name))) named.push([name, condition]);
      else {
        for (const line of lines) {
          const alias = taken.includes(side.alias) ? freshName(side.alias, taken) : side.alias;
          taken.push(alias);
          formerSides.push([alias, { along: line, ...condition }]);
        }
      }
    } else named.push([name, condition]);
  }
  return Object.fromEntries([...formerSides, ...named]);
}
