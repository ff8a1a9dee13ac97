import { nodesOf } from '../../../mesh/fractures/cutter.ts';
import { cellVelocities } from '../../../problem/velocity.ts';
import { withTableDrawn } from '../../../scene/build/fractures/drawn.ts';
import { type FractureResult, fractureResults } from '../../../scene/fracture-results.ts';
import { SceneFiles } from '../../../scene/imports/files.ts';
import { innerGroups } from '../../../scene/imports/fracture-scene.ts';
import type { FractureSet } from '../../../scene/types.ts';
import type { QueryContext } from '../../api.ts';

/** The cells of the fractures. The fields are absent until there is a solution. */
export interface FracturePicture {
  /** x, y, z of the corners, cell by cell. Cell c has `cornerStart[c]` up to `cornerStart[c + 1]`. */
  readonly corners: Float64Array;
  readonly cornerStart: Int32Array;
  /** 1 in the cells of barriers. */
  readonly blocking: Uint8Array;
  /** The ends of each cell of a channel. */
  readonly channels: readonly number[][];
  readonly pressure?: Float64Array;
  /** Its size along the fracture: the Darcy speed times the aperture. */
  readonly flow?: Float64Array;
}

export function picture({ problem, solution }: QueryContext): FracturePicture | undefined {
  const { layers: [layer, channel] = [], blocks = [] } = problem.fractures ?? {};
  if (!layer) return undefined;
  const { coordinates, cells, regions, cellCount, cellVolumes } = layer.mesh;
  const pointsOf = (nodes: Int32Array): number[] =>
    [...nodes].flatMap((node) => [...coordinates.subarray(3 * node, 3 * node + 3)]);
  const blocking = new Uint8Array(cellCount);
  regions.forEach(({ members }, k) => blocks[k] && members.forEach((cell) => (blocking[cell] = 1)));
  const fields = solution?.layers?.[0];
  const u = fields && cellVelocities(layer.mesh, fields.flux, fields.interior);
  return {
    corners: Float64Array.from(pointsOf(cells.nodes)),
    cornerStart: cells.nodeStart,
    blocking,
    channels: Array.from(channel?.mesh.cells.shapes ?? [], (_, cell) =>
      pointsOf(nodesOf(channel.mesh.cells, cell)),
    ),
    pressure: fields?.pressure,
    flow:
      u && cellVolumes.map((_, cell) => Math.hypot(u[3 * cell], u[3 * cell + 1], u[3 * cell + 2])),
  };
}

export function results({
  problem,
  solution,
}: QueryContext): (FractureResult & { blocks: boolean })[] {
  const found = solution ? fractureResults(problem, solution) : [];
  return found.map((result, k) => ({ ...result, blocks: problem.fractures?.blocks[k] ?? false }));
}

/** The pressure in each cell of a fracture in a plane, by its distance along the line of its ends. */
export function profile(
  { problem, solution }: QueryContext,
  name?: string,
): { distances: number[]; pressures: number[] } | undefined {
  const [mesh, fields] = [problem.fractures?.layers[0]?.mesh, solution?.layers?.[0]];
  const region = mesh?.regions.find((own) => own.name === (name ?? own.name));
  if (mesh?.dimension !== 1 || !fields || !region?.members.length) return undefined;
  const centres = Array.from(region.members, (cell) =>
    mesh.axes.map((axis) => mesh.cellCentroids[3 * cell + axis]),
  );
  const spread = (i: number): number =>
    centres.reduce((most, at) => Math.max(most, at[i]), -Infinity) -
    centres.reduce((least, at) => Math.min(least, at[i]), Infinity);
  const longer = spread(0) >= spread(1) ? 0 : 1;
  const cells = [...centres.keys()]
    .sort((a, b) => centres[a][longer] - centres[b][longer])
    .map((k) => region.members[k]);
  let passed = 0;
  return {
    distances: cells.map((cell) => (passed += mesh.cellVolumes[cell]) - mesh.cellVolumes[cell] / 2),
    pressures: cells.map((cell) => fields.pressure[cell]),
  };
}

export function drawnSets(
  context: QueryContext,
  sets: FractureSet[],
  file: string,
): Promise<FractureSet[]> {
  const files = new SceneFiles((name) => context.loadFile(name)).embed(context.scene.files);
  return withTableDrawn(sets, file, context.problem.mesh, files);
}

export function groups({ problem }: QueryContext): { name: string; dimension: number }[] {
  return innerGroups(problem.mesh);
}
