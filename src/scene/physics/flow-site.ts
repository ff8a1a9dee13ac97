import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { connectedComponents } from '../../problem/components.ts';
import type { Site } from '../../problem/physics.ts';
import type { Solution } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';

/** Where a spill may be: between these shares of the volume, counted from the highest potential. */
const UPSTREAM = [0.08, 0.25];

/** The median speed, and a place upstream where the water moves, as central as can be. */
export function describeFlow(
  mesh: Mesh,
  { pressure, flux, report }: Solution,
  gravity: readonly number[] = [],
): Site['flow'] {
  if (!(report.inflow > 0)) return undefined;
  const { axes, cellCentroids: x, cellVolumes, bounds } = mesh;
  const velocity = cellVelocities(mesh, flux);
  const speeds = cellVolumes.map((_, cell) =>
    Math.hypot(...velocity.subarray(3 * cell, 3 * cell + 3)),
  );
  const medianOf = (values: Float64Array): number => values.toSorted()[values.length >> 1];
  const potential = pressure.map((p, cell) =>
    gravity.reduce((rest, g, i) => rest - g * x[3 * cell + i], p),
  );
  const total = cellVolumes.reduce((sum, volume) => sum + volume);
  const band: number[] = [];
  let passed = 0;
  for (const cell of allIndices(mesh.cellCount).sort((a, b) => potential[b] - potential[a])) {
    if (passed > UPSTREAM[1] * total) break;
    passed += cellVolumes[cell];
    if (passed >= UPSTREAM[0] * total) band.push(cell);
  }
  const brisk = medianOf(Float64Array.from(band, (cell) => speeds[cell]));
  const offCentre = (cell: number): number =>
    Math.hypot(
      ...axes.map((i) => (x[3 * cell + i] - bounds.min[i]) / (bounds.max[i] - bounds.min[i]) - 0.5),
    );
  const best = band
    .filter((cell) => speeds[cell] >= 0.99 * brisk)
    .reduce((nearest, cell) => (offCentre(cell) < offCentre(nearest) ? cell : nearest));
  return {
    speed: medianOf(speeds) || brisk,
    upstream: axes.map((i) => x[3 * best + i]),
    divided: connectedComponents(mesh).count > 1,
  };
}
