import { locatorOf } from '../../mesh/locate.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { MacroField } from '../../problem/skeleton.ts';
import { type Arrow, type Lattice, traceArrows } from '../arrows.ts';
import { distance, type Line } from './picture.ts';

/** A basis function as marks. Its size is arbitrary, so none is shown. */
export interface BasisMarks {
  /** Contours of a scalar, at equal steps. In a solid they lie on the macro cells' surfaces. */
  readonly positive: readonly Line[];
  readonly negative: readonly Line[];
  /** Of a vector in the plane. */
  readonly arrows: readonly Arrow[];
  /** Of a vector in a solid, from head to tail. */
  readonly darts: readonly Line[];
}

const CONTOURS = { plane: 22, solid: 10 };
/** Contours leave out this share of the nodes at each end: the peaks in tight rock would take all. */
const PEAK_SHARE = 0.03;
const ARROWS = 220;

export function basisMarks(fields: readonly MacroField[]): BasisMarks {
  const none = { positive: [], negative: [], arrows: [], darts: [] };
  if (fields.length === 0) return none;
  const smooth = fields.map(atNodes);
  if (fields[0].components === 1) return { ...none, ...contoursOf(smooth) };
  return fields[0].mesh.dimension === 2
    ? { ...none, arrows: arrowsOf(smooth) }
    : { ...none, darts: dartsOf(smooth) };
}

/** As a `MacroField`, but with the values at the nodes. */
type NodeField = MacroField;

function atNodes({ mesh, components, values }: MacroField): NodeField {
  const means = new Float64Array(components * mesh.nodeCount);
  const counts = new Int32Array(mesh.nodeCount);
  mesh.cells.nodes.forEach((node, corner) => {
    counts[node]++;
    for (let i = 0, at = components * node; i < components; i++, at++) {
      means[at] += (values[components * corner + i] - means[at]) / counts[node];
    }
  });
  return { mesh, components, values: means };
}

function pointOf({ coordinates }: Mesh, node: number): number[] {
  return [...coordinates.subarray(3 * node, 3 * node + 3)];
}

function nodesOf({ cells }: Mesh, cell: number): number[] {
  return [...cells.nodes.subarray(cells.nodeStart[cell], cells.nodeStart[cell + 1])];
}

/** The nodes of each cell of a plane mesh, or of each face on the surface of a solid one. */
function polygonsOf(mesh: Mesh): number[][] {
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => nodesOf(mesh, cell));
  if (mesh.dimension === 2) return cells;
  const unpaired = new Map<string, number[]>();
  cells.forEach((nodes, cell) => {
    for (const face of SHAPES[mesh.cells.shapes[cell]].faces) {
      const polygon = face.map((k) => nodes[k]);
      const key = String(polygon.toSorted((a, b) => a - b));
      if (!unpaired.delete(key)) unpaired.set(key, polygon);
    }
  });
  return [...unpaired.values()];
}

function contoursOf(fields: readonly NodeField[]): Pick<BasisMarks, 'positive' | 'negative'> {
  const sorted = Float64Array.from(fields.flatMap(({ values }) => [...values])).sort();
  const skipped = Math.floor(PEAK_SHARE * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const count = fields[0].mesh.dimension === 2 ? CONTOURS.plane : CONTOURS.solid;
  const step = (high - low) / count;
  const [positive, negative]: Line[][] = [[], []];
  if (!(step > 1e-12 * Math.abs(high))) return { positive, negative };
  // Midway between the multiples of the step, since a plateau at zero would be scribbled over.
  const first = Math.ceil(low / step - 0.5) + 0.5;
  for (const { mesh, values } of fields) {
    for (const polygon of polygonsOf(mesh)) {
      for (let k = 0; k < count; k++) {
        const level = (first + k) * step;
        const crossings: number[][] = [];
        polygon.forEach((a, corner) => {
          const b = polygon[(corner + 1) % polygon.length];
          if (values[a] < level === values[b] < level) return;
          const share = (level - values[a]) / (values[b] - values[a]);
          const end = pointOf(mesh, b);
          crossings.push(pointOf(mesh, a).map((x, i) => x + share * (end[i] - x)));
        });
        while (crossings.length > 0) {
          (level > 0 ? positive : negative).push(crossings.splice(0, 2).flat());
        }
      }
    }
  }
  return { positive, negative };
}

function spacingOf(fields: readonly NodeField[]): number {
  const volume = fields.reduce((sum, { mesh }) => mesh.cellVolumes.reduce((a, b) => a + b, sum), 0);
  return (volume / ARROWS) ** (1 / fields[0].mesh.dimension);
}

/** Within a cell, the mean of its nodes' values by their inverse distances. */
function valueIn({ mesh, components, values }: NodeField, cell: number, point: Line): number[] {
  const nodes = nodesOf(mesh, cell);
  const weights = nodes.map((node) => 1 / (distance(pointOf(mesh, node), point) || 1e-150));
  const total = weights.reduce((sum, weight) => sum + weight);
  return Array.from({ length: components }, (_, i) =>
    nodes.reduce((sum, node, k) => sum + (weights[k] / total) * values[components * node + i], 0),
  );
}

function arrowsOf(fields: readonly NodeField[]): Arrow[] {
  const spacing = spacingOf(fields);
  const { axes, bounds } = fields[0].mesh;
  const [[left, right], [bottom, top]] = axes.map((axis) => [
    Math.min(...fields.map(({ mesh }) => mesh.bounds.min[axis])),
    Math.max(...fields.map(({ mesh }) => mesh.bounds.max[axis])),
  ]);
  const lattice: Lattice = {
    origin: [left + spacing / 4, bottom + spacing / 2],
    spacing,
    window: [0, (right - left) / spacing, 0, (1.2 * (top - bottom)) / spacing],
  };
  const point = Float64Array.from(bounds.min);
  return traceArrows(lattice, (x, y, out) => {
    [point[axes[0]], point[axes[1]]] = [x, y];
    return fields.some((field) => {
      const cell = locatorOf(field.mesh).find(point);
      if (cell >= 0) out.set(valueIn(field, cell, [...point]));
      return cell >= 0;
    });
  });
}

function dartsOf(fields: readonly NodeField[]): Line[] {
  const spacing = spacingOf(fields);
  const seeds = new Map<string, { point: Line; vector: Line }>();
  for (const field of fields) {
    for (let cell = 0; cell < field.mesh.cellCount; cell++) {
      const point = [...field.mesh.cellCentroids.subarray(3 * cell, 3 * cell + 3)];
      const box = String(point.map((x) => Math.floor(x / spacing)));
      if (!seeds.has(box)) seeds.set(box, { point, vector: valueIn(field, cell, point) });
    }
  }
  const longest = Math.max(...[...seeds.values()].map(({ vector }) => Math.hypot(...vector)));
  const scale = longest > 0 ? (1.5 * spacing) / longest : 0;
  return [...seeds.values()].map(({ point, vector }) => [
    ...point.map((x, i) => x + scale * vector[i]),
    ...point,
  ]);
}
