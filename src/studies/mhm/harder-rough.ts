import { seededRandom } from '../../core/random.ts';
import { multiply, type SparseMatrix } from '../../linalg/sparse.ts';
import { dot, maxAbs } from '../../linalg/vector.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { byCondition, darcySkeleton } from '../../methods/mhm/darcy/skeleton.ts';
import { singleCells } from '../../methods/mhm/engine/partition.ts';
import { solveMultiscale } from '../../methods/mhm/engine/solve.ts';
import { NODE_PRESSURE, type Problem } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atLeast, atMost, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { galerkinLocal } from './galerkin.ts';
import { cellDistance, energy } from './measures.ts';
import { namedField, shakenTriangles, smoothProblem, solveBy, TAU, triangles } from './problems.ts';

const swell = (t: number): number => 2 + 1.8 * Math.sin(16 * TAU * t);
const OSCILLATING = {
  permeability: (x: number, y: number) => swell(x) / swell(y) + swell(y) / swell(x + 1 / 64),
  source: (x: number, y: number) => (TAU ** 2 / 2) * Math.cos(TAU * x) * Math.cos(TAU * y),
  pressure: () => undefined,
};

/** Each error must be below the one before it. */
function* fallingRows(errors: readonly (readonly [string, number])[]): Iterable<StudyRow> {
  for (const [k, [quantity, error]] of errors.entries()) {
    yield k === 0 ? shown(quantity, error) : atMost(quantity, error, errors[k - 1][1], 'published');
  }
}

/** Section 5.3: one period of K in each of 16 × 16 coarse squares. */
export async function* oscillatingRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const [degree, expected] of [
    [0, 0.2395],
    [2, 0.2087],
  ]) {
    const label = `oscillating, ℓ = ${degree}, P4 on 4 segments: energy`;
    yield within(label, await energyWithExactRock(degree, context), expected, 0.03, 'recomputed');
  }

  const segments = context.full ? 32 : 8;
  const onSkeleton = (i: number, j: number): boolean =>
    [i, j, i - j].some((k) => k % segments === 0);
  const problem = smoothProblem(shakenTriangles(16 * segments, onSkeleton), OSCILLATING);
  const reference = await solveBy(problem, 'conforming', {}, context);
  const coarse = { macroCells: 'triangles', boxes: 16 };
  const errors: [string, number][] = [];
  for (const [name, method, options] of [
    ['coarse RT0', 'coarse-rt0', coarse],
    ['ℓ = 0', 'mhm', { ...coarse, degree: 0, localDegree: 1 }],
    ['ℓ = 2', 'mhm', { ...coarse, degree: 2, localDegree: 1 }],
  ] as const) {
    const { pressure } = await solveBy(problem, method, options, context);
    const label = `oscillating, ${segments} segments, ${name}: pressure error`;
    errors.push([label, cellDistance(problem.mesh, pressure, reference.pressure)]);
  }
  yield* fallingRows(errors);
  if (!context.full) return;

  const regular = smoothProblem(triangles(512), OSCILLATING);
  const fine = await solveBy(regular, 'conforming', {}, context);
  yield within('oscillating, P1 on 512²: energy', energy(regular, fine), 0.19, 0.02, 'recomputed');
  const peak = namedField(fine, NODE_PRESSURE).reduce((most, p) => Math.max(most, p));
  yield within('oscillating, P1 on 512²: largest pressure', peak, 0.0805, 0.02, 'recomputed');
}

/** Four cells to a period cannot hold K as one number each, so it is taken at the Gauss points. */
async function energyWithExactRock(degree: number, context: StudyContext): Promise<number> {
  const problem = planeProblem(triangles(16), OSCILLATING);
  const element = { kind: 'primal', degree: 4 } as const;
  const skeleton = darcySkeleton(singleCells(problem.mesh, byCondition(problem)), {
    element,
    degree,
    level: () => 2,
  });
  const data = { ...OSCILLATING, degree: 4, order: 6 };
  const solution = await solveMultiscale(
    {
      skeleton,
      local: galerkinLocal,
      data: () => data,
      // The square is closed: the constants of the macro cells sum to zero.
      constraintCount: 1,
      terms({ locals, unknownsOf, firstConstraint, add }) {
        locals.forEach(({ size }, macro) => {
          add(firstConstraint, unknownsOf(macro)[size - 1], 1);
          add(unknownsOf(macro)[size - 1], firstConstraint, 1);
        });
      },
    },
    context,
  );
  return solution.locals.reduce((sum, { extra }, macro) => {
    const field = solution.field(macro);
    const forces = new Float64Array(field.length);
    multiply(extra as SparseMatrix, field, forces);
    return sum + dot(field, forces) / 2;
  }, 0);
}

/** ln K is standard normal in each of n × n squares, and a unit flux runs from left to right. */
function logNormal(n: number): Problem {
  const values = Float64Array.from({ length: n * n }, seededRandom(1).normal).map(Math.exp);
  const problem = planeProblem(triangles(n), {
    permeability: (x, y) => values[Math.floor(n * x) + n * Math.floor(n * y)],
    pressure: () => undefined,
  });
  const { mesh, boundary } = problem;
  const centre = new Float64Array(3);
  const outflows = Float64Array.from(mesh.boundaryFaces, (face) => {
    faceCentre(mesh, face, centre);
    return Math.trunc(2 * centre[0] - 1) * faceArea(mesh, face);
  });
  return { ...problem, boundary: { ...boundary, values: outflows } };
}

/** Section 5.4. All runs share one fine space, P3 on the field's own triangles. */
export async function* logNormalRows(context: StudyContext): AsyncIterable<StudyRow> {
  const n = context.full ? 100 : 24;
  const problem = logNormal(n);
  const conforming = energy(problem, await solveBy(problem, 'conforming', { degree: 3 }, context));
  const pressures = new Map<string, Float64Array>();
  for (const boxes of [n, n / 2, n / 4]) {
    let last = Infinity;
    for (const degree of boxes === n ? [0, 2] : [0, 1, 2]) {
      const options = { macroCells: 'triangles', boxes, degree, localDegree: 3 };
      const solution = await solveBy(problem, 'mhm', options, context);
      const ratio = energy(problem, solution) / conforming;
      const label = `log-normal, n = ${boxes}, ℓ = ${degree}: energy over the conforming one`;
      yield plotted(
        atLeast(label, ratio, 1, 'exact'),
        'energy',
        `n = ${boxes}`,
        solution.report.unknowns,
      );
      if (degree > 0) yield atMost(`${label}, against the lower degree`, ratio, last, 'exact');
      last = ratio;
      pressures.set(`${boxes} ${degree}`, solution.pressure);
    }
  }
  const coarse = await solveBy(
    problem,
    'coarse-rt0',
    { macroCells: 'triangles', boxes: n / 4 },
    context,
  );
  const [fine, ...rivals] = [`${n} 2`, `${n / 4} 0`, `${n / 4} 2`].flatMap(
    (key) => pressures.get(key) ?? [],
  );
  yield* fallingRows(
    [coarse.pressure, ...rivals].map((pressure, k) => [
      `log-normal, n = ${n / 4}, ${['coarse RT0', 'ℓ = 0', 'ℓ = 2'][k]}: distance from the fine p₀`,
      cellDistance(problem.mesh, pressure, fine) / maxAbs(fine),
    ]),
  );
}
