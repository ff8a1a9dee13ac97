import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import { direction } from '../../media/frame.ts';
import { cellBins } from '../../mesh/cell-bins.ts';
import { clipSegment } from '../../mesh/clip.ts';
import type { Mesh } from '../../mesh/types.ts';

/** A cell that a well opens into, and the length of bore in it: 1 in a plane mesh. */
export interface Perforation {
  readonly cell: number;
  readonly length: number;
}

/** A well is moved by this share of the mesh's width, so that it never runs along a face. */
const NUDGE = 1e-7;
const NUDGE_ANGLES = Array.from({ length: 16 }, (_, k) => 31 + 22.5 * k);

export interface Bore {
  /** Every cell on the vertical through the well, highest first. */
  readonly column: readonly Perforation[];
  /** Those that it opens into: all of them, or just one for a point with a depth. */
  readonly perforations: readonly Perforation[];
}

export function perforate(mesh: Mesh, at: readonly number[], place: string): Bore {
  const { axes, bounds, dimension } = mesh;
  if (at.length < 2 || at.length > dimension) {
    const wanted = dimension === 3 ? '2 or 3' : '2';
    throw new InputError(`${place}: needs ${wanted} coordinates on this mesh, not ${at.length}.`);
  }
  // On the boundary, only some directions lead into the mesh.
  for (const angle of NUDGE_ANGLES) {
    const point = direction(angle).map(
      (step, i) => at[i] + NUDGE * step * (bounds.max[axes[i]] - bounds.min[axes[i]]),
    );
    const column = columnAt(mesh, point);
    const target = [...point, ...at.slice(2)];
    const perforations =
      at.length === 2
        ? column
        : column.filter(({ cell }) => clipSegment(mesh, cell, target, target) >= 0).slice(0, 1);
    if (perforations.length > 0) return { column, perforations };
  }
  throw new InputError(
    `${place}: the well at ${formatPoint(at)} is outside the mesh's active cells.`,
  );
}

function columnAt(mesh: Mesh, point: readonly number[]): Perforation[] {
  const solid = mesh.dimension === 3;
  const [bottom, top] = [mesh.bounds.min[2], mesh.bounds.max[2]];
  const [a, b] = [bottom, top].map((z) => (solid ? [...point, z] : point));
  const column: Perforation[] = [];
  cellBins(mesh).near(a, b, 0, (cell) => {
    const share = clipSegment(mesh, cell, a, b);
    if (share > 1e-9) column.push({ cell, length: solid ? share * (top - bottom) : 1 });
  });
  const height = ({ cell }: Perforation): number => mesh.cellCentroids[3 * cell + 2];
  return solid ? column.sort((one, other) => height(other) - height(one)) : column.slice(0, 1);
}
