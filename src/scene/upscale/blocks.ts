import { formatCount } from '../../core/format.ts';
import type { Pacer } from '../../core/pacer.ts';
import type { Mesh } from '../../mesh/types.ts';
import { averaged, meansOver } from '../../methods/upscaling/averages.ts';
import { boundsOf, homogenise } from '../../methods/upscaling/bounds.ts';
import type { CellSolver } from '../../methods/upscaling/cell-problems.ts';
import { evenTicks, LatticeMaker, type Ticks } from '../../methods/upscaling/lattice.ts';
import type { PeriodicCell } from '../../methods/upscaling/periodic-elements.ts';
import { isDefinite, type Tensor } from '../../methods/upscaling/tensors.ts';
import type { BuiltScene } from '../builder.ts';
import type { Scene } from '../types.ts';
import { type Bricks, bricksFor } from './bricks.ts';
import { BEYOND, ROCK, type Sample, sampleAt, sampledPermeability } from './sampling.ts';
import type { UpscaledBlock, UpscaleSettings } from './types.ts';

/** A block with less of itself in the domain is left out, unless a well stands in it. */
const LEAST_FILL = 0.5 - 1e-9;

export const RESAMPLED =
  'The cell problems sample the scene on bricks that its cells do not follow, so they describe the rock as sampled.';

/** Equal boxes over the bounds of a mesh, numbered along the first axis fastest. */
export class BlockGrid {
  readonly counts: readonly number[];
  readonly walls: Ticks;
  readonly sides: readonly number[];
  readonly size: number;

  constructor({ axes, bounds }: Mesh, counts: readonly number[] = axes.map(() => 1)) {
    this.counts = counts;
    this.walls = axes.map((axis, k) => evenTicks(bounds.min[axis], bounds.max[axis], counts[k]));
    this.sides = this.walls.map(([low, high]) => high - low);
    this.size = counts.reduce((product, count) => product * count);
  }

  /** Its low and high wall along each axis. */
  box(block: number): Ticks {
    let rest = block;
    return this.counts.map((count, k) => {
      const index = rest % count;
      rest = Math.floor(rest / count);
      return this.walls[k].slice(index, index + 2);
    });
  }

  /** The block of the point whose coordinates along the mesh's axes start at `points[first]`. */
  blockAt(points: ArrayLike<number>, first = 0): number {
    let block = 0;
    for (let k = this.counts.length - 1; k >= 0; k--) {
      const index = Math.floor((points[first + k] - this.walls[k][0]) / this.sides[k]);
      block = this.counts[k] * block + Math.max(0, Math.min(index, this.counts[k] - 1));
    }
    return block;
  }
}

export interface Block extends UpscaledBlock {
  /** In the `BlockGrid`. */
  readonly index: number;
  /** The mean over its rock of each field that was asked for. */
  readonly means: readonly number[];
}

export interface BlockTask {
  readonly scene: Scene;
  readonly built: BuiltScene;
  readonly settings: UpscaleSettings;
  readonly solver: CellSolver;
  /** Takes what the user should know. */
  readonly notices: string[];
  readonly onFraction?: (fraction: number) => void;
}

/** Homogenises each block by itself, or averages one solution over each. `fields` are on cells. */
export async function upscaleBlocks(
  task: BlockTask,
  grid: BlockGrid,
  fields: readonly Float64Array[] = [],
): Promise<Block[]> {
  const { scene, built, settings, solver, notices } = task;
  const { elements = 'mixed' } = settings;
  const bricks = bricksFor(scene.mesh, built.problem.mesh, grid.walls, settings);
  if (!bricks.exact) notices.push(RESAMPLED);
  const cellIn = cellMaker(built, bricks, grid, solver.pacer);
  const global = settings.global && (await globalTensors(task, grid, await cellIn(grid.walls)));
  const withWells = blocksWithWells(built, grid);

  const blocks: Block[] = [];
  let fallbacks = 0;
  for (let index = 0; index < grid.size; index++) {
    task.onFraction?.(index / grid.size);
    const box = grid.box(index);
    const cell = await cellIn(box);
    if (!cell.kinds.includes(ROCK)) continue;
    if (grid.size > 1 && filledShare(cell) < LEAST_FILL && !withWells.has(index)) continue;
    const centre = box.map(([low, high]) => (low + high) / 2);
    const block = { index, centre, means: fields.map((field) => rockMean(cell, field)) };
    if (!global) {
      const bounds = await boundsOf(cell, solver);
      blocks.push({
        ...block,
        ...bounds,
        tensor: elements === 'mixed' ? bounds.lower : bounds.upper,
      });
    } else if (isDefinite(global[index])) {
      blocks.push({ ...block, tensor: global[index] });
    } else {
      fallbacks++;
      blocks.push({ ...block, tensor: await homogenise(cell, elements, solver) });
    }
  }
  if (fallbacks > 0) {
    notices.push(
      `In ${formatCount(fallbacks)} of the blocks the ${settings.global} average is not positive ` +
        "definite, so the block's own periodic tensor is used.",
    );
  }
  return blocks;
}

type SampledCell = PeriodicCell & Sample;

function cellMaker(
  { problem: { mesh }, permeability }: BuiltScene,
  bricks: Bricks,
  grid: BlockGrid,
  pacer: Pacer,
): (walls: Ticks) => Promise<SampledCell> {
  const lattices = new LatticeMaker(bricks.cut);
  const reach = grid.sides.map((side) => side / 2);
  return async (walls) => {
    const lattice = lattices.on(bricks.within(walls));
    const sample = await sampleAt(mesh, lattice.mesh.cellCentroids, reach, pacer);
    return { ...lattice, ...sample, permeability: sampledPermeability(mesh, permeability, sample) };
  };
}

async function globalTensors(
  { solver, settings: { elements = 'mixed', global = 'pressure-flux' } }: BlockTask,
  grid: BlockGrid,
  whole: PeriodicCell,
): Promise<Tensor[]> {
  const { cellCount, cellCentroids } = whole.mesh;
  const blockOf = new Int32Array(cellCount).map((_, cell) => grid.blockAt(cellCentroids, 3 * cell));
  const means = meansOver(await solver.solve(whole, elements), blockOf, grid.size);
  return means.map((part) => averaged(part, global));
}

function blocksWithWells({ wells, problem: { mesh } }: BuiltScene, grid: BlockGrid): Set<number> {
  const blocks = new Set<number>();
  for (const { at, cells } of wells) {
    for (const cell of cells) {
      const point = mesh.axes.map((axis, k) => at[k] ?? mesh.cellCentroids[3 * cell + axis]);
      blocks.add(grid.blockAt(point));
    }
  }
  return blocks;
}

/** Small gaps count as filled, since the tensor stands for them. */
function filledShare({ mesh: { cellVolumes }, kinds }: SampledCell): number {
  const filled = cellVolumes.reduce((sum, v, cell) => sum + (kinds[cell] === BEYOND ? 0 : v), 0);
  return filled / cellVolumes.reduce((sum, volume) => sum + volume);
}

function rockMean({ mesh, owners, kinds }: SampledCell, field: Float64Array): number {
  let [volume, sum] = [0, 0];
  mesh.cellVolumes.forEach((weight, cell) => {
    if (kinds[cell] !== ROCK) return;
    volume += weight;
    sum += weight * field[owners[cell]];
  });
  return sum / volume;
}
