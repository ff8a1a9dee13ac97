import { energyError } from '../../analysis/energy-error.ts';
import { fittedSlope } from '../../core/slope.ts';
import { maxAbs, norm } from '../../linalg/vector.ts';
import { gridSource } from '../../mesh/grid.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { byCondition } from '../../methods/mhm/darcy/skeleton.ts';
import { byLabels, refinedWithLabels } from '../../methods/mhm/engine/partition.ts';
import type { BrokenPressure } from '../../methods/mhm/recovery/broken-pressure.ts';
import { normalJumps } from '../../methods/mhm/recovery/recover.ts';
import { interiorOf, runRecovery } from '../../methods/mhm/recovery/run.ts';
import { fillBubbles, pullBack, rowTimes } from '../../methods/mhm/recovery/tables.ts';
import { planeProblem, withSource } from '../plane-problem.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { RECOMPUTED, PUBLISHED } from './tables.ts';

const TURN = 2 * Math.PI;
const source = (x: number, y: number): number =>
  2 * TURN ** 2 * Math.sin(TURN * x) * Math.sin(TURN * y);
const velocity = (x: number, y: number): number[] => [
  -TURN * Math.cos(TURN * x) * Math.sin(TURN * y),
  -TURN * Math.sin(TURN * x) * Math.cos(TURN * y),
];

interface Case {
  readonly l: number;
  readonly n: number;
  readonly k?: number;
  readonly m?: number;
  /** How often each macro triangle is cut in four. */
  readonly level?: number;
}

type Figure =
  | 'error'
  | 'flux'
  | 'eta1'
  | 'eta2'
  | 'eta3'
  | 'oscillation'
  | 'effectivity'
  | 'interpolation'
  | 'plain'
  | 'projected'
  | 'identity'
  | 'jump';

/** u = sin 2πx sin 2πy on n × n squares, each two macro triangles. */
async function measure(
  { l, n, k = l + 2, m = 2, level = 1 }: Case,
  { pacer }: StudyContext,
): Promise<Record<Figure, number>> {
  const { mesh, labels } = refinedWithLabels(
    gridSource({ grid: [n, n], size: [1, 1], cell: 'triangle' }),
    level,
  );
  const problem = withSource(planeProblem(mesh, { pressure: () => 0 }), source);
  const partition = byLabels(mesh, labels, byCondition(problem));
  const settings = { l, k, m, weighted: false, microScale: false };
  const { pressure, recovered, estimate } = await runRecovery(problem, partition, settings, {
    pacer,
    workers: 0,
  });
  const errorOf = (coefficients?: Float64Array): number =>
    energyError(
      problem,
      { flux: new Float64Array(0), interior: interiorOf(pressure, coefficients) },
      { velocity },
    );
  const error = errorOf();
  return {
    error,
    flux: errorOf(recovered),
    eta1: norm(estimate.eta1),
    eta2: norm(estimate.eta2),
    eta3: norm(estimate.eta3),
    oscillation: norm(estimate.oscillation),
    effectivity: estimate.total / error,
    interpolation: errorOf(interpolant(pressure)),
    ...estimate.divergence,
    jump: maxAbs(normalJumps(mesh, pressure.tables.element, recovered)),
  };
}

/** Of the exact velocity in RT_m. Its error is η_ho of equation 5.9. */
function interpolant({ run, tables }: BrokenPressure): Float64Array {
  const { mesh } = run.problem;
  const { count } = tables.element;
  const coefficients = new Float64Array(count * mesh.cellCount);
  const [samples, position] = [new Float64Array(2 * tables.points.length), new Float64Array(3)];
  const map = new CellMap(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    tables.points.forEach(([xi, eta], q) => {
      map.position(xi, eta, 0, position);
      pullBack(map, mesh.axes, velocity(position[0], position[1]), samples, 2 * q);
    });
    tables.edgeMoments.forEach(
      (row, j) => (coefficients[count * cell + j] = rowTimes(row, samples)),
    );
    fillBubbles(tables, samples, coefficients, count * cell);
  }
  return coefficients;
}

const COLUMNS = [
  ['error', 'energy error'],
  ['eta1', 'η₁'],
  ['eta2', 'η₂'],
  ['eta3', 'η₃'],
  ['effectivity', 'effectivity'],
] as const;

/** To 1%, or to one unit of the last digit: the paper cuts digits off. */
function printed(quantity: string, computed: number, text: string): StudyRow {
  const [digits, exponent = '0'] = text.split('e');
  const unit = 10 ** (Number(exponent) - digits.split('.')[1].length);
  return near(quantity, computed, Number(text), Math.max(0.01 * Number(text), unit), 'published');
}

function* tableRows(l: number, n: number, figures: Record<Figure, number>): Iterable<StudyRow> {
  const name = `ℓ = ${l}, n = ${n}`;
  for (const [column, [key, label]] of COLUMNS.entries()) {
    const [quantity, text] = [`${name}: ${label}`, PUBLISHED[l][n][column]];
    let row = shown(quantity, figures[key], Number(text));
    if (key === 'error' || key === 'eta2' || (key === 'eta1' && l === 1))
      row = printed(quantity, figures[key], text);
    if (key === 'effectivity' && l === 0)
      row = within(quantity, figures[key], Number(text), 0.02, 'published');
    yield key === 'error' ? plotted(row, 'bound', `error, ℓ = ${l}`, 1 / n) : row;
    const expected = RECOMPUTED[l][n]?.[column];
    if (expected)
      yield within(
        `${quantity}, by the stated formulas`,
        figures[key],
        expected,
        0.01,
        'recomputed',
      );
  }
  const bound = atLeast(
    `${name}: the bound`,
    figures.effectivity * figures.error,
    figures.error,
    'exact',
  );
  yield plotted(bound, 'bound', `bound, ℓ = ${l}`, 1 / n);
  yield atMost(`${name}: largest jump of the recovered flux`, figures.jump, 1e-10, 'exact');
  yield atMost(`${name}: ‖Π div σ - Π f‖`, figures.identity, 1e-10, 'exact');
}

export async function* smoothRows(context: StudyContext): AsyncIterable<StudyRow> {
  const counts = context.full ? [4, 8, 16, 32, 64] : [4, 8, 16];
  for (const l of [0, 1]) {
    const runs: Record<Figure, number>[] = [];
    for (const n of counts) {
      runs.push(await measure({ l, n }, context));
      yield* tableRows(l, n, runs[runs.length - 1]);
    }
    const order = (label: string, key: Figure, expected: number): StudyRow => {
      const slope = fittedSlope(
        [2, 1],
        runs.slice(-2).map((figures) => figures[key]),
      );
      return near(`ℓ = ${l}: order of ${label}`, slope, expected, 0.15, 'published');
    };
    yield order('the recovered flux', 'flux', l + 1);
    yield order('the projected divergence', 'projected', 3);
    if (l === 1) yield order('the plain divergence', 'plain', 1);
    yield order('the oscillation', 'oscillation', 4);
    yield order('η_ho', 'interpolation', 3);
    yield within(
      `ℓ = ${l}, n = 16: error of the recovered flux`,
      runs[2].flux,
      [0.501, 0.01572][l],
      0.01,
      'recomputed',
    );
    yield within(`ℓ = ${l}, n = 16: oscillation`, runs[2].oscillation, 1.02e-4, 0.01, 'recomputed');
    yield within(`ℓ = ${l}, n = 16: η_ho`, runs[2].interpolation, 1.54e-4, 0.01, 'recomputed');

    const lone = await measure({ l, n: 16, level: 0 }, context);
    yield within(
      `ℓ = ${l}, one element: effectivity`,
      lone.effectivity,
      [1.09, 1.52][l],
      0.03,
      'published',
    );
    yield atMost(`ℓ = ${l}, one element: η₃`, lone.eta3, 1e-10, 'exact');
  }
  const fine = await measure({ l: 1, n: 4, level: 3 }, context);
  yield within('ℓ = 1, h = H/8: effectivity', fine.effectivity, 2.42, 0.05, 'published');
  const cubic = [
    await measure({ l: 2, k: 3, n: 8 }, context),
    await measure({ l: 2, k: 3, n: 16 }, context),
  ];
  const slope = (key: Figure): number =>
    fittedSlope(
      [2, 1],
      cubic.map((figures) => figures[key]),
    );
  yield near('ℓ = 2, k = 3: order of the recovered flux', slope('flux'), 3, 0.15, 'published');
  yield near('ℓ = 2, k = 3: order of the plain divergence', slope('plain'), 2, 0.15, 'published');
}
