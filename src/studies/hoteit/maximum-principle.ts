import { erfc } from '../../expression/erfc.ts';
import type { SceneResult } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, near, plotted, shown } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import { cureRows } from './cures.ts';
import { cellsAt, inletScene, nodesAt, solveTightly, tracesAt, verticalSpeed } from './inlet.ts';

const DIGITS = 1e-5;

interface Profile {
  readonly name: string;
  readonly scene: Scene;
  readonly method?: string;
  /** At x = Δx and 2Δx, and in the first two cells. */
  readonly traces?: readonly number[];
  readonly cells: readonly number[];
}

// prettier-ignore
const PROFILES: readonly Profile[] = [
  { name: 'rectangles', scene: inletScene(0.05), traces: [-0.15587, 0.0243], cells: [0.15827, -0.02467] },
  { name: 'exact in time', scene: inletScene(0.05), method: 'exact-in-time', cells: [0.18097, -0.03617] },
  { name: 'Δt = 1/6', scene: inletScene(1 / 6), traces: [0, 0], cells: [0.33333, 0] },
  { name: '100 columns', scene: inletScene(0.05, [100, 10]), traces: [0.39566, 0.15655], cells: [0.65422, 0.25885] },
  { name: '100 columns, Δt = 0.005', scene: inletScene(0.005, [100, 10]), traces: [-0.04555, 0.00207], cells: [0.28634, -0.01304] },
  { name: 'lumped', scene: inletScene(0.05), method: 'two-point', traces: [0.04555, 0.00207], cells: [0.08713, 0.00397] },
];
const PLOTTED = ['rectangles', 'exact in time', 'lumped'];

async function* profileRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const { name, scene, method = 'hybrid', traces = [], cells } of PROFILES) {
    const result = await solveTightly(scene, method, context);
    const width = 20 / (result.built.problem.mesh.grid?.counts[0] ?? NaN);
    const row = (what: string, x: number, computed: number, expected: number): StudyRow => {
      const made = near(`${what}, ${name}`, computed, expected, DIGITS, 'recomputed');
      return PLOTTED.includes(name) ? plotted(made, 'profile', name, x) : made;
    };
    for (const [k, expected] of cells.entries()) {
      const [centre, edge] = [(k + 0.5) * width, (k + 1) * width];
      yield row(`Pressure in cell ${k + 1}`, centre, cellsAt(result, centre), expected);
      if (k < traces.length)
        yield row(`Trace on edge ${k + 1}`, edge, tracesAt(result, edge), traces[k]);
    }
  }
}

async function* triangleRows(context: StudyContext): AsyncIterable<StudyRow> {
  const run = (step: number, diagonal: 'up' | 'down' = 'up'): Promise<SceneResult> =>
    solveTightly(inletScene(step, [20, 10], { cell: 'triangle', diagonal }), 'hybrid', context);
  for (const diagonal of ['up', 'down'] as const) {
    const result = await run(0.05, diagonal);
    const { diagnostics, pressure } = result.summary;
    const place = `triangles cut ${diagonal}`;
    yield near(`Lowest trace, ${place}`, diagnostics.lowestTrace, -0.21556, DIGITS, 'recomputed');
    yield near(`Highest cell pressure, ${place}`, pressure.max, 0.22753, DIGITS, 'recomputed');
    yield atLeast(`Largest velocity along y, ${place}`, verticalSpeed(result), 1e-3, 'published');
  }
  const { min } = (await run(0.02)).summary.pressure;
  yield near('Lowest cell pressure, triangles, Δt = 0.02', min, -0.01345, DIGITS, 'recomputed');
  const { diagnostics } = (await run(Math.SQRT2 / 6)).summary;
  yield near('Gauge, triangles, Δt = √2/6', diagnostics.rippleGauge, 1, 1e-12, 'published');
  yield atMost('Out of bounds, triangles, Δt = √2/6', diagnostics.outOfBounds, 1e-12, 'published');
  yield atLeast(
    'Positive off-diagonal pairs, triangles, Δt = √2/6',
    diagnostics.positiveCouplings,
    1,
    'recomputed',
  );
}

async function* rectangleRows(context: StudyContext): AsyncIterable<StudyRow> {
  const at = (step: number): Promise<SceneResult> =>
    solveTightly(inletScene(step), 'hybrid', context);
  yield atMost(
    'Largest velocity along y, rectangles',
    verticalSpeed(await at(0.05)),
    1e-10,
    'published',
  );
  const [below, above] = [await at(0.99 / 6), await at(1.01 / 6)].map(
    ({ summary }) => summary.diagnostics,
  );
  yield atMost('Lowest trace, Δt = 0.99/6', below.lowestTrace, -1e-6, 'published');
  yield atLeast('Lowest trace, Δt = 1.01/6', above.lowestTrace, -1e-12, 'published');
  yield near('Gauge, Δt = 1.01/6', above.rippleGauge, 1 / 1.01, 1e-12, 'published');
  yield atLeast(
    'Positive off-diagonal pairs, Δt = 1.01/6',
    above.positiveCouplings,
    1,
    'recomputed',
  );

  const late = { ...inletScene(0.05), time: { step: 0.05, end: 5 } };
  for (const method of ['hybrid', 'two-point', 'moving-nodes']) {
    const result = await solveTightly(late, method, context);
    const errors = Array.from({ length: 20 }, (_, k) =>
      Math.abs(cellsAt(result, k + 0.5) - erfc((k + 0.5) / (2 * Math.sqrt(5)))),
    );
    const name = `Distance from erfc at t = 5, ${method}`;
    yield method === 'hybrid'
      ? atMost(name, Math.max(...errors), 0.003, 'recomputed')
      : shown(name, Math.max(...errors));
  }
}

async function* comparatorRows(context: StudyContext): AsyncIterable<StudyRow> {
  const scene = inletScene(0.05);
  const loaded = await solveTightly(scene, 'conforming', context, { start: 'boundary' });
  for (const [k, expected] of [0.0668, -0.0104].entries()) {
    // These are known to four decimals.
    const row = near(
      `Galerkin, boundary loaded first: node ${k + 1}`,
      nodesAt(loaded, k + 1),
      expected,
      5e-5,
      'recomputed',
    );
    yield plotted(row, 'profile', 'Galerkin', k + 1);
  }
  const cold = await solveTightly(scene, 'conforming', context, { start: 'initial' });
  yield near(
    'Galerkin, from zero everywhere: node 1',
    nodesAt(cold, 1),
    -0.15587,
    DIGITS,
    'recomputed',
  );
  for (const step of [1e-4, 0.05, 1]) {
    const { diagnostics } = (await solveTightly(inletScene(step), 'finite-differences', context))
      .summary;
    yield atMost(
      `Out of bounds, finite differences, Δt = ${step}`,
      diagnostics.outOfBounds,
      1e-12,
      'published',
    );
  }
}

export const hoteitMaximumPrinciple: Study = {
  id: 'hoteit-maximum-principle',
  title: 'Ripples of the transient mixed-hybrid method',
  citation:
    'H. Hoteit, R. Mosé, B. Philippe, Ph. Ackerer and J. Erhel, The maximum principle violations of ' +
    'the mixed-hybrid finite-element method applied to diffusion equations, International Journal ' +
    'for Numerical Methods in Engineering 55 (2002) 1373-1390.',
  plots: [
    { id: 'profile', title: 'Beside the inlet at t = 0.05', xLabel: 'x', yLabel: 'Pressure' },
  ],
  scene: {
    ...inletScene(0.05),
    view: { field: 'pressure', smooth: false, mesh: true, contours: false },
  },

  async *run(context) {
    yield* profileRows(context);
    yield* rectangleRows(context);
    yield* triangleRows(context);
    yield* comparatorRows(context);
    yield* cureRows(context);
  },
};
