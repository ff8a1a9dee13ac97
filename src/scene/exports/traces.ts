import type { Profile, Streamline } from '../../analysis/types.ts';
import { formatCsv } from '../../formats/csv.ts';

/** A row for each vertex of each line. */
export function streamlinesCsv(lines: readonly Streamline[]): string {
  const rows = lines.flatMap(({ points, times, flow, ending }, line) =>
    Array.from(times, (time, k) => [line + 1, ...xyz(points, k), time, flow, ending]),
  );
  return formatCsv(['streamline', 'x', 'y', 'z', 'time', 'flow', 'ending'], rows);
}

/** A row for each sample. */
export function profileCsv(profile: Profile): string {
  const { distances, points, cells, pressure, velocity, permeability } = profile;
  const rows = Array.from(distances, (distance, k) => [
    distance,
    ...xyz(points, k),
    cells[k] + 1,
    pressure[k],
    ...xyz(velocity, k),
    permeability[k],
  ]);
  const velocities = ['velocity_x', 'velocity_y', 'velocity_z'];
  return formatCsv(
    ['distance', 'x', 'y', 'z', 'cell', 'pressure', ...velocities, 'permeability'],
    rows,
  );
}

function xyz(triples: Float64Array, k: number): Float64Array {
  return triples.subarray(3 * k, 3 * k + 3);
}
