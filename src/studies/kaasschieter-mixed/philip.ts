import type { ExactSolution } from '../../analysis/errors.ts';
import { fittedSlope } from '../../core/slope.ts';
import type { Problem } from '../../problem/types.ts';
import { atMost, near, plotted, shown, within } from '../rows.ts';
import type { Study } from '../types.ts';
import { columnCounts } from './counts.ts';
import {
  type Cells,
  citation,
  COLUMNS,
  isAt,
  plotAgainstM,
  SIZES,
  solveBy,
  tabulatedErrors,
  unitSquare,
} from './models.ts';

const { PI, cos, sin } = Math;

const EPSILONS = [0.9, 0.99, 0.999];
/** Gauss points along an axis. The errors of u depend on it, and three give the table's. */
const ORDER = 3;

/** Table IV, for each of `SIZES`: the error of u at each ε; then that of φ, IC and MIC at the last. */
// prettier-ignore
const TABLE = {
  'conforming triangles': [[1.88, 2.31, 2.44, 0.32, 6, 6], [1.43, 2.91, 3.14, 0.09, 9, 9], [0.82, 3.24, 3.23, 0.026, 15, 12], [0.41, 3.24, 3.56, 0.0078, 28, 17], [0.2, 2.58, 4.39, 0.0024, 54, 24]],
  'conforming squares': [[2.07, 2.43, 2.51, 0.23, 4, 4], [1.54, 2.63, 2.64, 0.071, 6, 6], [0.86, 3.09, 3, 0.024, 12, 9], [0.42, 3.53, 3.48, 0.0079, 21, 12], [0.21, 3.07, 4.11, 0.0027, 44, 18]],
  'mixed triangles': [[2.24, 2.85, 2.96, 0.73, 9, 8], [1.65, 3.41, 3.6, 0.357, 14, 13], [0.96, 3.78, 3.71, 0.175, 26, 18], [0.47, 3.8, 4.1, 0.087, 50, 24], [0.23, 3.07, 5.04, 0.043, 98, 34]],
  'mixed squares': [[2.06, 2.45, 2.53, 0.887, 6, 6], [1.51, 2.61, 2.62, 0.441, 11, 7], [0.82, 3.08, 2.99, 0.219, 21, 10], [0.39, 3.52, 3.47, 0.109, 41, 13], [0.19, 3.07, 4.11, 0.055, 84, 19]],
};

function medium(
  epsilon: number,
  cells: Cells,
  m: number,
): { problem: Problem; exact: ExactSolution } {
  const permeability = (x: number, y: number): number =>
    1 / (1 + 2 * epsilon * cos(PI * x) * cos(PI * y) + (epsilon * cos(PI * y)) ** 2);
  return {
    problem: unitSquare(cells, m, {
      permeability,
      pressure: (_, y) => (isAt(y, 0) || isAt(y, 1) ? PI * (1 - y) : undefined),
    }),
    exact: {
      pressure: (x, y) => PI * (1 - y) - epsilon * cos(PI * x) * sin(PI * y),
      velocity(x, y) {
        const scale = PI * permeability(x, y);
        return [
          -scale * epsilon * sin(PI * x) * sin(PI * y),
          scale * (1 + epsilon * cos(PI * x) * cos(PI * y)),
        ];
      },
    },
  };
}

export const kaasschieterPhilip: Study = {
  id: 'kaasschieter-philip',
  title: "Conforming and mixed-hybrid elements in Philip's nearly singular medium",
  citation: citation('Table IV'),
  plots: [
    ...EPSILONS.map((epsilon) =>
      plotAgainstM(`u${epsilon}`, `Error of the velocity, ε = ${epsilon}`, 'L2 error'),
    ),
    plotAgainstM('pressure', 'Error of the pressure, ε = 0.999', 'π × L2 error'),
    plotAgainstM('ic', 'Incomplete Cholesky', 'Iterations'),
    plotAgainstM('mic', 'Modified incomplete Cholesky', 'Iterations'),
  ],
  scene: {
    version: 1,
    title: "Philip's medium",
    description: 'As eps nears 1, two corners conduct without limit and draw the flow.',
    parameters: { eps: { value: 0.9, min: 0, max: 0.999 } },
    mesh: { grid: [32, 32], cell: 'quadrilateral' },
    permeability: '1 / (1 + 2*eps*cos(pi*x)*cos(pi*y) + (eps*cos(pi*y))^2)',
    boundary: { ymin: { pressure: 'pi' }, ymax: { pressure: 0 } },
    solver: { method: 'hybrid' },
    view: { streamlines: true, arrows: false },
  },

  async *run(context) {
    for (const column of COLUMNS) {
      const [rival, cells] = column;
      const name = `${rival} ${cells}` as const;
      for (const [which, epsilon] of EPSILONS.entries()) {
        const velocities: number[] = [];
        for (const [level, m] of SIZES.entries()) {
          const line = TABLE[name][level];
          const { problem, exact } = medium(epsilon, cells, m);
          const solution = await solveBy(rival, problem, context);
          const errors = tabulatedErrors(problem.mesh, solution, exact, ORDER);
          const label = `${name}, ε = ${epsilon}, M = ${m}`;
          const quantity = `${label}: L2 error of velocity`;
          const share = m === 4 ? 0.06 : 0.03;
          velocities.push(errors.velocity);
          const row =
            which === 0
              ? within(quantity, errors.velocity, line[0], share, 'published')
              : shown(quantity, errors.velocity, line[which]);
          yield plotted(row, `u${epsilon}`, name, m);
          if (which === 0 && m === 64 && rival === 'mixed') {
            yield within(`${label}: flow`, solution.report.inflow, PI, 0.01, 'exact');
          }
          if (which < 2) continue;
          const pressure = near(
            `${label}: π × L2 error of pressure`,
            PI * errors.pressure,
            line[3],
            0.03 * line[3],
            'published',
          );
          yield plotted(pressure, 'pressure', name, m);
          yield* await columnCounts(column, m, problem, line.slice(4), 0.15, context);
        }
        if (which === 0) continue;
        const order = fittedSlope([2, 1], velocities.slice(-2));
        yield atMost(
          `${name}, ε = ${epsilon}: order of the velocity from M = 32 to 64`,
          order,
          0.9,
          'published',
        );
      }
    }
  },
};
