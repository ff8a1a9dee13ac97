import { fittedSlope } from '../../core/slope.ts';
import { buildMesh } from '../../mesh/build.ts';
import { allIndices, keepCells } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { squares, withMacroCells } from '../duran/exact-problems.ts';
import { atLeast, atMost, between, near, plotted, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { type Estimated, estimated } from './runs.ts';
import { CHECKERBOARD, REENTRANT, SINES } from './solutions.ts';
import { CHECKERBOARD_TABLE, type Series, SMOOTH_TABLE } from './tables.ts';

type Rows = AsyncIterable<StudyRow>;

/** Published values of η_R below this are rounding noise. */
const NOISE = 1e-10;
/** The errors of Table 2's first rows, with a rule that is graded towards the singularity. */
const GRADED_ERRORS: Record<string, number> = {
  '2 1': 0.4618,
  '3 1': 0.4564,
  '2 2': 0.4571,
  '3 4': 0.4563,
};

const nameOf = ({ degree, interiorDegree, ratio }: Series): string =>
  `degrees ${degree} and ${interiorDegree}, h/${ratio}`;

/** The rate between the last two meshes, each half the one before. */
const lastRate = (values: number[]): number => fittedSlope([2, 1], values.slice(-2));

/** The most micro cells a side. The tables go to 256, which only the long tests reach. */
const largestOf = ({ full }: StudyContext): number => (full ? 128 : 16);

async function* runsOf(
  { degree, interiorDegree, ratio, rows }: Series,
  singular: boolean,
  largest: number,
  context: StudyContext,
): AsyncIterable<{ boxes: number; published: readonly number[]; run: Estimated }> {
  for (const [level, published] of rows.entries()) {
    const boxes = 4 << level;
    if (boxes * ratio > largest) return;
    const mesh = squares(boxes * ratio, singular ? -1 : 0);
    // Exact for the square of the velocity.
    const order = boxes * ratio > 32 ? interiorDegree + 2 : undefined;
    const options = { boxes, degree, interiorDegree };
    const run = await estimated(mesh, singular ? CHECKERBOARD : SINES, options, context, { order });
    yield { boxes, published, run };
  }
}

export async function* smooth(
  context: StudyContext,
  table = SMOOTH_TABLE,
  largest = largestOf(context),
): Rows {
  for (const series of table) {
    const { degree, interiorDegree, ratio } = series;
    const name = `Table 1, ${nameOf(series)}`;
    const [errors, darcies, sources]: number[][] = [[], [], []];
    for await (const { boxes, published, run } of runsOf(series, false, largest, context)) {
      const values = [run.error, run.darcy, run.source, run.effectivity];
      for (const [k, label] of ['error', 'η_P', 'η_R', 'effectivity'].entries()) {
        if (published[k] < NOISE) continue;
        const row = within(
          `${name}, 1/${boxes}: ${label}`,
          values[k],
          published[k],
          0.002,
          'published',
        );
        const drawn = k < 2 && interiorDegree === 2;
        yield drawn ? plotted(row, 'smooth', `${label}, h/${ratio}`, boxes) : row;
      }
      errors.push(run.error);
      darcies.push(run.darcy);
      if (published[2] >= NOISE) sources.push(run.source);
    }
    // With several micro cells, the rates settle only in the table's last rows.
    if (ratio > 1 && errors.length < series.rows.length) continue;
    yield near(`${name}: rate of the error`, lastRate(errors), degree + 1, 0.06, 'published');
    yield near(`${name}: rate of η_P`, lastRate(darcies), degree + 1, 0.06, 'published');
    yield near(`${name}: rate of η_R`, lastRate(sources), interiorDegree + 1, 0.06, 'published');
  }
}

export async function* conventions(context: StudyContext): Rows {
  const raised = await estimated(squares(4), SINES, { boxes: 4, enrich: 'all' }, context);
  const name = 'Table 1’s first error, with the interior degree on the boundary';
  yield within(name, raised.error, 2.045e-2, 0.002, 'recomputed');
  for (const sourceTerm of ['macro', 'micro']) {
    const { effectivity } = await estimated(squares(8), SINES, { boxes: 4, sourceTerm }, context);
    yield atLeast(
      `Effectivity with Poincaré’s constant of ${sourceTerm} cells`,
      effectivity,
      1,
      'exact',
    );
  }

  // In each block of 2 × 2 squares, an L and the square that is left.
  const ells = withMacroCells(squares(8), (cell) => {
    const [i, j] = [cell % 8, cell >> 3];
    return 2 * ((i >> 1) + 4 * (j >> 1)) + (i & j & 1);
  });
  const options = { macroCells: 'regions', interiorDegree: 3 };
  const { effectivity } = await estimated(ells, SINES, options, context);
  yield between(
    'L-shaped macro cells: effectivity (1.09 published)',
    effectivity,
    1,
    1.2,
    'published',
  );
}

function lShape(perUnit: number): Mesh {
  const { cellCount, cellCentroids: x, coordinates, cells } = squares(2 * perUnit, -1);
  const kept = allIndices(cellCount).filter((cell) => x[3 * cell] < 0 || x[3 * cell + 1] > 0);
  return buildMesh(keepCells({ coordinates, cells }, kept));
}

export async function* reentrantCorner(context: StudyContext): Rows {
  const runs: Estimated[] = [];
  for (const perUnit of context.full ? [8, 16, 32] : [4, 8]) {
    const mesh = lShape(perUnit);
    const run = await estimated(
      mesh,
      REENTRANT,
      { macroCells: 'cells', interiorDegree: 4 },
      context,
    );
    runs.push(run);
    const indicators = run.solution.named?.[0].values ?? new Float64Array(0);
    const worst = indicators.indexOf(Math.max(...indicators));
    const distance = perUnit * Math.hypot(...mesh.cellCentroids.subarray(3 * worst, 3 * worst + 2));
    const name = `L-shaped domain, 1/${perUnit}`;
    yield atMost(
      `${name}: cells from the corner to the largest indicator`,
      distance,
      1,
      'published',
    );
    yield atLeast(`${name}: effectivity`, run.effectivity, 1, 'exact');
  }
  for (const [label, key] of [
    ['the error', 'error'],
    ['η_P', 'darcy'],
  ] as const) {
    const values = runs.map((run) => run[key]);
    yield near(`L-shaped domain: rate of ${label}`, lastRate(values), 2 / 3, 0.05, 'exact');
  }
  const effectivities = runs.map((run) => run.effectivity);
  const spread = Math.max(...effectivities) / Math.min(...effectivities) - 1;
  yield atMost('L-shaped domain: change in the effectivity', spread, 0.05, 'published');
}

export async function* checkerboard(
  context: StudyContext,
  table = CHECKERBOARD_TABLE,
  largest = largestOf(context),
): Rows {
  for (const series of table) {
    const name = `Table 2, ${nameOf(series)}`;
    const [errors, darcies]: number[][] = [[], []];
    for await (const { boxes, published, run } of runsOf(series, true, largest, context)) {
      const place = `${name}, ${boxes} × ${boxes}`;
      yield within(`${place}: error`, run.error, published[0], 0.01, 'published');
      yield within(`${place}: η_P`, run.darcy, published[1], 0.002, 'published');
      yield within(`${place}: effectivity`, run.effectivity, published[2], 0.01, 'published');
      const graded = boxes === 4 && GRADED_ERRORS[`${series.interiorDegree} ${series.ratio}`];
      if (graded) yield near(`${place}: error, graded rule`, run.error, graded, 1e-4, 'recomputed');
      errors.push(run.error);
      darcies.push(run.darcy);
    }
    if (errors.length < 2) continue;
    yield near(`${name}: rate of the error`, lastRate(errors), 0.535, 0.01, 'published');
    yield near(`${name}: rate of η_P`, lastRate(darcies), 0.535, 0.01, 'published');
  }
}
