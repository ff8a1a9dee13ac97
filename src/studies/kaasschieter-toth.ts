import { type ExactSolution, l2Errors } from '../analysis/errors.ts';
import { buildMesh, uniformElements } from '../mesh/build.ts';
import { gridSource } from '../mesh/grid.ts';
import { TRIANGLE } from '../mesh/shapes.ts';
import type { MeshSource } from '../mesh/types.ts';
import { planeProblem, solveForStudy } from './plane-problem.ts';
import { near, plotted } from './rows.ts';
import type { Study } from './types.ts';

const { PI, cos, sin, cosh, sinh } = Math;

const EXACT: ExactSolution = {
  pressure: (x, y) => (cos(PI * x) * cosh(PI * y)) / cosh(PI),
  velocity: (x, y) => [
    (PI * sin(PI * x) * cosh(PI * y)) / cosh(PI),
    (-PI * cos(PI * x) * sinh(PI * y)) / cosh(PI),
  ],
};

/** Table II, mixed-hybrid method: M, the number of edges, and the errors of u and φ. */
const TABLE = {
  squares: [
    [4, 40, 0.282, 0.0877],
    [8, 144, 0.14, 0.0448],
    [16, 544, 0.07, 0.0225],
    [32, 2112, 0.035, 0.0113],
    [64, 8320, 0.018, 0.0056],
  ],
  triangles: [
    [4, 56, 0.464, 0.0833],
    [8, 208, 0.243, 0.0419],
    [16, 800, 0.123, 0.0209],
    [32, 3136, 0.062, 0.0105],
    [64, 12416, 0.031, 0.0052],
  ],
};
/** One unit in the last printed digit. */
const VELOCITY_DIGIT = 1e-3;
const PRESSURE_DIGIT = 1e-4;

function squares(m: number): MeshSource {
  return gridSource({ grid: [m, m], size: [1, 1], cell: 'quadrilateral' });
}

/** Each square cut along the diagonal that points towards the centre of the domain. */
function triangles(m: number): MeshSource {
  const { coordinates, cells } = squares(m);
  const nodes: number[] = [];
  for (let box = 0; box < m * m; box++) {
    const [a, b, c, d] = cells.nodes.subarray(4 * box, 4 * box + 4);
    const isLeft = box % m < m / 2;
    const isLow = box < (m * m) / 2;
    nodes.push(...(isLeft === isLow ? [a, b, c, a, c, d] : [a, b, d, b, c, d]));
  }
  return { coordinates, cells: uniformElements(TRIANGLE, Int32Array.from(nodes)) };
}

export const kaasschieterToth: Study = {
  id: 'kaasschieter-toth',
  title: "Errors of mixed-hybrid elements on Tóth's drainage basin",
  citation:
    'E. F. Kaasschieter, Preconditioned conjugate gradients and mixed-hybrid finite elements for ' +
    'the solution of potential flow problems, thesis, TU Delft, 1990, part IV, Table II',
  plots: ['velocity', 'pressure'].map((id) => ({
    id,
    title: `Error of the ${id}`,
    xLabel: 'M, boxes a side',
    yLabel: 'L2 error',
    logX: true,
    logY: true,
  })),
  scene: {
    version: 1,
    title: "Tóth's drainage basin",
    description:
      'Water sinks under the hill on the left and rises into the valley. 16 × 16 squares.',
    mesh: { grid: [16, 16], cell: 'quadrilateral' },
    permeability: 1,
    boundary: { ymax: { pressure: 'cos(pi * x)' } },
    solver: { method: 'hybrid' },
    view: { field: 'pressure', streamlines: true, arrows: false, mesh: true },
  },

  async *run(context) {
    for (const name of ['squares', 'triangles'] as const) {
      for (const [m, edges, velocity, pressure] of TABLE[name]) {
        const mesh = buildMesh({ squares, triangles }[name](m));
        const problem = planeProblem(mesh, {
          pressure: (x, y) => (y === 1 ? cos(PI * x) : undefined),
        });
        const errors = l2Errors(
          mesh,
          await solveForStudy(problem, { method: 'hybrid' }, context),
          EXACT,
        );
        const label = `${name}, M = ${m}`;
        yield near(`${label}: edges`, mesh.faceCount, edges, 0, 'published');
        for (const [what, published, digit] of [
          ['velocity', velocity, VELOCITY_DIGIT],
          ['pressure', pressure, PRESSURE_DIGIT],
        ] as const) {
          const row = near(
            `${label}: L2 error of ${what}`,
            errors[what],
            published,
            digit,
            'published',
          );
          yield plotted(row, what, name, m);
        }
      }
    }
  },
};
