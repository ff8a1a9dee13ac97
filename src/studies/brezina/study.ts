import { fittedSlope } from '../../core/slope.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import { type Run, runTest, testScene } from './runs.ts';
import { FractureSeries } from './series.ts';

const QUANTITIES = ['h₁', 'h₂', 'q₁', 'q₂'];

/** σ, then the total exchange, h₁(0) and h₂(0, 0). */
const SERIES = [
  [1, 6.386075, 5.314781, 8.41903],
  [10, 15.075409, 5.708156, 6.380017],
  [100, 17.498636, 5.795198, 5.869725],
];

/** Each list is of h₁, h₂, q₁, q₂. Errors are on the third mesh at σ = 1, and orders are by σ. */
const VARIANTS = [
  {
    coupling: 'compatible',
    label: 'Compatible',
    sizes: [8, 16, 32, 64],
    errors: [1.28e-4, 2.14e-5, 2.45e-4, 3.52e-3],
    orders: { 1: [2, 2, 1.98, 0.96], 100: [1.64, 1.77, 1.64, 0.85] },
    published: [1.9, 1.9, 1.9, 1],
  },
  {
    coupling: 'p0',
    label: 'P0',
    sizes: [9, 17, 33, 65],
    errors: [9.3e-4, 5.97e-3, 8.38e-3, 0.262],
    orders: { 1: [0.85, 1.01, 1.03, 0.5], 100: [0.92, 1.02, 1.1, 0.5] },
    published: [1.87, 1.55, 1.43, 0.56],
  },
  {
    coupling: 'p1',
    label: 'P1',
    sizes: [9, 17, 33, 65],
    errors: [1.13e-3, 4.44e-3, 6e-3, 0.277],
    orders: { 1: [1.35, 1.02, 0.96, 0.49], 100: [1.22, 0.71, 0.91, 0.34] },
    published: [1.87, 1.55, 1.6, 0.56],
  },
] as const;

const AXES = { xLabel: 'Squares along a side', yLabel: 'L² error', logX: true, logY: true };

export const brezinaMortar: Study = {
  id: 'brezina-mortar',
  title: 'Fractures on meshes that do not match',
  citation:
    'J. Březina, Mortar-like mixed-hybrid methods for elliptic problems on complex geometries, ' +
    'Technical University of Liberec.',
  plots: [
    { id: 'h₁', title: 'Head in the fracture, σ = 1', ...AXES },
    { id: 'q₂', title: 'Velocity in the rock, σ = 1', ...AXES },
  ],
  scene: testScene({ coupling: 'p1', sigma: 10, n: 33 }),

  async *run(context) {
    for (const [sigma, flow, inFracture, inRock] of SERIES) {
      const series = new FractureSeries(sigma);
      yield near(
        `Series, σ = ${sigma}: total exchange`,
        2 * series.halfFlow,
        flow,
        1e-5,
        'recomputed',
      );
      yield near(
        `Series, σ = ${sigma}: h₁(0)`,
        series.inFracture(0)[0],
        inFracture,
        1e-5,
        'recomputed',
      );
      yield near(
        `Series, σ = ${sigma}: h₂(0, 0)`,
        series.inRock(0, 0)[0],
        inRock,
        1e-5,
        'recomputed',
      );
    }
    for (const variant of VARIANTS) yield* convergenceRows(variant, context);
    yield* lockingRows(context);
    yield* solidRows(context);
    yield* trendRows(context);
  },
};

async function* convergenceRows(
  { coupling, label, sizes, errors, orders, published }: (typeof VARIANTS)[number],
  context: StudyContext,
): AsyncIterable<StudyRow> {
  let gap = 0;
  for (const sigma of [1, 100] as const) {
    const runs: Run[] = [];
    for (const n of sizes) runs.push(await runTest({ coupling, sigma, n }, context));
    gap = Math.max(gap, ...runs.map((run) => run.gap));
    for (const [k, quantity] of QUANTITIES.entries()) {
      const measured = runs.map((run) => run.errors[k]);
      const order = -fittedSlope(sizes, measured);
      const name = `${label}, σ = ${sigma}: order of ${quantity}`;
      yield near(name, order, orders[sigma][k], 0.1, 'recomputed');
      if (sigma !== 1) continue;
      const isJudged = coupling === 'compatible' || quantity === 'q₂';
      const against = `${name}, against Table 5.1`;
      yield isJudged
        ? near(against, order, published[k], 0.15, 'published')
        : shown(against, order, published[k]);
      const isPlotted = quantity === 'h₁' || quantity === 'q₂';
      for (const [level, n] of sizes.entries()) {
        const title = `${label}, N = ${n}: error of ${quantity}`;
        const row =
          level === 2
            ? within(title, measured[2], errors[k], 0.05, 'recomputed')
            : shown(title, measured[level]);
        if (isPlotted) yield plotted(row, quantity, label, n);
        else if (level === 2) yield row;
      }
    }
  }
  yield atMost(`${label}: inflow against the outflow at the tips`, gap, 1e-9, 'exact');
}

async function* lockingRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const [coupling, label] of [
    ['naive', 'Naive'],
    ['p0', 'P0'],
    ['p1', 'P1'],
  ] as const) {
    const { errors, gap } = await runTest({ coupling, sigma: 1e6, n: 33 }, context);
    const quantity = `${label}, σ = 10⁶: error of h₁`;
    yield coupling === 'naive'
      ? atLeast(quantity, errors[0], 0.3, 'recomputed')
      : atMost(quantity, errors[0], 0.02, 'recomputed');
    yield atMost(`${label}, σ = 10⁶: inflow against the outflow at the tips`, gap, 1e-9, 'exact');
  }
}

/** The paper formulates the coupling of a plane with a solid, but does not run it. */
async function* solidRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const { coupling, label, sizes: plane } of VARIANTS) {
    const sizes = plane.slice(0, context.full ? 3 : 2);
    const runs: Run[] = [];
    for (const n of sizes)
      runs.push(await runTest({ coupling, sigma: 1, n, solid: true }, context));
    const order = (k: number): number =>
      -fittedSlope(
        sizes,
        runs.map(({ errors }) => errors[k]),
      );
    const { summary } = runs[runs.length - 1];
    const name = `${label}, extruded`;
    yield atLeast(`${name}: order of h₂`, order(1), coupling === 'compatible' ? 1.7 : 0.8, 'exact');
    yield near(
      `${name}: order of q₂`,
      order(3),
      coupling === 'compatible' ? 1 : 0.5,
      0.15,
      'exact',
    );
    yield within(
      `${name}: total exchange`,
      2 * summary.flow['ends of fracture'],
      SERIES[0][1],
      0.02,
      'recomputed',
    );
  }
}

/** What the paper remarks on without figures to meet. */
async function* trendRows(context: StudyContext): AsyncIterable<StudyRow> {
  const p0 = await runTest({ coupling: 'p0', sigma: 100, n: 33, estimate: true }, context);
  const p1 = await runTest({ coupling: 'p1', sigma: 100, n: 33, estimate: true }, context);
  const ratio = (id: string): number => p0.summary.diagnostics[id] / p1.summary.diagnostics[id];
  yield shown('σ = 100, N = 33: error of h₁, P0 over P1', p0.errors[0] / p1.errors[0], 2);
  yield shown('σ = 100, N = 33: condition number, P0 over P1', ratio('condition'), 10);
  yield shown('σ = 100, N = 33: plain iterations, P0 over P1', ratio('plainIterations'), 2);
  const sizes = [9, 17, 33];
  for (const { coupling, label } of VARIANTS.slice(1)) {
    for (const rho of [0.2, 0.5, 2]) {
      const errors: number[] = [];
      for (const n of sizes) {
        const segments = Math.round(rho * n) + (rho > 1 ? 1 : 0);
        errors.push((await runTest({ coupling, sigma: 100, n, segments }, context)).errors[0]);
      }
      yield shown(`${label}, σ = 100, ρ = ${rho}: error of h₁ at N = 9`, errors[0]);
      yield shown(`${label}, σ = 100, ρ = ${rho}: order of h₁`, -fittedSlope(sizes, errors));
    }
  }
}
