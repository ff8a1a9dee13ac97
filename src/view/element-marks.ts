import { faceNodes } from '../mesh/faces.ts';
import { faceCentre } from '../mesh/geometry.ts';
import { cellsOf, facesOf, type Part } from '../mesh/pick.ts';
import type { Mesh } from '../mesh/types.ts';
import { faceBasis } from '../methods/inspection/element.ts';
import type { Point } from './projection.ts';

/** Where and how parts of a mesh are drawn. Colours are CSS. */
export interface Easel {
  readonly context: CanvasRenderingContext2D;
  readonly mesh: Mesh;
  /** From x, y, z. */
  toScreen(place: ArrayLike<number>): Point;
  /** The size of type in pixels, which lines and arrowheads follow. */
  readonly em: number;
  readonly inks: Readonly<Record<'line' | 'rim' | 'fill' | 'picked' | 'lit', string>>;
}

/** In ems: a cell narrower than this has no room for arrows and numbers. */
const LEAST_ROOM = 3.2;

export function cornersOf({ coordinates, cells }: Mesh, cell: number): Float64Array[] {
  const nodes = cells.nodes.subarray(cells.nodeStart[cell], cells.nodeStart[cell + 1]);
  return Array.from(nodes, (node) => coordinates.subarray(3 * node, 3 * node + 3));
}

/** A cell itself, or those of a face. */
export function cellsAround(mesh: Mesh, { kind, index }: Part): number[] {
  return kind === 'cell' ? [index] : cellsOf(mesh, index);
}

export function screenBox(points: readonly Point[]): {
  centre: Point;
  width: number;
  height: number;
} {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, right, top, bottom] = [
    Math.min(...xs),
    Math.max(...xs),
    Math.min(...ys),
    Math.max(...ys),
  ];
  return {
    centre: [(left + right) / 2, (top + bottom) / 2],
    width: right - left,
    height: bottom - top,
  };
}

/** Polygons all turn one way on the screen, so that those of a solid fill without holes. */
export function outline(
  { mesh, toScreen }: Easel,
  { kind, index }: Part,
  path = new Path2D(),
): Path2D {
  const corners = new Int32Array(4);
  const cornersOfFace = (face: number): Float64Array[] =>
    Array.from(corners.subarray(0, faceNodes(mesh, face, corners)), (node) =>
      mesh.coordinates.subarray(3 * node, 3 * node + 3),
    );
  const polygons =
    kind === 'face'
      ? [cornersOfFace(index)]
      : mesh.dimension < 3
        ? [cornersOf(mesh, index)]
        : facesOf(mesh, index).map(cornersOfFace);
  for (const polygon of polygons) {
    const points = polygon.map(toScreen);
    const [a, b = a, c = a] = points;
    if ((b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0])) points.reverse();
    points.forEach(([x, y], k) => (k === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
    path.closePath();
  }
  return path;
}

function stroke({ context, inks, em }: Easel, path: Path2D, colour: string, ems: number): void {
  context.lineJoin = context.lineCap = 'round';
  for (const [style, width] of [
    [inks.rim, ems * em + 2],
    [colour, ems * em],
  ] as const) {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke(path);
  }
}

function cellWidth(easel: Easel, part: Part): number {
  const { width, height } = screenBox(
    cornersOf(easel.mesh, cellsAround(easel.mesh, part)[0]).map(easel.toScreen),
  );
  return Math.sqrt(width * height) || Math.max(width, height);
}

function centreOf({ mesh }: Easel, { kind, index }: Part): Float64Array {
  const centre = mesh.cellCentroids.slice(3 * index, 3 * index + 3);
  if (kind === 'cell') return centre;
  const middle = new Float64Array(3);
  faceCentre(mesh, index, middle);
  return middle;
}

/** A part too small to see gets a ring round it. Returns whether it has. */
function ringIfSmall(easel: Easel, part: Part, colour: string, ems: number): boolean {
  if (cellWidth(easel, part) >= ems * easel.em) return false;
  const ring = new Path2D();
  ring.arc(
    ...easel.toScreen(centreOf(easel, part)),
    Math.max(easel.em, 1.1 * cellWidth(easel, part)),
    0,
    2 * Math.PI,
  );
  stroke(easel, ring, colour, 0.26);
  return true;
}

export function drawLit(easel: Easel, parts: readonly Part[]): void {
  const { context, inks } = easel;
  for (const part of parts.toSorted((a, b) => a.kind.localeCompare(b.kind))) {
    const path = outline(easel, part);
    context.globalAlpha = 0.3;
    context.fillStyle = inks.lit;
    context.fill(path);
    context.globalAlpha = 1;
    stroke(easel, path, inks.lit, part.kind === 'face' ? 0.3 : 0.12);
    ringIfSmall(easel, part, inks.lit, 0.8);
  }
}

/** A cell with its faces numbered; or a face with its normal and its basis function. */
export function drawPicked(easel: Easel, part: Part, lit: readonly Part[] = []): void {
  const { context, mesh, inks } = easel;
  const cells = new Path2D();
  for (const index of cellsAround(mesh, part)) outline(easel, { kind: 'cell', index }, cells);
  // Arrows need a plain ground; a cell keeps its colour.
  context.globalAlpha = part.kind === 'cell' ? 0.4 : 1;
  context.fillStyle = inks.fill;
  context.fill(cells);
  context.globalAlpha = 1;
  stroke(
    easel,
    cells,
    part.kind === 'cell' ? inks.picked : inks.line,
    part.kind === 'cell' ? 0.16 : 0.09,
  );
  if (part.kind === 'face') stroke(easel, outline(easel, part), inks.picked, 0.3);
  drawLit(
    easel,
    lit.filter(({ kind, index }) => kind !== part.kind || index !== part.index),
  );
  if (ringIfSmall(easel, part, inks.picked, LEAST_ROOM)) return;
  if (part.kind === 'face') return drawBasis(easel, part);
  facesOf(mesh, part.index).forEach((index, k) => {
    drawBadge(easel, String(k + 1), easel.toScreen(centreOf(easel, { kind: 'face', index })));
  });
}

function drawBasis(easel: Easel, part: Part): void {
  const { mesh, toScreen, inks, em } = easel;
  const width = cellWidth(easel, part);
  const density =
    mesh.dimension === 3 ? 3 : Math.min(5, Math.max(3, Math.round(width / (2.4 * em))));
  const { samples, normal, cells } = faceBasis(mesh, part.index, density);
  const step = 1e-3 * mesh.cellVolumes[cells[0]] ** (1 / mesh.dimension);
  const project = (at: ArrayLike<number>, vector: readonly number[], scale: number): Point => {
    const [[x, y], [u, v]] = [toScreen(at), toScreen(vector.map((d, i) => at[i] + scale * d))];
    return [u - x, v - y];
  };
  const longest = Math.max(...samples.map(({ vector }) => Math.hypot(...vector)));
  const shafts = samples.map(({ at, vector }) => project(at, vector, step / longest));
  const scale =
    (0.68 * width) / (density + 0.5) / Math.max(...shafts.map((shaft) => Math.hypot(...shaft)));
  samples.forEach(({ at }, k) => {
    const [[x, y], [u, v]] = [toScreen(at), shafts[k].map((d) => d * scale)];
    drawArrow(easel, [x - u / 2, y - v / 2], [u, v], inks.line, width > 12 * em ? 0.15 : 0.11);
  });

  const centre = centreOf(easel, part);
  const [[x, y], direction] = [toScreen(centre), project(centre, normal, step)];
  const [u, v] = direction.map((d) => d / (Math.hypot(...direction) || 1));
  const length = Math.min(2.6 * em, 0.4 * width);
  drawArrow(easel, [x, y], [u * length, v * length], inks.picked, 0.22);
  drawBadge(easel, 'n', [x + u * (length + 0.9 * em), y + v * (length + 0.9 * em)]);
}

function drawArrow(easel: Easel, [x, y]: Point, [u, v]: Point, colour: string, ems: number): void {
  const share = Math.min(0.45, ((0.2 + 1.9 * ems) * easel.em) / Math.hypot(u, v));
  const path = new Path2D();
  path.moveTo(x, y);
  path.lineTo(x + u, y + v);
  path.moveTo(x + u - share * (u + 0.6 * v), y + v - share * (v - 0.6 * u));
  path.lineTo(x + u, y + v);
  path.lineTo(x + u - share * (u - 0.6 * v), y + v - share * (v + 0.6 * u));
  stroke(easel, path, colour, ems);
}

function drawBadge({ context, inks, em }: Easel, text: string, [x, y]: Point): void {
  context.beginPath();
  context.arc(x, y, 0.72 * em, 0, 2 * Math.PI);
  context.fillStyle = inks.picked;
  context.fill();
  context.font = `650 ${em}px "Inter Variable", system-ui, sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillStyle = inks.rim;
  context.fillText(text, x, y + 0.04 * em);
}
