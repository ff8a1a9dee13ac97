import { InputError, withPlace } from '../../../core/errors.ts';
import { formatNumber } from '../../../core/format.ts';
import { checkCellCount } from '../../../core/limits.ts';
import { buildMesh } from '../../../mesh/build.ts';
import { joinChannels, type LineNetwork } from '../../../mesh/fractures/channels.ts';
import { type Cutter, nodesOf } from '../../../mesh/fractures/cutter.ts';
import { inSpace, PlaneCutter } from '../../../mesh/fractures/plane-cutter.ts';
import { facesTiling, SolidCutter } from '../../../mesh/fractures/solid-cutter.ts';
import { tidyTraces } from '../../../mesh/fractures/traces.ts';
import { countSimplices } from '../../../mesh/refine/simplices.ts';
import { SHAPES } from '../../../mesh/shapes.ts';
import { meshFitted } from '../../../mesh/sheets/fitted.ts';
import { layOut, type SheetWork } from '../../../mesh/sheets/layout.ts';
import {
  areaOf,
  clipToBox,
  type PlanePolygon,
  planePolygon,
} from '../../../mesh/sheets/polygon.ts';
import type { Mesh, Vector3 } from '../../../mesh/types.ts';
import { between, length, minus, pointAt } from '../../../mesh/vectors.ts';
import { describeJoins } from './joins.ts';
import type { FractureShape } from './shapes.ts';

/** As a share of the mesh's diagonal. */
const DEFAULT_TOLERANCE = 1e-4;

/** A cell of one or more fractures: a segment, a triangle or a quadrilateral. */
export interface Element {
  readonly nodes: readonly number[];
  readonly owners: readonly number[];
}

/** Fractures as elements, and the mesh that they lie in. */
export interface Placement {
  readonly mesh: Mesh;
  readonly shapes: readonly FractureShape[];
  /** The length or area of each shape as it was given; NaN for a group. */
  readonly measures: readonly number[];
  /** The mesh's nodes, and then those that only fractures use. */
  readonly coordinates: Float64Array;
  readonly elements: readonly Element[];
  readonly tolerance: number;
  readonly notices: readonly string[];
}

export interface PlacementOptions extends SheetWork {
  /** Whether the mesh is cut to fit. */
  readonly fitting: boolean;
  readonly cellSize?: number;
  readonly tolerance?: number;
}

/** What a way of placing gives. Its elements may use further points, numbered on from the mesh's. */
interface Placed {
  readonly mesh: Mesh;
  readonly elements: Element[];
  readonly points?: readonly Vector3[];
}

type Settings = Required<Pick<PlacementOptions, 'cellSize' | 'tolerance'>> & PlacementOptions;

export async function placeFractures(
  given: Mesh,
  shapes: readonly FractureShape[],
  options: PlacementOptions,
): Promise<Placement> {
  const diagonal = length(minus(given.bounds.max, given.bounds.min));
  const { cellSize = meanCellSize(given), tolerance = DEFAULT_TOLERANCE * diagonal } = options;
  if (tolerance > diagonal / 100 || tolerance < 1e-9 * diagonal) {
    throw new InputError(
      `fractures.tolerance: must be from 1e-9 to 0.01 of the mesh's diagonal, which is ${formatNumber(diagonal)}.`,
    );
  }
  const settings = { ...options, cellSize, tolerance };
  const lines = shapes.flatMap((shape, owner) =>
    'line' in shape ? [{ owner, points: shape.line.map((point) => inSpace(given, point)) }] : [],
  );
  const polygons = shapes.flatMap((shape, owner) => {
    if (!('polygons' in shape)) return [];
    return shape.polygons.map((polygon) => {
      const corners = polygon.map((point) => pointAt(point));
      return { owner, ...withPlace('fractures', () => planePolygon(corners, shape.name)) };
    });
  });
  const measures = shapes.map((shape): number => ('group' in shape ? NaN : 0));
  for (const { owner, outline } of polygons) measures[owner] += areaOf(outline);
  for (const { owner, points } of lines) {
    measures[owner] = points
      .slice(1)
      .reduce((sum, end, k) => sum + length(minus(end, points[k])), 0);
  }

  const placed =
    given.dimension === 2
      ? await inPlane(given, shapes, settings)
      : await inSolid(given, polygons, settings);
  const { mesh } = placed;
  const points = [...(placed.points ?? [])];
  const channels = joinChannels(given.dimension === 3 ? lines : [], tolerance);
  const elements = [
    ...placed.elements,
    ...subdivide(channels, cellSize, mesh.nodeCount, points),
    ...groupElements(mesh, shapes),
  ];
  const coordinates = new Float64Array(3 * (mesh.nodeCount + points.length));
  coordinates.set(mesh.coordinates);
  coordinates.set(points.flat(), mesh.coordinates.length);
  return { mesh, shapes, measures, coordinates, elements, tolerance, notices: options.notices };
}

/** The side of the squares or cubes that a grid with as many simplices would have. */
function meanCellSize({ cells, cellVolumes, dimension }: Mesh): number {
  const volume = cellVolumes.reduce((sum, own) => sum + own);
  return (((dimension === 2 ? 2 : 6) * volume) / countSimplices(cells)) ** (1 / dimension);
}

async function inPlane(
  mesh: Mesh,
  shapes: readonly FractureShape[],
  settings: Settings,
): Promise<Placed> {
  const { tolerance, pacer } = settings;
  const traces = shapes.flatMap((shape, owner) =>
    'line' in shape ? [{ owner, points: shape.line.map(([x, y]) => [x, y] as const) }] : [],
  );
  if (traces.length === 0) return { mesh, elements: [] };
  const network = withPlace('fractures', () => tidyTraces(mesh, traces, tolerance));
  settings.notices.push(...describeJoins(network.joins, shapes, tolerance));
  if (!settings.fitting) {
    const points: Vector3[] = [];
    const lines = { ...network, points: network.points.map((point) => inSpace(mesh, point)) };
    return { mesh, points, elements: subdivide(lines, settings.cellSize, mesh.nodeCount, points) };
  }

  // Far enough below the tolerance that bending a line never makes it touch another.
  const cutter = new PlaneCutter(mesh, tolerance / 8);
  const nodes = new Map<number, number>();
  for (const point of new Set(network.segments.flatMap(({ from, to }) => [from, to]))) {
    await pacer.checkpoint();
    nodes.set(point, cutter.insert(network.points[point]));
  }
  const edges: Element[] = [];
  for (const [k, { from, to, owners }] of network.segments.entries()) {
    await pacer.checkpoint();
    if (k % 256 === 0) settings.onProgress?.(k / network.segments.length);
    const [start = -1, end = -1] = [nodes.get(from), nodes.get(to)];
    const chain = start < 0 || end < 0 ? [] : cutter.connect(start, end);
    for (let i = 1; i < chain.length; i++) edges.push({ nodes: [chain[i - 1], chain[i]], owners });
  }
  cutter.halveFlatAngles();
  await pacer.checkpoint();
  return finishCut(cutter, edges);
}

async function inSolid(
  mesh: Mesh,
  polygons: readonly (PlanePolygon & { owner: number })[],
  settings: Settings,
): Promise<Placed> {
  const { tolerance, pacer, cellSize } = settings;
  if (!settings.fitting) {
    const inside = polygons.filter((polygon) => clipToBox(polygon, mesh.bounds, tolerance));
    if (inside.length === 0) return { mesh, elements: [] };
    checkCellCount(
      Math.round(inside.reduce((sum, { outline }) => sum + areaOf(outline), 0) / cellSize ** 2),
    );
    const sheets = inside.map((polygon) => ({
      ...polygon,
      name: `fracture ${polygon.owner + 1}`,
      cellSize,
      aperture: 1,
      permeability: 1,
    }));
    // What it clips or merges is reported later, by what is left of each fracture.
    const work = { ...settings, notices: [] };
    const {
      coordinates,
      cells,
      regions = [],
    } = await meshFitted(await layOut(sheets, mesh.bounds, work), work);
    return {
      mesh,
      points: Array.from({ length: coordinates.length / 3 }, (_, node) =>
        pointAt(coordinates, node),
      ),
      elements: regions.flatMap(({ members }, k) =>
        Array.from(members, (cell) => ({
          nodes: Array.from(nodesOf(cells, cell), (node) => mesh.nodeCount + node),
          owners: [inside[k].owner],
        })),
      ),
    };
  }

  const tiles: Element[][] = [];
  for (const polygon of polygons) {
    await pacer.checkpoint();
    const faces = facesTiling(mesh, polygon, tolerance);
    if (!faces) break;
    tiles.push(faces.map((nodes) => ({ nodes, owners: [polygon.owner] })));
  }
  if (tiles.length === polygons.length) return { mesh, elements: tiles.flat() };
  const simplices = countSimplices(mesh.cells);
  withPlace('fractures', () => checkCellCount(simplices));
  if (simplices > mesh.cellCount)
    settings.notices.push('To fit the fractures, the cells were cut into tetrahedra.');
  const cutter = new SolidCutter(mesh, tolerance);
  const triangles: Element[][] = [];
  for (const polygon of polygons) {
    await pacer.checkpoint();
    settings.onProgress?.(triangles.length / polygons.length);
    triangles.push(cutter.lay(polygon).map((nodes) => ({ nodes, owners: [polygon.owner] })));
  }
  return finishCut(cutter, triangles.flat());
}

function finishCut(cutter: Cutter, laid: readonly Element[]): Placed {
  const elements = laid.flatMap(({ nodes, owners }) =>
    cutter.pieces(nodes).map((piece) => ({ nodes: piece, owners })),
  );
  const { source, parents } = cutter.finish();
  const mesh = withPlace('fractures', () => buildMesh(source));
  return { mesh: { ...mesh, uncut: { mesh: cutter.mesh, parents } }, elements };
}

/** Adds the network's points to `points`, whose nodes are numbered from `firstNode`. */
function subdivide(
  network: LineNetwork,
  cellSize: number,
  firstNode: number,
  points: Vector3[],
): Element[] {
  const offset = firstNode + points.length;
  for (const point of network.points) points.push(point);
  return network.segments.flatMap(({ from, to, owners }) => {
    const [start, end] = [network.points[from], network.points[to]];
    const count = Math.max(1, Math.round(length(minus(end, start)) / cellSize));
    withPlace('fractures.cellSize', () => checkCellCount(points.length + count));
    const chain = [offset + from];
    for (let k = 1; k < count; k++)
      chain.push(firstNode + points.push(between(start, end, k / count)) - 1);
    chain.push(offset + to);
    return chain.slice(1).map((node, k) => ({ nodes: [chain[k], node], owners }));
  });
}

function groupElements({ marks, dimension }: Mesh, shapes: readonly FractureShape[]): Element[] {
  return shapes.flatMap((shape, owner) => {
    if (!('group' in shape) || !marks) return [];
    const { elements, groups } = marks;
    const members =
      groups[shape.group]?.members ??
      [...elements.shapes.keys()].filter(
        (k) => SHAPES[elements.shapes[k]].dimension === dimension - 1,
      );
    return Array.from(members, (k) => ({ nodes: [...nodesOf(elements, k)], owners: [owner] }));
  });
}
