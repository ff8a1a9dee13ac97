import type { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { multiply } from '../../linalg/sparse.ts';
import { type ExactFlow, flowErrors } from '../../methods/stokes/errors.ts';
import { fluidOf } from '../../methods/stokes/fluid.ts';
import {
  edgeMeans,
  withLocalStokes,
  withRaviartThomas,
} from '../../methods/stokes/projection/corrections.ts';
import { EdgeJump } from '../../methods/stokes/projection/edges.ts';
import {
  ORDER,
  type Projection,
  projectionEquations,
  projectionUnknowns,
} from '../../methods/stokes/projection/equations.ts';
import {
  meshNorm,
  type ProjectedFlow,
  projectedFlow,
} from '../../methods/stokes/projection/solve.ts';
import { splitAtCentroids } from '../../methods/stokes/projection/split-cell.ts';
import type { Scene } from '../../scene/types.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { problemOf, vortex, vortexScene } from './vortex.ts';

const CONSTANT: Projection = { pressure: 'constant', form: 'consistent', force: 'mean', alpha: 1 };
const CONTINUOUS: Projection = { ...CONSTANT, pressure: 'continuous' };
const BROKEN: Projection = { ...CONSTANT, pressure: 'discontinuous' };
const PLAIN: Projection = { ...CONTINUOUS, form: 'plain' };

const NORMS = [
  ['velocity', 'u in L2', 2],
  ['gradient', 'grad u in L2', 1],
  ['pressure', 'p in L2', 1],
] as const;

/** Independently computed errors in those norms, for n = 16 and n = 32. */
// prettier-ignore
const CONVERGENCE: readonly [string, Projection, number[] | undefined, number[]][] = [
  ['P1/P0', CONSTANT, [2.517e-2, 0.8574, 0.9959], [6.463e-3, 0.4239, 0.4922]],
  ['P1/P1 continuous', CONTINUOUS, [1.296e-2, 0.8395, 0.08072], [3.235e-3, 0.4199, 0.03075]],
  ['P1/P1 discontinuous', BROKEN, [2.478e-2, 0.8612, 0.9602], [6.377e-3, 0.4264, 0.4869]],
  ['Dohrmann-Bochev', PLAIN, undefined, [3.924e-3, 0.4223, 0.09144]],
];

/** α, and the errors of u and p in L2 for n = 32. */
// prettier-ignore
const SENSITIVITY = [[1e-6, 4.663e-3, 0.4954], [1e-2, 4.671e-3, 0.4931], [10, 2.226e-2, 0.6137]];

const EXACT = vortex();

async function solve(
  scene: Scene | number,
  method: Projection,
  pacer: Pacer,
): Promise<ProjectedFlow> {
  const written = typeof scene === 'number' ? vortexScene(scene) : scene;
  return projectedFlow(await problemOf({ ...written, physics: 'stokes' }), method, pacer);
}

function withinPercent(quantity: string, computed: number, expected: number): StudyRow {
  return within(quantity, computed, expected, 0.01, 'recomputed');
}

export async function* projectionRows({ pacer, full }: StudyContext): AsyncIterable<StudyRow> {
  yield* stillWater(pacer);
  yield* convergence(pacer);
  for (const [alpha, velocity, pressure] of full ? SENSITIVITY : SENSITIVITY.slice(0, 1)) {
    const errors = flowErrors((await solve(32, { ...BROKEN, alpha }, pacer)).flow, EXACT);
    yield withinPercent(`α = ${alpha}, n = 32: u in L2`, errors.velocity, velocity);
    yield withinPercent(`α = ${alpha}, n = 32: p in L2`, errors.pressure, pressure);
  }
  for (const [alpha, pressure] of [
    [1e-6, 187],
    [1e-2, 22.2],
    [1, 0.661],
  ].slice(full ? 0 : 3)) {
    const { flow } = await solve(
      { ...vortexScene(32), mesh: { grid: [32, 32] } },
      { ...BROKEN, alpha },
      pacer,
    );
    yield withinPercent(
      `One diagonal, α = ${alpha}: p in L2`,
      flowErrors(flow, EXACT).pressure,
      pressure,
    );
  }
  yield* variants(pacer);
  yield await energyIdentity();
}

async function* convergence(pacer: Pacer): AsyncIterable<StudyRow> {
  for (const [name, method, ...expected] of CONVERGENCE) {
    const solved = [await solve(16, method, pacer), await solve(32, method, pacer)];
    const errors = solved.map(({ flow }) => flowErrors(flow, EXACT));
    for (const [column, [norm, label, order]] of NORMS.entries()) {
      for (const [level, n] of [16, 32].entries()) {
        const [quantity, computed] = [`${name}, n = ${n}: ${label}`, errors[level][norm]];
        const wanted = expected[level]?.[column];
        const row = wanted ? withinPercent(quantity, computed, wanted) : shown(quantity, computed);
        yield norm === 'gradient' ? row : plotted(row, norm, name, n);
      }
      const slope = Math.log2(errors[0][norm] / errors[1][norm]);
      yield norm === 'pressure' && method.pressure === 'continuous'
        ? atLeast(`${name}: order of ${label}`, slope, 1.3, 'recomputed')
        : near(`${name}: order of ${label}`, slope, order, 0.1, 'published');
    }
    if (method.pressure !== 'continuous') yield* corrections(name, solved);
  }
}

function* corrections(name: string, solved: readonly ProjectedFlow[]): Iterable<StudyRow> {
  yield shown(
    `${name}, uncorrected: largest |div u|`,
    flowErrors(solved[1].flow, EXACT).divergence,
  );
  for (const kind of ['RT0', 'continuous']) {
    const [coarse, fine] = solved.map(({ flow, edge }) => {
      const means = edgeMeans(flow, edge);
      const corrected =
        kind === 'RT0'
          ? withRaviartThomas(flow, means)
          : withLocalStokes(flow, means, splitAtCentroids(flow.mesh));
      return flowErrors(corrected, EXACT);
    });
    const title = `${name}, ${kind} correction`;
    yield atMost(`${title}: largest |div u|`, fine.divergence, 1e-7, 'exact');
    for (const [norm, label, order] of NORMS.slice(0, 2)) {
      yield near(
        `${title}: order of ${label}`,
        Math.log2(coarse[norm] / fine[norm]),
        order,
        0.15,
        'published',
      );
    }
  }
}

async function* stillWater(pacer: Pacer): AsyncIterable<StudyRow> {
  const scene: Scene = {
    version: 1,
    mesh: { grid: [8, 8], diagonal: 'crisscross' },
    permeability: 1,
    coefficients: { force: [0, 1] },
  };
  const atRest: ExactFlow = ([, y]) => ({
    velocity: [0, 0],
    gradient: [0, 0, 0, 0],
    laplacian: [0, 0],
    pressure: y - 0.5,
    pressureGradient: [0, 1],
  });
  for (const method of [CONTINUOUS, BROKEN]) {
    const { total } = flowErrors((await solve(scene, method, pacer)).flow, atRest);
    yield atMost(`Still water, ${method.pressure} pressure: error`, total, 1e-12, 'exact');
  }
  const { velocity } = flowErrors((await solve(scene, PLAIN, pacer)).flow, atRest);
  yield withinPercent('Still water, Dohrmann-Bochev: false velocity in L2', velocity, 4.458e-4);
}

async function* variants(pacer: Pacer): AsyncIterable<StudyRow> {
  const gaps: number[] = [];
  const unsimplified: number[] = [];
  for (const n of [8, 16]) {
    const { flow, fluid, edge } = await solve(n, BROKEN, pacer);
    const local = (await solve(n, { ...BROKEN, force: 'local' }, pacer)).flow.values;
    gaps.push(
      meshNorm({ ...flow, values: flow.values.map((value, k) => value - local[k]) }, fluid, edge),
    );
    unsimplified.push(
      flowErrors(
        (await solve(n, { ...BROKEN, form: 'unsimplified', alpha: 0.1 }, pacer)).flow,
        EXACT,
      ).total,
    );
  }
  yield atLeast(
    'Mean force against local solve: order of the gap in the mesh norm',
    Math.log2(gaps[0] / gaps[1]),
    1.8,
    'published',
  );
  yield near(
    'Unsimplified form, α = 0.1: order of the error',
    Math.log2(unsimplified[0] / unsimplified[1]),
    1,
    0.1,
    'published',
  );
}

/** B(x, x) is the square of the mesh norm. */
async function energyIdentity(): Promise<StudyRow> {
  const problem = await problemOf({
    version: 1,
    physics: 'stokes',
    mesh: { grid: [5, 4], jitter: 0.2 },
    coefficients: { viscosity: 0.3 },
  });
  const fluid = fluidOf(problem, ORDER);
  const unknowns = projectionUnknowns(problem, BROKEN);
  const x = Float64Array.from({ length: unknowns.count }, seededRandom(1).normal);
  const image = new Float64Array(x.length);
  multiply(projectionEquations(problem, fluid, unknowns, BROKEN).builder.build(), x, image);
  const energy = x.reduce(
    (sum, value, i) => sum + (i < unknowns.firstPressure ? value : -value) * image[i],
    0,
  );
  const { mesh, pair } = unknowns;
  const norm = meshNorm(
    { mesh, pair, values: unknowns.spread(x) },
    fluid,
    new EdgeJump(mesh, fluid, pair, 1),
  );
  return near(
    'B(x, x) over the squared mesh norm, for a random x',
    energy / norm ** 2,
    1,
    1e-12,
    'exact',
  );
}
