import { fittedSlope } from '../../core/slope.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { blockScene, DIRECT, throughFlowScene } from './block.ts';
import { power, solveBy } from './runs.ts';

const FORMS = [
  { name: 'hybrid', method: 'textbook-hybrid', solver: 'cg' },
  { name: 'flux Schur', method: 'flux-schur', solver: 'cg' },
  { name: 'indefinite', method: 'indefinite', solver: 'symmlq' },
] as const;

interface Case {
  readonly varied: 'step' | 'contrast' | 'storage';
  readonly value: number;
  /** For each form: Tables 2 to 5; the exact 2-norm figure; and the iterations of the first step. */
  readonly published: readonly number[];
  readonly recomputed: readonly number[];
  readonly iterations: readonly number[];
}

// prettier-ignore
const CASES: readonly Case[] = ([
  ['step', 0.1, [11.1, 6.9], [6.992, 5.265], [15, 14]],
  ['step', 0.01, [10.3, 4.4], [4.246, 3.624], [11, 12]],
  ['step', 0.001, [10.3, 4.6], [4.022, 3.929], [12, 13]],
  ['contrast', 1e2, [1.02e3, 4.3e2, 2.02e3], [688.2, 334.4], [22, 33, 71]],
  ['contrast', 1e4, [1.09e5, 4.2e4, 1.93e5], [6.882e4, 3.324e4], [24, 42, 71]],
  ['contrast', 1e6, [1.07e7, 4.5e6, 1.96e7], [6.882e6, 3.324e6], [26, 55, 75]],
  ['storage', 1e-2, [50.9, 651, 63.4], [55.23, 400.6], [20, 30, 90]],
  ['storage', 1e-4, [55.1, 6.83e4, 64.8], [64.69, 3.994e4], [20, 51, 92]],
  ['storage', 1e-6, [55.1, 6.83e6, 64.8], [64.8, 3.994e6], [20, 84, 92]],
] as const).map(([varied, value, published, recomputed, iterations]) =>
  ({ varied, value, published, recomputed, iterations }));

const SYMBOLS = { step: 'Δt', contrast: 'κ₂', storage: 's' };

/** On a sound mesh of even rock, every route gives the answer of `hybrid`. */
export async function* equivalenceRows(context: StudyContext): AsyncIterable<StudyRow> {
  const tolerance = 1e-12;
  const scenes: [string, Scene][] = [
    ['transient', blockScene({ steps: 2 })],
    ['steady', throughFlowScene(1)],
  ];
  for (const [kind, scene] of scenes) {
    const { solution: reference } = await solveBy(scene, 'hybrid', context, { tolerance });
    const routes = [
      ...['closed-form', 'ldl', 'cramer'].map((inverse) => ({
        name: `hybrid by ${inverse}`,
        method: 'textbook-hybrid',
        options: { solver: 'cg', inverse },
      })),
      ...FORMS.slice(scene.time ? 1 : 2).map((form) => ({
        ...form,
        options: { solver: form.solver },
      })),
    ];
    for (const { name, method, options } of routes) {
      const { solution } = await solveBy(scene, method, context, { options, tolerance });
      const gaps = (['pressure', 'flux'] as const).map(
        (key) =>
          maxAbs(solution[key].map((v, k) => v - reference[key][k])) / maxAbs(reference[key]),
      );
      yield atMost(
        `Equivalence, ${kind}, ${name}: P and Q differ by`,
        Math.max(...gaps),
        1e-9,
        'exact',
      );
    }
  }
}

export async function* conditioningRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const [column, { name, method, solver }] of FORMS.entries()) {
    const found = { step: [], contrast: [], storage: [] } as Record<Case['varied'], number[]>;
    const counts: typeof found = { step: [], contrast: [], storage: [] };
    for (const { varied, value, published, recomputed, iterations } of CASES) {
      if (column >= published.length) continue;
      const scene = blockScene({ [varied]: value });
      const { summary } = await solveBy(scene, method, context, { options: { solver } });
      const { condition } = summary.diagnostics;
      const place = `${name}, ${SYMBOLS[varied]} = ${power(value)}`;
      found[varied].push(condition);
      counts[varied].push(summary.iterations);
      const exact = recomputed.at(column);
      const row = exact
        ? within(`Condition number, ${place}`, condition, exact, 0.02, 'recomputed')
        : shown(`Condition number, ${place}`, condition, published[column]);
      yield varied === 'step' ? row : plotted(row, varied, name, value);
      const factor = Math.max(condition / published[column], published[column] / condition);
      if (exact)
        yield atMost(
          `Factor from the paper's ${published[column]}, ${place}`,
          factor,
          3,
          'published',
        );
      yield shown(`Iterations, ${place}`, summary.iterations, iterations[column]);
    }

    const slope = fittedSlope([1e2, 1e4, 1e6], found.contrast);
    yield near(`Slope of the condition number against κ₂, ${name}`, slope, 1, 0.05, 'published');
    const growth = (varied: Case['varied']): number => counts[varied][2] / counts[varied][0];
    if (method === 'flux-schur') {
      const against = fittedSlope([1e2, 1e4, 1e6], found.storage);
      yield near(
        `Slope of the condition number against 1/s, ${name}`,
        against,
        1,
        0.05,
        'published',
      );
      yield atLeast(
        `Growth of iterations as s falls, ${name}`,
        growth('storage'),
        1.5,
        'published',
      );
    } else {
      const change = Math.abs(found.storage[2] / found.storage[1] - 1);
      yield atMost(`Change in condition from s = 1e-4 to 1e-6, ${name}`, change, 0.05, 'published');
      yield atMost(`Growth of iterations as s falls, ${name}`, growth('storage'), 1.5, 'published');
    }
    const [first, , last] = CASES.filter(({ varied }) => varied === 'contrast').map(
      ({ iterations }) => iterations[column],
    );
    yield shown(`Growth of iterations as κ₂ rises, ${name}`, growth('contrast'), last / first);
  }
}

const CONTRASTS = [1e2, 1e6, 1e10, 1e14];
const HYBRID_RESIDUALS = [1.5e-12, 1.3e-8, 1.6e-4, 0.75];

/** Section 4.3: contrast ruins the hybrid fluxes, and leaves the mixed ones alone. */
export async function* contrastRows(context: StudyContext): AsyncIterable<StudyRow> {
  const residuals: number[] = [];
  for (const [k, contrast] of CONTRASTS.entries()) {
    const place = `κ₂ = ${power(contrast)}`;
    const scene = throughFlowScene(contrast);
    const hybrid = (await solveBy(scene, 'textbook-hybrid', context)).summary;
    const mixed = (await solveBy(scene, 'indefinite', context, DIRECT)).summary;
    const [lost, kept] = [hybrid, mixed].map(({ diagnostics }) => diagnostics.relativeResidual);
    residuals.push(lost);
    const [computed, expected] = [lost, HYBRID_RESIDUALS[k]].map(Math.log10);
    yield plotted(
      near(`log₁₀ cell residual, hybrid, ${place}`, computed, expected, 2, 'recomputed'),
      'residual',
      'hybrid',
      contrast,
    );
    yield plotted(
      atMost(`log₁₀ cell residual, mixed, ${place}`, Math.log10(kept), -11, 'recomputed'),
      'residual',
      'mixed',
      contrast,
    );
    yield near(
      `Through-flow, mixed, ${place}`,
      mixed.flow.xmax,
      k === 0 ? 1.135181 : 1.138397,
      1e-5,
      'recomputed',
    );

    const transient = { ...scene, time: { step: 0.1, end: 1 } };
    const inTime = async (method: string): Promise<number> =>
      (await solveBy(transient, method, context, DIRECT)).summary.diagnostics.cellResidual;
    const ratio = (await inTime('textbook-hybrid')) / (await inTime('indefinite'));
    yield atLeast(`Transient residual, hybrid over mixed, ${place}`, ratio, 1, 'published');
  }
  yield near(
    'Slope of the hybrid residual against κ₂',
    fittedSlope(CONTRASTS, residuals),
    1,
    0.2,
    'recomputed',
  );
}
