// The papers' reservoir. Its boundary conditions were in a figure, so these are a stand-in.
import { extent } from '../../linalg/vector.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { type Flow, FlowReader } from '../../methods/stokes/flow.ts';
import { evenPieces } from '../../methods/mhm/engine/pieces.ts';
import { type Layout, partitionOf, type Spaces } from '../../methods/stokes/mhm/layout.ts';
import { onSimplices } from '../../methods/stokes/subdivision.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import type { PermeabilitySpec, Scene } from '../../scene/types.ts';

/** Stands in for a layer of SPE10's Upper Ness: sand channels in mud, both log-normal. */
const CHANNELLED_ROCK: PermeabilitySpec = {
  channels: {
    seed: 1,
    count: 4,
    width: 80,
    amplitude: 150,
    wavelength: 900,
    angle: 90,
    inside: { random: { seed: 2, mean: 1000, variance: 1, length: [60, 120] } },
    outside: { random: { seed: 3, mean: 1, variance: 2, length: [60, 60] } },
  },
};

export interface Reservoir {
  /** Squares of the coarse mesh along x and y, and their side. */
  readonly squares: readonly [number, number];
  readonly side: number;
  /** Fine squares along a coarse one. */
  readonly cuts: number;
  readonly diagonal: 'up' | 'crisscross';
}

export function reservoirScene(
  { squares, side, cuts, diagonal }: Reservoir,
  permeability = CHANNELLED_ROCK,
): Scene {
  return {
    version: 1,
    title: 'A channelled reservoir',
    physics: 'brinkman',
    mesh: { grid: squares.map((n) => n * cuts), size: squares.map((n) => n * side), diagonal },
    permeability,
    coefficients: { viscosity: 0.3 },
    conditions: {
      ymin: { velocity: [0, 1] },
      ymax: { pressure: 0 },
      xmin: { slip: true },
      xmax: { slip: true },
    },
  };
}

/** The macro cells are the triangles of the coarse mesh. */
export function reservoirLayout(
  problem: PhysicsProblem,
  { squares, side, diagonal }: Reservoir,
  pieces: number,
  spaces: Spaces,
): Layout {
  const { cellCentroids, cellCount } = problem.mesh;
  const labels = Int32Array.from({ length: cellCount }, (_, cell) => {
    const [x, y] = [cellCentroids[3 * cell] / side, cellCentroids[3 * cell + 1] / side];
    const quarter =
      Number(x % 1 > y % 1) + 2 * Number(diagonal === 'crisscross' && (x % 1) + (y % 1) > 1);
    return 4 * (Math.floor(y) * squares[0] + Math.floor(x)) + quarter;
  });
  const subdivision = onSimplices(problem);
  const partition = partitionOf(subdivision, labels, spaces);
  return {
    subdivision,
    partition,
    pieces: partition.faces.map((face) => evenPieces(partition, face, pieces)),
  };
}

/** Linear multipliers on every piece, before the boundary conditions remove any. */
export function multiplierCount({ pieces }: Layout): number {
  return 4 * pieces.reduce((sum, { count }) => sum + count, 0);
}

/** The velocity and the pressure at the centres of a grid of boxes over the mesh, or of one column of them. */
export function sampled(
  flow: Flow,
  columns: number,
  rows: number,
): { velocity: number[]; pressure: number[] } {
  const { max } = flow.mesh.bounds;
  const [reader, local] = [new FlowReader(flow), new Float64Array(3)];
  const [velocity, pressure]: number[][] = [[], []];
  for (let k = 0; k < columns * rows; k++) {
    // A little off centre, so as to lie on no edge.
    const point = [
      (max[0] * ((k % columns) + 0.5001)) / columns,
      (max[1] * (Math.floor(k / columns) + 0.51)) / rows,
      0,
    ];
    reader.valuesAt(locatorOf(flow.mesh).find(point, local), local);
    velocity.push(...reader.velocity);
    pressure.push(reader.pressure);
  }
  return { velocity, pressure };
}

export function rootMeanSquareGap(values: readonly number[], reference: readonly number[]): number {
  const sum = (term: (k: number) => number): number =>
    values.reduce((total, _, k) => total + term(k) ** 2, 0);
  return Math.sqrt(sum((k) => values[k] - reference[k]) / sum((k) => reference[k]));
}

/** The largest gap between two pressures along the middle line, over the reference's range there. */
export function profileGap(flow: Flow, reference: Flow): number {
  const [own, wanted] = [flow, reference].map((either) => sampled(either, 1, 220).pressure);
  const { min, max } = extent(wanted);
  return extent(own.map((value, k) => Math.abs(value - wanted[k]))).max / (max - min);
}
