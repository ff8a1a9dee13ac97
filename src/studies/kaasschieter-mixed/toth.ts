import type { ExactSolution } from '../../analysis/errors.ts';
import type { Problem } from '../../problem/types.ts';
import { atMost, near, plotted, within } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import { columnCounts, growthRows } from './counts.ts';
import { endOf, equalFluxLines } from './lines.ts';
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

const { PI, cos, sin, cosh, sinh } = Math;

const EXACT: ExactSolution = {
  pressure: (x, y) => (cos(PI * x) * cosh(PI * y)) / cosh(PI),
  velocity: (x, y) => [
    (PI * sin(PI * x) * cosh(PI * y)) / cosh(PI),
    (-PI * cos(PI * x) * sinh(PI * y)) / cosh(PI),
  ],
};

/** Table II, for each of `SIZES`: nodes or edges, the errors of u and φ, and the counts of IC and MIC. */
// prettier-ignore
const TABLE = {
  'conforming triangles': [[25, 0.473, 2.3e-2, 8, 8], [81, 0.242, 6.2e-3, 12, 11], [289, 0.122, 1.6e-3, 21, 17], [1089, 0.061, 3.9e-4, 40, 25], [4225, 0.031, 9.9e-5, 79, 37]],
  'conforming squares': [[25, 0.39, 1.5e-2, 5, 6], [81, 0.199, 3.7e-3, 10, 9], [289, 0.1, 9.3e-4, 16, 13], [1089, 0.05, 2.3e-4, 31, 19], [4225, 0.025, 5.8e-5, 58, 28]],
  'mixed triangles': [[56, 0.464, 0.0833, 12, 10], [208, 0.243, 0.0419, 19, 16], [800, 0.123, 0.0209, 35, 23], [3136, 0.062, 0.0105, 69, 32], [12416, 0.031, 0.0052, 139, 47]],
  // For M = 8 the thesis prints 5 under IC, between 8 and 28: a leading 1 is lost.
  'mixed squares': [[40, 0.282, 0.0877, 8, 8], [144, 0.14, 0.0448, 15, 11], [544, 0.07, 0.0225, 28, 16], [2112, 0.035, 0.0113, 54, 22], [8320, 0.018, 0.0056, 106, 31]],
};

function basin(cells: Cells, m: number): Problem {
  return unitSquare(cells, m, { pressure: (x, y) => (isAt(y, 1) ? cos(PI * x) : undefined) });
}

export const kaasschieterToth: Study = {
  id: 'kaasschieter-toth',
  title: "Conforming and mixed-hybrid elements on Tóth's drainage basin",
  citation: citation('Table II'),
  plots: [
    plotAgainstM('velocity', 'Error of the velocity', 'L2 error'),
    plotAgainstM('pressure', 'Error of the pressure', 'L2 error'),
    plotAgainstM('ic', 'Incomplete Cholesky', 'Iterations'),
    plotAgainstM('mic', 'Modified incomplete Cholesky', 'Iterations'),
  ],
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
    for (const column of COLUMNS) {
      const [rival, cells] = column;
      const name = `${rival} ${cells}` as const;
      const counts: StudyRow[] = [];
      for (const [level, m] of SIZES.entries()) {
        const [size, velocity, pressure, ...published] = TABLE[name][level];
        const problem = basin(cells, m);
        const { mesh } = problem;
        const errors = tabulatedErrors(mesh, await solveBy(rival, problem, context), EXACT);
        const label = `${name}, M = ${m}`;
        yield rival === 'mixed'
          ? near(`${label}: edges`, mesh.faceCount, size, 0, 'published')
          : near(`${label}: nodes`, mesh.nodeCount, size, 0, 'published');
        // One unit in the last printed digit.
        const pressureDigit =
          rival === 'mixed' ? 1e-4 : 10 ** (Math.floor(Math.log10(pressure)) - 1);
        for (const [what, value, digit] of [
          ['velocity', velocity, 1e-3],
          ['pressure', pressure, pressureDigit],
        ] as const) {
          yield plotted(
            near(`${label}: L2 error of ${what}`, errors[what], value, digit, 'published'),
            what,
            name,
            m,
          );
        }
        counts.push(...(await columnCounts(column, m, problem, published, 0.15, context)));
        yield* counts.slice(-2);
      }
      yield* growthRows(name, counts);
    }
    yield* mirrorRows(context);
  },
};

/** The pressure is odd about x = 1/2, so water comes up at the mirror image of where it went down. */
async function* mirrorRows(context: StudyContext): AsyncIterable<StudyRow> {
  const m = 50;
  for (const [rival, cells] of COLUMNS) {
    const problem = basin(cells, m);
    const fields = await solveBy(rival, problem, context);
    const label = `${rival} ${cells}, M = ${m}`;
    if (rival === 'mixed') {
      const inflow = Math.tanh(PI);
      yield within(`${label}: inflow`, fields.report.inflow, inflow, 0.01, 'exact');
    }
    const misses = equalFluxLines({ problem, fields }, 12).map((line) => {
      const [x, y] = endOf(line);
      return m * Math.hypot(x - (1 - line.points[0]), y - 1);
    });
    yield atMost(
      `${label}: cells by which 12 streamlines miss their mirror images`,
      Math.max(...misses),
      1,
      'exact',
    );
  }
}
