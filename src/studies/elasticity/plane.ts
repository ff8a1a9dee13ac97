import { fittedSlope } from '../../core/slope.ts';
import { buildMesh } from '../../mesh/build.ts';
import { type GridOptions, gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { ElasticSpaces } from '../../methods/elasticity/multiscale.ts';
import { ellLabels } from '../../methods/mhm/macro-cells.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyRow } from '../types.ts';
import { linearError, type SineRun, type SineRuns, stressError } from './sine.ts';

export const EVERY_CELL = { macroCells: 'cells', boxes: 1 };
const LINEAR = { degree: 1, localDegree: 3 };

function square(n: number, more?: Partial<GridOptions>): Mesh {
  return buildMesh(gridSource({ grid: [n, n], size: [1, 1], cell: 'triangle', ...more }));
}

/** The order between a run and the next, on cells half as wide. */
const order = (coarse: number, fine: number): number => Math.log2(coarse / fine);

type Recomputed = readonly [unknowns: number, l2: number, h1: number];

function* againstTable(name: string, run: SineRun, table: Recomputed): Generator<StudyRow> {
  yield near(`${name}: unknowns`, run.unknowns, table[0], 0, 'recomputed');
  yield within(`${name}: L2 error`, run.l2, table[1], 0.01, 'recomputed');
  yield within(`${name}: H1 error`, run.h1, table[2], 0.01, 'recomputed');
}

interface Family {
  readonly name: string;
  readonly sizes: readonly number[];
  build(n: number): readonly [Mesh, ElasticSpaces];
  readonly table?: Readonly<Record<number, Recomputed>>;
}

const SHAPES: readonly Family[] = [
  {
    name: 'Triangles',
    sizes: [4, 8, 16],
    build: (n) => [square(n, { diagonal: 'crisscross' }), { ...LINEAR, macroCells: EVERY_CELL }],
    table: { 8: [2368, 5.319e-3, 3.882e-1], 16: [9344, 7.02e-4, 1.022e-1] },
  },
  {
    name: 'Squares',
    sizes: [4, 8, 16],
    build: (n) => [square(n), { ...LINEAR, macroCells: { macroCells: 'boxes', boxes: n } }],
  },
  {
    name: 'L-shapes (stand-in)',
    sizes: [6, 12, 24],
    build(n) {
      const mesh = square(n);
      return [mesh, { ...LINEAR, macroCells: ellLabels(mesh, [n / 3, n / 2]) }];
    },
  },
];

/** Figures 6.2 and 6.3: finer macro cells of three shapes. */
export async function* cellShapes(runs: SineRuns): AsyncIterable<StudyRow> {
  for (const { name, sizes, build, table } of SHAPES) {
    const linear = await linearError(...build(sizes[0]));
    yield atMost(`${name}: error of a linear displacement`, linear, 1e-10, 'exact');
    const results: SineRun[] = [];
    for (const n of sizes) {
      const run = await runs.run(...build(n));
      results.push(run);
      if (table?.[n]) yield* againstTable(`${name}, n = ${n}`, run, table[n]);
      const row = shown(`${name}, ${run.unknowns} unknowns: H1 error`, run.h1);
      yield plotted(row, 'plane', name, run.unknowns);
    }
    const [coarse, fine] = results.slice(-2);
    yield near(`${name}: order in L2`, order(coarse.l2, fine.l2), 3, 0.3, 'published');
    yield near(`${name}: order in H1`, order(coarse.h1, fine.h1), 2, 0.3, 'published');
    const stress = order(stressError(coarse.solution), stressError(fine.solution));
    yield atLeast(`${name}: order of the stress in H(div), less 0.3`, stress, 0.7, 'published');
    const slope = fittedSlope([coarse.unknowns, fine.unknowns], [coarse.h1, fine.h1]);
    yield shown(`${name}: H1 error at 2,500 unknowns`, fine.h1 * (2500 / fine.unknowns) ** slope);
  }
}

/** Remarks 4.3 and 5.5: other pairs of spaces. */
export async function* otherSpaces(runs: SineRuns): AsyncIterable<StudyRow> {
  const table = { 8: [1632, 7.76e-4, 5.334e-2], 16: [6336, 4.746e-5, 6.495e-3] } as const;
  for (const n of [8, 16] as const) {
    const run = await runs.run(square(n), { macroCells: EVERY_CELL, degree: 2, localDegree: 4 });
    yield* againstTable(`One diagonal, ℓ = 2, k = 4, n = ${n}`, run, table[n]);
  }
  const cases = [
    ['Rigid traces, k = 3', 'quadrilateral', { ...LINEAR, minimal: true }, 1],
    ['One triangle, ℓ = 2, k = 3', 'triangle', { degree: 2, localDegree: 3 }, 3],
    ['One square, ℓ = 1, k = 3', 'quadrilateral', LINEAR, 2],
    [
      'Four squares, ℓ = 1, k = 2',
      'quadrilateral',
      { degree: 1, localDegree: 2, refinement: 1 },
      2,
    ],
    ['16 squares, ℓ = 1, k = 1', 'quadrilateral', { degree: 1, localDegree: 1, refinement: 2 }, 1],
  ] as const;
  for (const [name, cell, spaces, expected] of cases.slice(0, runs.context.full ? undefined : 2)) {
    const errors: number[] = [];
    for (const n of [8, 16]) {
      errors.push((await runs.run(square(n, { cell }), { ...spaces, macroCells: EVERY_CELL })).h1);
    }
    const rate = order(errors[0], errors[1]);
    yield atLeast(`${name}: order in H1, less 0.3`, rate, expected - 0.3, 'published');
  }
}

/** Figure 6.4: the macro cells stay, and their faces are cut finer. */
export async function* faceRefinement(runs: SineRuns): AsyncIterable<StudyRow> {
  const table: readonly Recomputed[] = [
    [280, 2.569e-3, 1.757e-1],
    [536, 3.102e-4, 3.674e-2],
    [1048, 3.064e-5, 6.886e-3],
  ];
  const errors: number[] = [];
  for (const refinement of runs.context.full ? [2, 3, 4] : [2, 3]) {
    const pieces = 2 ** refinement;
    const finer = { pieces, refinement };
    const run = await runs.run(square(2), { ...LINEAR, ...finer, macroCells: EVERY_CELL });
    yield* againstTable(`Eight triangles, ${pieces} pieces`, run, table[refinement - 2]);
    const row = shown(`Eight triangles, ${run.unknowns} unknowns: H1 error`, run.h1);
    yield plotted(row, 'plane', 'Eight triangles, finer faces', run.unknowns);
    const macroCells = { macroCells: 'boxes', boxes: 2 };
    errors.push(
      (await runs.run(square(2), { degree: 2, localDegree: 4, ...finer, macroCells })).h1,
    );
  }
  const rate = order(errors[errors.length - 2], errors[errors.length - 1]);
  yield atLeast('Four squares, ℓ = 2: order in H1 as faces are refined', rate, 3.25, 'published');
}
