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

/** The cells of a vertical well, highest first. A point with a depth opens into one cell. */
export function perforate(mesh: Mesh, at: readonly number[], place: string): Perforation[] {
  const { axes, bounds, dimension } = mesh;
  if (at.length < 2 || at.length > dimension) {
    const wanted = dimension === 3 ? '2 or 3' : '2';
    throw new InputError(`${place}: needs ${wanted} coordinates on this mesh, not ${at.length}.`);
  }
  const [bottom, top] = [bounds.min[2], bounds.max[2]];
  // On the boundary, only some directions lead into the mesh.
  for (const angle of NUDGE_ANGLES) {
    const point = direction(angle).map(
      (step, i) => at[i] + NUDGE * step * (bounds.max[axes[i]] - bounds.min[axes[i]]),
    );
    const [a, b] =
      dimension === 3
        ? [
            [...point, bottom],
            [...point, top],
          ]
        : [point, point];
    const found: Perforation[] = [];
    cellBins(mesh).near(a, b, 0, (cell) => {
      const share = clipSegment(mesh, cell, a, b);
      if (share < 1e-9) return;
      if (at.length === 3 && clipSegment(mesh, cell, [...point, at[2]], [...point, at[2]]) < 0)
        return;
      found.push({ cell, length: dimension === 3 ? share * (top - bottom) : 1 });
    });
    if (found.length === 0) continue;
    const height = ({ cell }: Perforation): number => mesh.cellCentroids[3 * cell + 2];
    found.sort((first, second) => height(second) - height(first));
    return at.length === dimension ? found.slice(0, 1) : found;
  }
  throw new InputError(
    `${place}: the well at ${formatPoint(at)} is outside the mesh's active cells.`,
  );
}
