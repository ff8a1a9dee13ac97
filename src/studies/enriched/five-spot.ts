import { extent, maxAbs } from '../../linalg/vector.ts';
import { SceneSession } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { atMost, near } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';

/** The wells are corners, where u · n has size n / 4 and falls to zero along one edge each way. */
export function fiveSpot(n: number, method = 'enriched'): Scene {
  const well = (distance: string): string => `${n / 4} * max(0, 1 - ${n} * (${distance}))`;
  return {
    version: 1,
    title: 'Quarter five-spot',
    mesh: { grid: [n, n], diagonal: 'crisscross' },
    permeability: 1,
    boundary: { all: { flux: `${well('2 - x - y')} - ${well('x + y')}` } },
    solver: { method, backend: 'cpu' },
  };
}

export async function* fiveSpotRows({ signal }: StudyContext): AsyncIterable<StudyRow> {
  const n = 32;
  const session = new SceneSession();
  const { built, solution, summary } = await session.solve(fiveSpot(n), { signal });
  const reference = (await session.solve(fiveSpot(n, 'hybrid'), { signal })).solution.pressure;
  const { pressure, report } = solution;
  const { cellCentroids } = built.problem.mesh;
  const at = (cell: number): [number, number] => [
    cellCentroids[3 * cell],
    cellCentroids[3 * cell + 1],
  ];
  // Centroids lie on a lattice of sixths of a box.
  const key = (x: number, y: number): string => `${Math.round(6 * n * x)} ${Math.round(6 * n * y)}`;
  const byPlace = new Map(Array.from(pressure, (value, cell) => [key(...at(cell)), value]));
  const worst = (misfit: (value: number, x: number, y: number, cell: number) => number): number =>
    maxAbs(pressure.map((value, cell) => misfit(value, ...at(cell), cell)));
  const { min, max } = extent(reference);

  yield near('Five-spot: flow', report.inflow, 0.25, 1e-12, 'exact');
  yield atMost(
    'Five-spot: worst defect per area',
    summary.diagnostics?.worstDefect ?? NaN,
    1e-7,
    'published',
  );
  const mirrored = worst((value, x, y) => value - (byPlace.get(key(y, x)) ?? Infinity));
  yield atMost('Five-spot: |p(x, y) - p(y, x)|', mirrored, 1e-8, 'exact');
  const opposed = worst((value, x, y) => value + (byPlace.get(key(1 - x, 1 - y)) ?? Infinity));
  yield atMost('Five-spot: |p(x, y) + p(1 - x, 1 - y)|', opposed, 1e-8, 'exact');
  const gap = worst((value, x, y, cell) =>
    Math.min(Math.hypot(x, y), Math.hypot(1 - x, 1 - y)) > 0.1 ? value - reference[cell] : 0,
  );
  yield atMost(
    'Five-spot: gap to RT0 away from the wells, over the range',
    gap / (max - min),
    0.05,
    'recomputed',
  );
}
