import { energyError } from '../../analysis/energy-error.ts';
import { type ErrorNorms, l2Errors } from '../../analysis/errors.ts';
import { fittedSlope } from '../../core/slope.ts';
import { faceRule } from '../../elements/face-rule.ts';
import { gaussianField } from '../../media/random-field.ts';
import { buildMesh } from '../../mesh/build.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import { gridSource } from '../../mesh/grid.ts';
import { FieldSampler } from '../../problem/field-sampler.ts';
import { type FlowFields, FLUX, type Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atLeast, atMost, between, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { COSINES, dirichletProblem, squares, STEEP } from './exact-problems.ts';
import { type Setting, solvePair } from './pair.ts';

type Rows = AsyncIterable<StudyRow>;
const METHODS = [
  ['hdiv', 'H(div)'],
  ['h1', 'H1'],
] as const;

/** By k, n and the macro cells a side: the errors of MHM-H(div) with 2 × 2 micro cells. */
const REFERENCE: Record<string, ErrorNorms | undefined> = {
  '1 0 4': { velocity: 2.971e-2, pressure: 4.108e-3 },
  '1 0 8': { velocity: 7.535e-3, pressure: 1.019e-3 },
  '1 1 4': { velocity: 2.658e-2, pressure: 7.043e-4 },
  '1 1 8': { velocity: 6.792e-3, pressure: 9.005e-5 },
  '2 0 4': { velocity: 1.704e-3, pressure: 1.387e-4 },
  '2 0 8': { velocity: 2.169e-4, pressure: 1.699e-5 },
  '2 1 4': { velocity: 1.647e-3, pressure: 3.342e-5 },
  '2 1 8': { velocity: 2.103e-4, pressure: 2.157e-6 },
};

/** Problem 1. A macro cell has 2^j micro cells a side. */
export async function* smooth(context: StudyContext): Rows {
  const series = [1, 2, 3].flatMap((k) => [0, 1, 2].map((n) => ({ k, n, j: 1 })));
  const chosen = context.full
    ? [...series, { k: 2, n: 0, j: 4 }, { k: 3, n: 0, j: 4 }]
    : series.filter(({ k, n }) => k < 3 && n < 2);
  for (const { k, n, j } of chosen) {
    const name = `Smooth, k = ${k}, n = ${n}, H/${2 ** j}`;
    const errors: Record<'hdiv' | 'h1', ErrorNorms[]> = { hdiv: [], h1: [] };
    for (const boxes of context.full && j === 1 ? [4, 8, 16] : [4, 8]) {
      const problem = dirichletProblem(squares(boxes << j), COSINES);
      const pair = await solvePair(problem, { boxes, k, n }, context);
      for (const [id, label] of METHODS) {
        const norms = l2Errors(problem.mesh, pair[id], COSINES, k + n + (j > 1 ? 2 : 3));
        errors[id].push(norms);
        if (n > 0 || j > 1) continue;
        const row = shown(`${name}, N = ${boxes}: flux error of ${label}`, norms.velocity);
        yield plotted(row, 'smooth', `${label}, k = ${k}`, boxes);
      }
      const reference = j === 1 && REFERENCE[`${k} ${n} ${boxes}`];
      for (const part of ['velocity', 'pressure'] as const) {
        if (!reference) continue;
        const computed = errors.hdiv[errors.hdiv.length - 1][part];
        yield within(
          `${name}, N = ${boxes}: ${part} error`,
          computed,
          reference[part],
          0.005,
          'recomputed',
        );
      }
      if (boxes !== 4 || j > 1) continue;
      const expected = Number(k === 1 && n === 0);
      yield near(`${name}: idle multipliers of H1`, Number(pair.sawtooth), expected, 0, 'exact');
    }
    for (const [id, label] of METHODS) {
      const [flux, pressure] = (['velocity', 'pressure'] as const).map((part) =>
        fittedSlope(
          [2, 1],
          errors[id].slice(-2).map((norms) => norms[part]),
        ),
      );
      // With 16 × 16 micro cells the interior's own error is still too small to show.
      const isRich = n > 0 || j > 1;
      const fluxRate = k + Number(isRich || id === 'hdiv');
      yield near(`${name}: flux rate of ${label}`, flux, fluxRate, 0.25, 'published');
      yield near(
        `${name}: pressure rate of ${label}`,
        pressure,
        k + 1 + Number(isRich),
        0.25,
        'published',
      );
    }
  }
}

/** Problem 2. */
export async function* steep(context: StudyContext): Rows {
  const settings: (Setting & { js: number[] })[] = context.full
    ? [
        ...[1, 3].map((k) => ({ boxes: 4, k, n: 0, js: [2, 3, 4] })),
        ...[1, 3].map((k) => ({ boxes: 4, k, n: 0, pieces: 4, js: [4] })),
        ...[8, 16].flatMap((boxes) => [0, 1, 2].map((n) => ({ boxes, k: 2, n, js: [1] }))),
        { boxes: 32, k: 1, n: 1, js: [1] },
      ]
    : [{ boxes: 4, k: 1, n: 0, js: [2, 3] }];
  for (const { js, ...setting } of settings) {
    const { boxes, k, n, pieces = 1 } = setting;
    let previous: number | undefined;
    for (const j of js) {
      const name = `Steep, N = ${boxes}, k = ${k}, n = ${n}, pieces H/${pieces}, cells H/${2 ** j}`;
      const problem = dirichletProblem(squares(boxes << j), STEEP);
      const { hdiv, h1 } = await solvePair(problem, setting, context);
      const order = Math.max(5, 256 / (boxes << j));
      const [mixed, primal] = [hdiv, h1].map((own) => energyError(problem, own, STEEP, { order }));
      yield atMost(
        `${name}: flux error of H(div) over that of H1`,
        mixed / primal,
        1.05,
        'published',
      );
      const gap = energyError(problem, hdiv, h1);
      if (previous)
        yield atMost(`${name}: their gap over the one before`, gap / previous, 1, 'published');
      previous = gap;
    }
  }
}

/** The largest |u·n| at a Gauss point of a wall, which lies along x. */
function wallVelocity({ mesh, boundary }: Problem, fields: FlowFields): number {
  const sampler = new FieldSampler(mesh, fields);
  const velocity = new Float64Array(3);
  let largest = 0;
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) return;
    const cell = firstCell(mesh, face);
    sampler.moveTo(cell);
    for (const point of faceRule(sampler.map.shape, localFace(mesh, cell, face), 2).points) {
      sampler.velocity(point, velocity);
      largest = Math.max(largest, Math.abs(velocity[1]));
    }
  });
  return largest;
}

/** Problem 3, on a log-normal field of our own. */
export async function* randomMedium(context: StudyContext): Rows {
  const ratios = context.full ? [8, 16, 32] : [4, 8];
  const gaps: number[] = [];
  for (const ratio of ratios) {
    const grid = [16 * ratio, 4 * ratio];
    const mesh = buildMesh(gridSource({ cell: 'quadrilateral', grid, size: [4, 1] }));
    const field = { seed: 1, covariance: 'gaussian', smoothness: 1, angle: 0 } as const;
    const logs = gaussianField(mesh.cellCentroids, { ...field, lengths: [0.25, 0.25] });
    const problem: Problem = {
      ...planeProblem(mesh, { pressure: (x) => (Math.abs(x - 2) > 2 - 1e-9 ? 2 - x : undefined) }),
      permeability: { components: 1, values: logs.map(Math.exp) },
    };
    const { hdiv, h1 } = await solvePair(problem, { boxes: 16, k: 1, n: 0 }, context);
    const name = `Random medium, H/${ratio}: velocity through the walls`;
    yield atMost(`${name} of H(div)`, wallVelocity(problem, hdiv), 1e-12, 'published');
    yield atLeast(`${name} of H1`, wallVelocity(problem, h1), 1e-3, 'published');
    gaps.push(energyError(problem, hdiv, h1, { order: 3 }));
  }
  const order = fittedSlope(
    ratios.map((ratio) => 1 / ratio),
    gaps,
  );
  yield between('Random medium: rate of the gap between the fluxes', order, 0.7, 1.2, 'published');
}
