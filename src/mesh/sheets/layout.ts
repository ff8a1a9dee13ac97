import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { Pacer } from '../../core/pacer.ts';
import type { Point } from '../drawn/planar-graph.ts';
import type { SheetInfo } from '../types.ts';
import { type Box, boxRound, byAxis, diagonalLength, length, minus, unit } from '../vectors.ts';
import {
  areCoplanar,
  clipToBox,
  commonSpans,
  cornersOf,
  intersect,
  type Line,
  type PlanePolygon,
  sidesOf,
  spansWithin,
  toPlane,
  toSpace,
} from './polygon.ts';

/** Things this close, as a share of the box's diagonal, touch. */
const TOUCHING = 1e-7;
/** A flat system gets a box this thick, as a share of its diagonal. */
const THICKNESS = 0.1;
const NAMES_SHOWN = 3;

/** One fracture. */
export interface Sheet extends PlanePolygon, SheetInfo {
  /** Whether a grid on it has a node at its origin, rather than lines along its extremes. */
  readonly centred?: boolean;
}

/** Where two sheets meet. */
export interface Intersection {
  readonly sheets: readonly [number, number];
  readonly ends: Line;
}

/** Fractures within a box, and where they meet. One of which nothing is left has no outline. */
export interface Layout {
  readonly box: Box;
  readonly sheets: readonly Sheet[];
  readonly intersections: readonly Intersection[];
  readonly tolerance: number;
}

/** What long work on a layout reports to. */
export interface SheetWork {
  readonly pacer: Pacer;
  readonly notices: string[];
  onProgress?(fraction: number): void;
}

/** As in `2 fractures ("a", "b")`. */
export function describeSheets(sheets: readonly Pick<SheetInfo, 'name'>[]): string {
  const names = sheets.slice(0, NAMES_SHOWN).map(({ name }) => `"${name}"`);
  if (sheets.length > NAMES_SHOWN)
    names.push(`and ${formatCount(sheets.length - NAMES_SHOWN)} more`);
  return `${formatCount(sheets.length)} ${sheets.length === 1 ? 'fracture' : 'fractures'} (${names.join(', ')})`;
}

/** Clips the sheets, merges those that overlap in one plane, and finds their intersections. */
export async function layOut(
  given: readonly Sheet[],
  domain: Box | undefined,
  { pacer, notices }: SheetWork,
): Promise<Layout> {
  const box = domain ?? solidBox(boxRound(given.flatMap(cornersOf)));
  const tolerance = TOUCHING * diagonalLength(box);
  const sheets = given.map((sheet) => clipToBox(sheet, box, tolerance) ?? emptied(sheet));
  const report = (what: string, holds: (sheet: Sheet, k: number) => boolean): void => {
    const found = sheets.filter(holds);
    if (found.length > 0) notices.push(`${what}: ${describeSheets(found)}.`);
  };
  if (sheets.every(isEmpty)) throw new InputError('no fracture has any area within the box.');
  report('Left out, with no area within the box', isEmpty);
  report('Clipped to the box', (sheet, k) => !isEmpty(sheet) && sheet.outline !== given[k].outline);

  const pairs = await nearPairs(sheets, tolerance, pacer);
  for (const [a, b] of pairs) {
    await pacer.checkpoint();
    if (!overlap(sheets[a], sheets[b], tolerance)) continue;
    const cover = cornersOf(sheets[a]).map((corner) => toPlane(sheets[b], corner));
    sheets[b] = { ...sheets[b], covers: [...(sheets[b].covers ?? []), cover] };
  }
  sheets.forEach((sheet, k) => {
    if (sheet.covers && isHidden(sheet, tolerance)) sheets[k] = emptied(sheet);
  });
  report(
    'Merged into an earlier fracture in the same plane, where they overlap it',
    ({ covers }) => covers !== undefined,
  );

  const intersections: Intersection[] = [];
  for (const [a, b] of pairs) {
    await pacer.checkpoint();
    if (isEmpty(sheets[a]) || isEmpty(sheets[b])) continue;
    for (const ends of intersect(sheets[a], sheets[b], tolerance)) {
      intersections.push({ sheets: [a, b], ends });
    }
  }
  return { box, sheets, intersections, tolerance };
}

export const isEmpty = ({ outline }: Sheet): boolean => outline.length === 0;
const emptied = (sheet: Sheet): Sheet => ({ ...sheet, outline: [], sides: [] });

/** The numbers of the intersections of each sheet. */
export function intersectionsBySheet({ sheets, intersections }: Layout): number[][] {
  const lists = sheets.map((): number[] => []);
  intersections.forEach((meeting, k) => meeting.sheets.forEach((sheet) => lists[sheet].push(k)));
  return lists;
}

/** The same box, or if it is flat a thicker one. */
export function solidBox({ min, max }: Box): Box {
  const size = length(minus(max, min));
  const margin = byAxis((i) => (max[i] - min[i] > TOUCHING * size ? 0 : (THICKNESS * size) / 2));
  return { min: minus(min, margin), max: byAxis((i) => max[i] + margin[i]) };
}

/** The pairs whose bounding boxes meet, in order, by a sweep along x. */
async function nearPairs(
  sheets: readonly Sheet[],
  tolerance: number,
  pacer: Pacer,
): Promise<[number, number][]> {
  const boxes = sheets
    .flatMap((sheet, index) => (isEmpty(sheet) ? [] : [{ index, ...boxRound(cornersOf(sheet)) }]))
    .sort((a, b) => a.min[0] - b.min[0]);
  const apart = (a: Box, b: Box, axis: number): boolean =>
    b.min[axis] > a.max[axis] + tolerance || a.min[axis] > b.max[axis] + tolerance;
  const pairs: [number, number][] = [];
  for (const [first, a] of boxes.entries()) {
    await pacer.checkpoint();
    for (let k = first + 1; k < boxes.length && !apart(a, boxes[k], 0); k++) {
      const b = boxes[k];
      if (apart(a, b, 1) || apart(a, b, 2)) continue;
      pairs.push(a.index < b.index ? [a.index, b.index] : [b.index, a.index]);
    }
  }
  return pairs.sort((p, q) => p[0] - q[0] || p[1] - q[1]);
}

/** Whether `host` has area beside some side of a loop that is drawn in the plane of `owner`. */
function borders(
  host: PlanePolygon,
  owner: PlanePolygon,
  loop: readonly Point[],
  tolerance: number,
  offsets?: number[],
): boolean {
  return sidesOf(loop.map((corner) => toSpace(owner, corner))).some(([from, to]) => {
    const step = minus(to, from);
    const spans = spansWithin(host, from, unit(step), tolerance, offsets);
    return commonSpans(spans, [[0, length(step)]], tolerance).length > 0;
  });
}

/** Two polygons in a plane overlap if one holds points just inside a side of the other. */
function overlap(a: Sheet, b: Sheet, tolerance: number): boolean {
  const reaches = (guest: Sheet, host: Sheet): boolean => {
    const outline = cornersOf(host).map((corner) => toPlane(guest, corner));
    return borders({ ...guest, outline, covers: [] }, guest, guest.outline, tolerance, [2]);
  };
  return areCoplanar(a, b, tolerance) && (reaches(a, b) || reaches(b, a));
}

function isHidden(sheet: Sheet, tolerance: number): boolean {
  const loops = [sheet.outline, ...(sheet.covers ?? [])];
  return !loops.some((loop) => borders(sheet, sheet, loop, tolerance));
}
