import type { Pacer } from '../../core/pacer.ts';
import { crouzeixRaviart, lagrange } from '../../elements/lagrange.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import { flowErrors, type FlowErrors } from '../../methods/stokes/errors.ts';
import { macroBalance } from '../../methods/stokes/mhm/balance.ts';
import type { Spaces } from '../../methods/stokes/mhm/layout.ts';
import { multiscaleFlow, type MultiscaleFlow } from '../../methods/stokes/mhm/multiscale.ts';
import { singleMeshFlow } from '../../methods/stokes/single-mesh/solve.ts';
import { brokenNodes, continuousUnknowns, Unknowns } from '../../methods/stokes/unknowns.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { atLeast, atMost, between, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { SHARP_CUBIC, triangleLayout } from './layouts.ts';
import {
  multiplierCount,
  profileGap,
  type Reservoir,
  reservoirLayout,
  reservoirScene,
  rootMeanSquareGap,
  sampled,
} from './reservoir.ts';
import { problemOf, TROUGH, vortex, vortexScene } from './vortex.ts';

/** The paper does not give m_k. This value meets its table. */
const CUBIC: Spaces = {
  degree: 3,
  stabilisation: 0.0065 / SHARP_CUBIC,
  traceDegree: 1,
  continuous: false,
};

/** Table 1: errors of p in L2, of u in L2 and of u in H1, each continuous and then discontinuous. */
// prettier-ignore
const TABLE = [
  [1.978e-1, 1.978e-1, 8.244e-3, 8.244e-3, 2.857e-1, 2.857e-1],
  [1.206e-2, 3.500e-2, 1.73e-4, 6.158e-4, 1.879e-2, 4.665e-2],
  [3.197e-3, 1.275e-2, 2.673e-5, 1.435e-4, 5.017e-3, 1.667e-2],
  [1.348e-3, 6.178e-3, 7.905e-6, 5.169e-5, 2.122e-3, 8.093e-3],
  [7.108e-4, 3.535e-3, 3.203e-6, 2.343e-5, 1.120e-3, 4.614e-3],
  [4.271e-4, 2.236e-3, 1.563e-6, 1.230e-5, 6.739e-4, 2.917e-3],
  [2.797e-4, 1.519e-3, 8.617e-7, 7.135e-6, 4.418e-4, 1.980e-3],
  [1.948e-4, 1.086e-3, 5.181e-7, 4.453e-6, 3.079e-4, 1.415e-3],
  [1.421e-4, 8.087e-4, 3.322e-7, 2.940e-6, 2.246e-4, 1.053e-3],
];

const NORMS = [
  ['pressure', 'p in L2', 1],
  ['velocity', 'u in L2', 2],
  ['h1', 'u in H1', 1],
] as const;

const EXACT = vortex();

/** Solves, and keeps the worst mass balance and ρ of all its runs. */
class Runs {
  imbalance = 0;
  rho = 0;
  readonly pacer: Pacer;

  constructor(pacer: Pacer) {
    this.pacer = pacer;
  }

  async solve(problem: PhysicsProblem, s: number, spaces: Spaces): Promise<MultiscaleFlow> {
    const solved = await multiscaleFlow(triangleLayout(problem, s, s, spaces), spaces, {
      pacer: this.pacer,
    });
    const { mass, force } = macroBalance(solved);
    this.imbalance = Math.max(this.imbalance, mass, force);
    this.rho = Math.max(this.rho, Math.abs(solved.solution.values[solved.solution.skeleton.count]));
    return solved;
  }
}

export async function* multiscaleRows({ pacer, full }: StudyContext): AsyncIterable<StudyRow> {
  const runs = new Runs(pacer);
  yield* faceRefinement(runs, full ? TABLE.length : 3);
  yield* cellRefinement(runs, full);
  yield atMost('Worst imbalance of mass or force in a macro cell', runs.imbalance, 1e-10, 'exact');
  yield atMost('Largest |ρ|', runs.rho, 1e-10, 'exact');
  yield await againstCrouzeixRaviart(runs);
  yield* vanishingViscosity(pacer, full);
  yield* reservoirRows(pacer, full);
}

async function* faceRefinement(runs: Runs, rowCount: number): AsyncIterable<StudyRow> {
  const problem = await problemOf(vortexScene(4));
  for (const [column, family] of ['Continuous', 'Discontinuous'].entries()) {
    const history: { s: number; h1: number }[] = [];
    for (let j = 1; j <= rowCount; j++) {
      const s = column === 0 ? 2 * j - 1 : j;
      const { flow, unknowns } = await runs.solve(problem, s, {
        ...CUBIC,
        continuous: column === 0,
      });
      const errors = flowErrors(flow, EXACT);
      const name = `Table 1, ${family.toLowerCase()}, ${s} ${s === 1 ? 'piece' : 'pieces'}`;
      yield near(`${name}: unknowns`, unknowns, 416 * j + 129, 0, 'published');
      for (const [k, [norm, label]] of NORMS.entries()) {
        const expected = TABLE[j - 1][2 * k + column];
        const misprinted = j === 2 && norm === 'velocity' && column === 0;
        const row = within(
          `${name}: ${label}`,
          errors[norm],
          expected,
          0.01,
          misprinted ? 'recomputed' : 'published',
        );
        yield norm === 'h1' ? plotted(row, 'routes', `${family} pieces`, unknowns) : row;
      }
      history.push({ s, h1: errors.h1 });
    }
    const [before, last] = history.slice(-2);
    yield near(
      `${family} pieces: order of u in H1`,
      Math.log(before.h1 / last.h1) / Math.log(last.s / before.s),
      2.5,
      0.15,
      'published',
    );
  }
}

async function* cellRefinement(runs: Runs, full: boolean): AsyncIterable<StudyRow> {
  const sizes = full ? [8, 16] : [4, 8];
  const problems = await Promise.all(sizes.map((n) => problemOf(vortexScene(n))));
  const cases: [string, number, number, number][] = [
    ['USFEM', 1, 3, CUBIC.stabilisation],
    ['USFEM', 2, 4, CUBIC.stabilisation],
    ['Taylor-Hood', 1, 3, 0],
    ['Taylor-Hood', 2, 4, 0],
    ['Crouzeix-Raviart', 0, 1, 0],
    ['Fortin-Soulie', 1, 2, 0],
    ['Crouzeix-Falk', 2, 3, 0],
  ];
  for (const [solver, l, k, stabilisation] of full ? cases : [cases[0], cases[2], cases[5]]) {
    const name = `${solver}, l = ${l}, k = ${k}`;
    const errors: FlowErrors[] = [];
    for (const [level, problem] of problems.entries()) {
      const { flow, unknowns } = await runs.solve(problem, 1, {
        degree: k,
        traceDegree: l,
        stabilisation,
        continuous: false,
      });
      errors.push(flowErrors(flow, EXACT));
      if (l !== 1 || stabilisation === 0) continue;
      yield plotted(
        shown(`${name}, n = ${sizes[level]}: u in H1`, errors[level].h1),
        'routes',
        'Smaller cells',
        unknowns,
      );
    }
    for (const [norm, label, extra] of [...NORMS, ['stress', 'the stress in H(div)', 0] as const]) {
      const slope = Math.log2(errors[0][norm] / errors[1][norm]);
      yield atLeast(
        `${name}: order of ${label}`,
        slope,
        l + extra - 0.2,
        extra ? 'published' : 'exact',
      );
    }
    if (stabilisation === 0)
      yield atMost(`${name}: largest |div u|`, errors[1].divergence, 1e-9, 'exact');
  }
}

async function againstCrouzeixRaviart(runs: Runs): Promise<StudyRow> {
  const problem = await problemOf(vortexScene(4));
  const { mesh } = problem;
  const velocity = {
    element: crouzeixRaviart(TRIANGLE),
    count: mesh.faceCount,
    ofCells: mesh.cellFaces,
  };
  const unknowns = new Unknowns(mesh, velocity, brokenNodes(mesh, lagrange(0)(TRIANGLE)));
  const [direct, hybrid] = [
    await singleMeshFlow(problem, unknowns, 0, runs.pacer),
    await runs.solve(problem, 1, {
      degree: 1,
      traceDegree: 0,
      stabilisation: 0,
      continuous: false,
    }),
  ].map(({ flow }) => sampled(flow, 20, 20));
  const gaps = Float64Array.of(
    rootMeanSquareGap(hybrid.velocity, direct.velocity),
    rootMeanSquareGap(hybrid.pressure, direct.pressure),
  );
  return atMost(
    'l = 0, k = 1 against a direct Crouzeix-Raviart solve',
    maxAbs(gaps),
    1e-10,
    'exact',
  );
}

async function* vanishingViscosity(pacer: Pacer, full: boolean): AsyncIterable<StudyRow> {
  const errors = new Map<number, FlowErrors>();
  for (const power of full ? [0, 1, 2, 3, 4, 5, 6, 7, 8] : [0, 2, 4, 6, 8]) {
    const viscosity = Number(`1e-${power}`);
    const problem = await problemOf(vortexScene(4, { viscosity, drag: 1, pressure: TROUGH }));
    const { flow } = await multiscaleFlow(triangleLayout(problem, 1, 1, CUBIC), CUBIC, { pacer });
    const own = flowErrors(flow, vortex(TROUGH), viscosity);
    errors.set(power, own);
    for (const [norm, label] of NORMS)
      yield plotted(
        shown(`θ = 1, ν = 1e-${power}: ${label}`, own[norm]),
        'viscosity',
        label,
        viscosity,
      );
  }
  for (const [norm, label] of NORMS) {
    const ratio = (errors.get(8)?.[norm] ?? NaN) / (errors.get(6)?.[norm] ?? NaN);
    yield between(`θ = 1: ${label} at ν = 1e-8 over that at 1e-6`, ratio, 0.5, 2, 'published');
  }
}

const WHOLE_RESERVOIR: Reservoir = { squares: [12, 22], side: 100, cuts: 10, diagonal: 'up' };

/** The whole is only counted: a reference on its 52,800 cubic triangles would not fit in a browser. */
async function* reservoirRows(pacer: Pacer, full: boolean): AsyncIterable<StudyRow> {
  if (full) {
    const whole = await problemOf(reservoirScene(WHOLE_RESERVOIR, 1));
    const count = multiplierCount(reservoirLayout(whole, WHOLE_RESERVOIR, 10, CUBIC));
    yield near('The whole reservoir: multipliers', count, 33040, 0, 'published');
  }
  const shape: Reservoir = { ...WHOLE_RESERVOIR, squares: full ? [6, 11] : [2, 3] };
  const name = `A ${full ? 'quarter' : 'corner'} of the reservoir (stand-in)`;
  const problem = await problemOf(reservoirScene(shape));
  const reference = await singleMeshFlow(
    problem,
    continuousUnknowns(problem.mesh, CUBIC),
    CUBIC.stabilisation,
    pacer,
  );
  let before = Infinity;
  for (const pieces of [1, 2, 5, 10]) {
    const layout = reservoirLayout(problem, shape, pieces, CUBIC);
    const gap = profileGap((await multiscaleFlow(layout, CUBIC, { pacer })).flow, reference.flow);
    const quantity = `${name}, ${pieces} ${pieces === 1 ? 'piece' : 'pieces'}: gap to the single-mesh pressure`;
    yield plotted(
      pieces === 1 ? shown(quantity, gap) : atMost(quantity, gap, before, 'recomputed'),
      'reservoir',
      'MHM',
      pieces,
    );
    before = gap;
  }
  yield atMost(
    `${name}: the last gap, as a share of the pressure's range`,
    before,
    0.05,
    'recomputed',
  );
}
