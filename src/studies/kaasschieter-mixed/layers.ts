import { seedAt } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import type { Streamline } from '../../analysis/types.ts';
import { maxAbs, relativeGap } from '../../linalg/vector.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import { SceneSession } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { Study, StudyContext, StudyRow } from '../types.ts';
import { type Counter, countRow, iterationCounter } from './counts.ts';
import { endOf, equalFluxLines } from './lines.ts';
import { citation, isAt, solveBy } from './models.ts';

const CLAY = 1e-5;
const RIVALS = ['mixed', 'conforming'] as const;

function sheets(width: number, clay: number): Scene {
  const upper = `x < ${0.8 * width} && abs(y - 0.59) < 0.01`;
  const lower = `x > ${0.2 * width} && abs(y - 0.41) < 0.01`;
  return {
    version: 1,
    title: 'Two sheets of clay',
    description: 'Water has to wind between the sheets. Try the conforming method on it.',
    mesh: { grid: [50, 50], size: [width, 1], cell: 'quadrilateral' },
    permeability: `(${upper}) || (${lower}) ? ${clay} : 1`,
    boundary: { ymin: { pressure: 1 }, ymax: { pressure: 0 } },
    solver: { method: 'hybrid' },
    view: { streamlines: true, arrows: false },
  };
}

const CUBE: Scene = {
  version: 1,
  mesh: { grid: [25, 25, 25], cell: 'hexahedron' },
  permeability:
    '((x < 0.8 || y < 0.8) && abs(z - 0.62) < 0.02) || ' +
    `((x > 0.2 || y > 0.2) && abs(z - 0.38) < 0.02) ? ${CLAY} : 1`,
  boundary: { zmin: { pressure: 1 }, zmax: { pressure: 0 } },
};

/** Tables V and VI: iterations with IC and with MIC, where that exists. The flows are recomputed. */
const PLANE_CASES = [
  { name: 'square', width: 1, flow: 0.139428, conforming: [52, 22], mixed: [107, 257] },
  { name: 'flat', width: 10, flow: 0.0287872, conforming: [17, 7], mixed: [72] },
];

export const kaasschieterLayers: Study = {
  id: 'kaasschieter-layers',
  title: 'Conforming and mixed-hybrid flow round sheets of clay',
  citation: citation('Tables V to VII and figures 8 to 11'),
  plots: PLANE_CASES.map(({ name }) => ({
    id: name,
    title: `Residence time, ${name} layers`,
    xLabel: 'x at the start',
    yLabel: 'Time',
    logY: true,
  })),
  scene: sheets(1, CLAY),

  async *run(context) {
    for (const { name, width, flow, ...counts } of PLANE_CASES) {
      const problem = await build(sheets(width, CLAY), context);
      for (const rival of RIVALS) {
        const label = `${name}, ${rival}`;
        const fields = await solveBy(rival, problem, context);
        if (rival === 'mixed') {
          yield within(`${label}: flow`, fields.report.inflow, flow, 1e-4, 'recomputed');
          yield* identityRows(label, problem, fields, context);
        } else {
          yield shown(`${label}: mass imbalance`, fields.report.massImbalance);
        }
        const lines = equalFluxLines({ problem, fields }, 24);
        yield shown(`${label}: streamlines of 24 that enter clay`, countInClay(problem, lines));
        for (const [k, { points, times }] of lines.entries()) {
          if (k % 3 !== 1) continue;
          yield plotted(
            shown(`${label}: time along streamline ${k + 1}`, times[times.length - 1]),
            name,
            rival,
            points[0],
          );
        }
        yield* countRows(label, iterationCounter(rival, problem, context), counts[rival], 0.1);
      }
    }
    const softer = await build(sheets(10, 1e-3), context);
    yield* countRows(
      'flat with K = 0.001, mixed',
      iterationCounter('mixed', softer, context),
      [66, 62],
      0.1,
    );

    const sand = await build({ ...sheets(1, 1), permeability: 2 }, context);
    const porosity = new Float64Array(sand.mesh.cellCount).fill(0.3);
    const [{ times }] = equalFluxLines(
      { problem: sand, fields: await solveBy('mixed', sand, context), porosity },
      1,
    );
    yield near(
      'no clay, K = 2 and porosity 0.3: residence time',
      times[times.length - 1],
      0.15,
      1e-9,
      'exact',
    );
    if (context.full) yield* cubeRows(context);
  },
};

async function build(scene: Scene, { signal }: StudyContext): Promise<Problem> {
  const session = new SceneSession();
  return (await session.build(scene, { signal })).problem;
}

async function* countRows(
  label: string,
  count: Counter,
  [ic, mic]: readonly number[],
  share: number,
): AsyncIterable<StudyRow> {
  yield countRow(`${label}: iterations with IC`, await count('ic'), ic, share);
  const modified = await count('mic');
  yield mic
    ? countRow(`${label}: iterations with MIC`, modified, mic, share)
    : near(
        `${label}: MIC breaks down (1 for yes)`,
        Number(modified === undefined),
        1,
        0,
        'published',
      );
}

/** Other routes give the same flux, and a half turn about the centre leaves the velocity as it is. */
async function* identityRows(
  label: string,
  problem: Problem,
  { flux }: Solution,
  context: StudyContext,
): AsyncIterable<StudyRow> {
  for (const method of ['saddle-point', 'stream-function']) {
    const other = await solveForStudy(problem, { method, tolerance: 1e-11 }, context);
    const gap = relativeGap(other.flux, flux);
    yield atMost(`${label}: gap in flux to ${method}`, gap, 1e-9, 'exact');
  }
  const u = cellVelocities(problem.mesh, flux);
  const turned = u.map((value, k) => value - u[u.length - 3 - k + 2 * (k % 3)]);
  yield atMost(
    `${label}: change of velocity under a half turn`,
    maxAbs(turned) / maxAbs(u),
    1e-6,
    'exact',
  );
}

async function* cubeRows(context: StudyContext): AsyncIterable<StudyRow> {
  const problem = await build(CUBE, context);
  const starts = Array.from({ length: 25 }, (_, k) => [
    ((k % 5) + 1) / 6,
    (Math.floor(k / 5) + 1) / 6,
    0,
  ]);
  for (const rival of RIVALS) {
    const label = `cubic, ${rival}`;
    const tracer = new Tracer({ problem, fields: await solveBy(rival, problem, context) });
    const lines = starts
      .flatMap((start) => seedAt(problem.mesh, start) ?? [])
      .map((seed) => tracer.trace(seed));
    const quantity = `${label}: streamlines of 25 that enter clay`;
    const count = iterationCounter(rival, problem, context);
    if (rival === 'conforming') {
      yield atLeast(quantity, countInClay(problem, lines), 1, 'published');
      yield* countRows(label, count, [40, 39], 0.2);
      continue;
    }
    yield near(quantity, countInClay(problem, lines), 0, 0, 'published');
    const through = lines.filter((line) => isAt(endOf(line)[2], 1)).length;
    yield near(`${label}: streamlines of 25 that reach the top`, through, 25, 0, 'published');
    const ic = await count('ic');
    yield countRow(`${label}: iterations with IC`, ic, 99, 0.2);
    const mic = await count('mic');
    yield mic === undefined
      ? shown(`${label}: MIC breaks down (1 for yes)`, 1)
      : atLeast(
          `${label}: iterations with MIC, over five times those with IC`,
          mic,
          5 * (ic ?? NaN),
          'published',
        );
  }
}

/** Each stretch between two vertices lies in one cell. */
function countInClay({ mesh, permeability }: Problem, lines: readonly Streamline[]): number {
  const locator = locatorOf(mesh);
  const inClay = ({ points }: Streamline): boolean => {
    for (let k = 3; k < points.length; k += 3) {
      const middle = [0, 1, 2].map((i) => (points[k - 3 + i] + points[k + i]) / 2);
      if (permeability.values[locator.find(middle)] === CLAY) return true;
    }
    return false;
  };
  return lines.filter(inClay).length;
}
