import { atLeast, near, plotted, shown } from '../rows.ts';
import type { Study } from '../types.ts';
import { columnCounts } from './counts.ts';
import { endsOnWall, equalFluxLines } from './lines.ts';
import { citation, COLUMNS, isAt, solveBy, unitSquare } from './models.ts';

const M = 50;
const LINES = 24;

/** Table III: iterations with IC and with MIC. */
const TABLE = {
  'conforming triangles': [64, 36],
  'conforming squares': [50, 27],
  'mixed triangles': [112, 45],
  'mixed squares': [93, 32],
};

export const kaasschieterMuskat: Study = {
  id: 'kaasschieter-muskat',
  title: "Streamlines into Muskat's drain",
  citation: citation('Table III and figures 5 and 6'),
  plots: [
    { id: 'times', title: 'Residence time', xLabel: 'x at the start', yLabel: 'Time', logY: true },
  ],
  scene: {
    version: 1,
    title: "Muskat's drain",
    description: 'A drain on the floor, under a water table. Try the conforming method on it.',
    mesh: { grid: [M, M], cell: 'quadrilateral' },
    permeability: 1,
    source: 'abs(x - 0.5) < 0.02 && y < 0.02 ? -1250 : 0',
    boundary: { ymax: { pressure: 0 } },
    solver: { method: 'hybrid' },
    view: { field: 'pressure', streamlines: true, arrows: false },
  },

  async *run(context) {
    let lost = 0;
    for (const column of COLUMNS) {
      const [rival, cells] = column;
      const name = `${rival} ${cells}` as const;
      const problem = unitSquare(cells, M, {
        source: (x, y) => (Math.abs(x - 0.5) < 0.02 && y < 0.02 ? -1250 : 0),
        pressure: (_, y) => (isAt(y, 1) ? 0 : undefined),
      });
      const fields = await solveBy(rival, problem, context);
      const drain = {
        name: 'drain',
        members: Int32Array.from(problem.sources.keys()).filter(
          (cell) => problem.sources[cell] < 0,
        ),
      };
      const flow = { problem, fields, wells: [drain] };
      const lines = equalFluxLines(flow, LINES);
      const drained = lines.filter(({ ending }) => ending === 'sink');
      const reached = `${name}: streamlines of ${LINES} that reach the drain`;
      if (rival === 'mixed') {
        yield near(`${name}: inflow`, fields.report.inflow, 1, 1e-8, 'exact');
        yield near(reached, drained.length, LINES, 0, 'published');
      } else {
        yield shown(reached, drained.length);
        lost += lines.filter((line) => endsOnWall(flow, line)).length;
      }
      for (const [k, { points, times }] of lines.entries()) {
        if (cells !== 'squares' || k % 3 !== 1) continue;
        yield plotted(
          shown(`${name}: time along streamline ${k + 1}`, times[times.length - 1]),
          'times',
          name,
          points[0],
        );
      }
      const counts = await columnCounts(
        column,
        M,
        problem,
        TABLE[name],
        cells === 'squares' ? 0.1 : 0.2,
        context,
      );
      yield* counts.map((row) => ({ ...row, point: undefined }));
    }
    yield atLeast('conforming streamlines that end on a wall', lost, 1, 'published');
  },
};
