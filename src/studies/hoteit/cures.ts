import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { latticeMesh } from '../../methods/transient/lattice-transfer.ts';
import { planeProblem } from '../plane-problem.ts';
import { atMost, near, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { inletScene, solveTightly, TIGHT } from './inlet.ts';

const STEP = 0.05;

/** One step of the inlet problem on a mesh that no scene describes. Returns how far it strays. */
async function outOfBoundsOn(
  mesh: Mesh,
  method: string,
  step: number,
  { signal }: StudyContext,
): Promise<number> {
  const pressure = (x: number): number | undefined => (x < 0.3 ? 1 : x > 19.7 ? 0 : undefined);
  const inner = (y: number): boolean => y > 0 && y < 10;
  const problem = planeProblem(mesh, { pressure: (x, y) => (inner(y) ? pressure(x) : undefined) });
  const initial = new Float64Array(mesh.cellCount);
  const evolution = { end: step, steps: 1, capacities: mesh.cellVolumes, initial };
  const { solveTransient } = await import('../../methods/transient/solve-transient.ts');
  const frames = await solveTransient(
    problem,
    evolution,
    { method, backend: 'cpu', ...TIGHT },
    { signal },
  );
  const { status, diagnostics } = frames[1].report;
  return status === 'converged'
    ? (diagnostics.find(({ id }) => id === 'outOfBounds')?.value ?? NaN)
    : NaN;
}

/** The grid's triangles sheared into acute ones: each row lies 0.02 to the left of the one below. */
function acuteMesh(): Mesh {
  const source = gridSource({ grid: [20, 10], size: [20, 10], cell: 'triangle' });
  const x = source.coordinates;
  for (let k = 0; k < x.length; k += 3) x[k] -= 0.02 * x[k + 1];
  return buildMesh(source);
}

/** Twenty columns: as wide as √(6Δt) allows up to x = 6√t + 1, and equal beyond. */
function packedMesh(): Mesh {
  const reach = 6 * Math.sqrt(STEP) + 1;
  const packed = Math.ceil(reach / Math.sqrt(6 * STEP));
  const xs = new Float64Array(21).map((_, k) =>
    k <= packed ? (reach * k) / packed : reach + ((20 - reach) * (k - packed)) / (20 - packed),
  );
  return latticeMesh([xs, new Float64Array(11).map((_, k) => k)]);
}

export async function* cureRows(context: StudyContext): AsyncIterable<StudyRow> {
  for (const [cell, expected] of [
    ['quadrilateral', 37],
    ['triangle', 44],
  ] as const) {
    const figures = async (grid: number[], method = 'hybrid'): Promise<Record<string, number>> =>
      (await solveTightly(inletScene(STEP, grid, { cell }), method, context)).summary.diagnostics;
    const factor = Math.sqrt((await figures([20, 10])).rippleGauge);
    const grid = [20, 10].map((count) => Math.ceil(count * factor));
    const fine = await figures(grid);
    yield near(`Columns that the gauge asks for, ${cell}s`, grid[0], expected, 0, 'published');
    yield atMost(`Gauge on ${grid.join(' × ')}, ${cell}s`, fine.rippleGauge, 1, 'published');
    yield atMost(
      `Out of bounds on ${grid.join(' × ')}, ${cell}s`,
      fine.outOfBounds,
      1e-12,
      'published',
    );
    const halved = await figures([20, 10], 'refined');
    yield atMost(
      `Out of bounds, refined by halving, ${cell}s`,
      halved.workingOutOfBounds,
      1e-12,
      'published',
    );
  }

  const byRule = await outOfBoundsOn(packedMesh(), 'hybrid', STEP, context);
  yield atMost('Out of bounds, 20 columns packed up to 6√t + 1', byRule, 1e-4, 'recomputed');
  const moved = (await solveTightly(inletScene(STEP), 'moving-nodes', context)).summary.diagnostics;
  yield atMost('Out of bounds, moving nodes', moved.workingOutOfBounds, 1e-4, 'recomputed');
  yield shown('Cells solved on, moving nodes', moved.workingCells);

  const acute = acuteMesh();
  for (const step of [1e-4, 1e-2, 1]) {
    const { diagnostics } = (await solveTightly(inletScene(step), 'two-point', context)).summary;
    yield atMost(
      `Out of bounds, lumped rectangles, Δt = ${step}`,
      diagnostics.outOfBounds,
      1e-12,
      'published',
    );
    const onAcute = await outOfBoundsOn(acute, 'two-point', step, context);
    yield atMost(
      `Out of bounds, lumped acute triangles, Δt = ${step}`,
      onAcute,
      1e-12,
      'published',
    );
  }
}
