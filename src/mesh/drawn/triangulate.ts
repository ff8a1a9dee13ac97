import { InputError } from '../../core/errors.ts';
import { formatCount, formatPoint } from '../../core/format.ts';
import { checkCellCount } from '../../core/limits.ts';
import { uniformElements } from '../build.ts';
import { SEGMENT, TRIANGLE } from '../shapes.ts';
import type { Group, MeshSource } from '../types.ts';
import { constrainedDelaunay } from './constrain.ts';
import { shieldCorners } from './corners.ts';
import { boundingBox, type PlanarGraph, type Point, turn, untangle } from './planar-graph.ts';
import { centroidOf, isThin, MIN_ANGLE, type QualityGoal, refineTriangles } from './quality.ts';
import { nextEdge, NONE, type Triangulation, triangleOf } from './triangulation.ts';

/** A part of the plane that segments enclose. */
export interface Zone {
  /** A point well inside it. */
  readonly inside: Point;
  contains(point: Point): boolean;
}

export interface Filling {
  readonly regions: readonly string[];
  /** Used where it is below the overall size. */
  readonly cellSize?: number;
}

export interface TriangulateOptions {
  /** What a zone holds; nothing for a hole. */
  fill(zone: Zone): Filling | undefined;
  /** The edge length to aim for. It is asked for inside the domain only, and may be infinite. */
  cellSize(point: Point): number;
  /** How many cells each triangle will become, for the check against the limit. */
  readonly growth?: number;
  readonly notices?: string[];
}

/** Triangles per squared cell size, and how many samples their count is estimated from. */
const DENSITY = 2.4;
const SIZE_SAMPLES = 2000;
const ANGLE_BUDGET = 60_000;

/** A quality mesh that follows the graph's segments, which may touch, overlap and cross. */
export function triangulate(drawing: PlanarGraph, options: TriangulateOptions): MeshSource {
  const noArea = new InputError('the outline encloses no area outside its holes.');
  if (drawing.points.length < 3) throw noArea;
  const { size } = boundingBox(drawing.points);
  if (size === 0) throw noArea;
  if (!(size > 1e-30 && size < 1e30)) {
    throw new InputError('the drawing must be from 1e-30 to 1e30 across.');
  }
  const graph = untangle(drawing);
  const coarse = fillZones(graph, options);
  if (coarse.kept().length === 0) throw noArea;
  const expected = estimateCount(coarse);
  checkCellCount(Number((expected * (options.growth ?? 1)).toPrecision(2)));

  const shielded = shieldCorners(graph, cornerSizes(coarse));
  const domain = fillZones(shielded, options);
  refineTriangles(domain.mesh, {
    ...domain,
    isShield: (segment) => shielded.segments[segment].shield ?? false,
    budget: ANGLE_BUDGET + expected + 20 * graph.points.length,
  });

  const squaredSine = Math.sin((MIN_ANGLE * Math.PI) / 180) ** 2;
  const thin = domain.kept().filter((triangle) => isThin(domain.mesh, triangle, squaredSine));
  if (thin.length > 0) {
    options.notices?.push(
      `Beside a sharp corner, ${formatCount(thin.length)} of the triangles could not reach ` +
        `${MIN_ANGLE}°, such as the one at ${formatPoint(centroidOf(domain.mesh.corners(thin[0])))}.`,
    );
  }
  return collect(domain, shielded);
}

interface Domain extends Pick<QualityGoal, 'isKept' | 'sizeAt'> {
  readonly mesh: Triangulation;
  readonly fillings: readonly (Filling | undefined)[];
  kept(): number[];
}

function fillZones(graph: PlanarGraph, options: TriangulateOptions): Domain {
  const mesh = constrainedDelaunay(graph);
  const members = Array.from({ length: mesh.floodZones() }, (): number[] => []);
  mesh.zones.forEach((zone, triangle) => members[zone].push(triangle));
  const outside = mesh.zones[triangleOf(mesh.twins.indexOf(NONE))];
  const area = (triangle: number): number => turn(...mesh.corners(triangle));
  const fillings = members.map((triangles, zone) => {
    if (zone === outside) return undefined;
    const largest = triangles.reduce((a, b) => (area(b) > area(a) ? b : a));
    return options.fill({
      inside: centroidOf(mesh.corners(largest)),
      contains: (point) => triangles.some((triangle) => mesh.contains(triangle, point)),
    });
  });
  const isKept = (zone: number): boolean => fillings[zone] !== undefined;
  return {
    mesh,
    fillings,
    isKept,
    sizeAt: (point, zone) =>
      Math.min(options.cellSize(point), fillings[zone]?.cellSize ?? Infinity),
    kept: () => mesh.zones.map((_, k) => k).filter((triangle) => isKept(mesh.zones[triangle])),
  };
}

function pointIn([a, b, c]: readonly Point[], u: number, v: number): Point {
  return [
    a[0] + u * (b[0] - a[0]) + v * (c[0] - a[0]),
    a[1] + u * (b[1] - a[1]) + v * (c[1] - a[1]),
  ];
}

function estimateCount({ mesh, kept, sizeAt }: Domain): number {
  const triangles = kept();
  const areas = triangles.map((triangle) => turn(...mesh.corners(triangle)) / 2);
  const total = areas.reduce((sum, area) => sum + area);
  return triangles.reduce((count, triangle, k) => {
    const steps = Math.ceil(Math.sqrt((2 * SIZE_SAMPLES * areas[k]) / total));
    const weight = (DENSITY * areas[k]) / ((steps * (steps + 1)) / 2);
    for (let i = 0; i < steps; i++) {
      for (let j = 0; i + j < steps; j++) {
        const point = pointIn(mesh.corners(triangle), (i + 1 / 3) / steps, (j + 1 / 3) / steps);
        count += weight / sizeAt(point, mesh.zones[triangle]) ** 2;
      }
    }
    return count;
  }, 0);
}

/** The smallest size wanted just inside the domain round each of the graph's points. */
function cornerSizes({ mesh, kept, sizeAt }: Domain): (corner: number) => number {
  const sizes = mesh.points.map(() => Infinity);
  for (const triangle of kept()) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const corners = [mesh.start(edge), mesh.end(edge), mesh.end(nextEdge(edge))];
      const size = sizeAt(pointIn(corners, 1e-3, 1e-3), mesh.zones[triangle]);
      sizes[mesh.starts[edge]] = Math.min(sizes[mesh.starts[edge]], size);
    }
  }
  return (corner) => sizes[corner];
}

/** The kept triangles, numbered along strips so that neighbours are close in memory. */
function collect({ mesh, kept, fillings }: Domain, graph: PlanarGraph): MeshSource {
  const triangles = kept();
  const { low, size } = boundingBox(graph.points);
  const strips = Math.sqrt(triangles.length / 2);
  const rank = new Float64Array(mesh.zones.length);
  for (const triangle of triangles) {
    const [x, y] = centroidOf(mesh.corners(triangle));
    rank[triangle] = Math.floor((strips * (y - low[1])) / size) + (x - low[0]) / size;
  }
  triangles.sort((a, b) => rank[a] - rank[b]);

  const numbers = new Int32Array(mesh.points.length).fill(NONE);
  const coordinates: number[] = [];
  const node = (edge: number): number => {
    const point = mesh.starts[edge];
    if (numbers[point] === NONE)
      numbers[point] = coordinates.push(...mesh.points[point], 0) / 3 - 1;
    return numbers[point];
  };
  const nodes = new Int32Array(3 * triangles.length);
  const lines: number[] = [];
  const regions = new GroupCollector();
  const boundaries = new GroupCollector(graph.segments.flatMap(({ groups }) => groups));
  triangles.forEach((triangle, cell) => {
    regions.add(fillings[mesh.zones[triangle]]?.regions, cell);
    for (let k = 0, edge = 3 * triangle; k < 3; k++, edge++) {
      nodes[3 * cell + k] = node(edge);
      if (mesh.segments[edge] === NONE) continue;
      const { groups } = graph.segments[mesh.segments[edge]];
      const twin = mesh.twins[edge];
      if (groups.length === 0 || (twin < edge && fillings[mesh.zones[triangleOf(twin)]])) continue;
      boundaries.add(groups, lines.length / 2);
      lines.push(node(edge), node(nextEdge(edge)));
    }
  });
  return {
    coordinates: Float64Array.from(coordinates),
    cells: uniformElements(TRIANGLE, nodes),
    regions: regions.groups(),
    marks: {
      elements: uniformElements(SEGMENT, Int32Array.from(lines)),
      groups: boundaries.groups(),
    },
  };
}

class GroupCollector {
  private readonly members: Map<string, number[]>;

  constructor(names: readonly string[] = []) {
    this.members = new Map(names.map((name) => [name, []]));
  }

  add(names: readonly string[] | undefined, member: number): void {
    for (const name of names ?? []) {
      if (!this.members.has(name)) this.members.set(name, []);
      this.members.get(name)?.push(member);
    }
  }

  groups(): Group[] {
    return [...this.members].map(([name, members]) => ({
      name,
      members: Int32Array.from(members),
    }));
  }
}
