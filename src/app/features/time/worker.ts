import { cutSegment } from '../../../analysis/segment.ts';
import { CancelledError } from '../../../core/errors.ts';
import { faceCentre } from '../../../mesh/geometry.ts';
import { locatorOf } from '../../../mesh/locate.ts';
import type { Mesh, Vector3 } from '../../../mesh/types.ts';
import { METHODS } from '../../../methods/catalogue.ts';
import { withFixedPressures } from '../../../methods/transient/bounds.ts';
import type { Frame } from '../../../problem/time.ts';
import { NODE_PRESSURE } from '../../../problem/types.ts';
import { Formulas } from '../../../scene/build/formulas.ts';
import type { TimeSpec } from '../../../scene/types.ts';
import { roundStep } from '../../../view/fields.ts';
import { cellPermeabilities } from '../../../view/flow-fields.ts';
import type { QueryContext } from '../../api.ts';

/** A breach below this share of the run's range of pressures is not worth a mark. */
const LEAST_BREACH = 1e-4;
const MOST_MARKS = 20_000;
const CURVE_POINTS = 200;
const FIRST_STEPS = 50;

function shownFrame({ frames, fields }: QueryContext): Frame {
  const frame = frames?.find((candidate) => candidate === fields);
  if (frame) return frame;
  throw new CancelledError();
}

/** From the mesh's axes to x, y, z. An axis that is left out is taken at its middle. */
function inSpace({ axes, bounds }: Mesh, point: readonly number[]): Vector3 {
  const at = (i: number): number => point[axes.indexOf(i)] ?? (bounds.min[i] + bounds.max[i]) / 2;
  return [at(0), at(1), at(2)];
}

/** The pressure in the cell that holds the point, in each frame; null if no cell does. */
export function history(
  { problem: { mesh }, frames = [] }: QueryContext,
  point: readonly number[],
): { times: number[]; pressures: number[] } | null {
  const cell = locatorOf(mesh).find(inSpace(mesh, point));
  if (cell < 0) return null;
  return {
    times: frames.map(({ time }) => time),
    pressures: frames.map(({ pressure }) => pressure[cell]),
  };
}

export interface Breaches {
  /** For each marked cell: its breach as a share of the worst, and then x, y of each corner. */
  readonly cells: number[][];
  readonly count: number;
  readonly worst: number;
}

/** Where the frame on show breaks the maximum principle. */
export function breaches(context: QueryContext): Breaches {
  const { named, problem } = shownFrame(context);
  const { cells, coordinates, axes } = problem.mesh;
  const [low, high] = context.pressureRange ?? [0, 0];
  const amounts = named?.find(({ id }) => id === 'outOfBounds')?.values ?? [];
  const marked: number[] = [];
  let worst = 0;
  amounts.forEach((amount, cell) => {
    if (!(amount > LEAST_BREACH * (high - low))) return;
    marked.push(cell);
    worst = Math.max(worst, amount);
  });
  const outline = (cell: number): number[] =>
    [...cells.nodes.subarray(cells.nodeStart[cell], cells.nodeStart[cell + 1])].flatMap((node) =>
      axes.map((axis) => coordinates[3 * node + axis]),
    );
  const worstFirst = marked.sort((a, b) => amounts[b] - amounts[a]).slice(0, MOST_MARKS);
  return {
    cells: worstFirst.map((cell) => [amounts[cell] / worst, ...outline(cell)]),
    count: marked.length,
    worst,
  };
}

type Samples = [number, number][];

/** The unknowns of the row of cells across the middle, up to x = `reach`, and a formula along it. */
export function profile(
  context: QueryContext,
  reach: number,
  exact?: string,
): { cells: Samples; between: Samples; exact: Samples } {
  const { problem, pressure, traces, named, time } = shownFrame(context);
  const { mesh } = problem;
  const [axis] = mesh.axes;
  const [from, to] = [mesh.bounds.min[axis], Math.min(reach, mesh.bounds.max[axis])];
  const row = cutSegment(mesh, inSpace(mesh, [from]), inSpace(mesh, [to])).map(({ cell }) => cell);
  const atNodes = named?.find(({ id }) => id === NODE_PRESSURE)?.values;
  const between = new Map<number, number>();
  const centre = new Float64Array(3);
  for (const cell of row) {
    const { nodes, nodeStart } = mesh.cells;
    for (const node of atNodes ? nodes.subarray(nodeStart[cell], nodeStart[cell + 1]) : []) {
      between.set(mesh.coordinates[3 * node + axis], atNodes?.[node] ?? NaN);
    }
    for (const face of mesh.cellFaces.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1])) {
      faceCentre(mesh, face, centre);
      const aside =
        Math.abs(centre[axis] - mesh.cellCentroids[3 * cell + axis]) > 1e-9 * (to - from);
      if (traces && aside) between.set(centre[axis], traces[face]);
    }
  }
  const xs = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, k) => from + ((to - from) * k) / CURVE_POINTS,
  );
  const curve = exact && new Formulas(context.scene, time).compile(exact, 'exact');
  const values = curve ? curve.at(Float64Array.from(xs.flatMap((x) => inSpace(mesh, [x])))) : [];
  const shown = ([x, p]: [number, number]): boolean => x <= to && Number.isFinite(p);
  return {
    cells: row
      .map((c): [number, number] => [mesh.cellCentroids[3 * c + axis], pressure[c]])
      .filter(shown),
    between: [...between].filter(shown),
    exact: xs.map((x, k): [number, number] => [x, values[k]]).filter(shown),
  };
}

/** Starts level at the lowest given pressure, and runs until a change has had time to cross. */
export function suggestedTime({ scene, built, problem }: QueryContext): TimeSpec {
  const { mesh, permeability } = problem;
  const length = Math.max(
    ...mesh.axes.map((axis) => mesh.bounds.max[axis] - mesh.bounds.min[axis]),
  );
  const logs = cellPermeabilities(mesh, permeability).reduce((sum, k) => sum + Math.log(k), 0);
  const storage = typeof scene.storage === 'number' ? scene.storage : built.units.defaultStorage;
  const end = +roundStep(
    (storage * length ** 2) / (4 * Math.exp(logs / mesh.cellCount)),
  ).toPrecision(1);
  const { min } = withFixedPressures({ min: Infinity, max: -Infinity }, problem);
  const initial = Number.isFinite(min) ? +min.toPrecision(6) : 0;
  return { step: +(end / FIRST_STEPS).toPrecision(2), end, initial };
}

/** Whether the method can go on being used once the scene is made transient, or steady. */
export function methodFits(_: QueryContext, id: string | undefined, transient: boolean): boolean {
  const method = METHODS.find((candidate) => candidate.id === id);
  return !method || (transient ? method.march !== undefined : method.group !== 'Transient');
}
