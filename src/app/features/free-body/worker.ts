import { pointSampler } from '../../../analysis/point-sampler.ts';
import { CancelledError } from '../../../core/errors.ts';
import { locatorOf } from '../../../mesh/locate.ts';
import type { FreeBody } from '../../../problem/physics.ts';
import { type Glyphs, glyphsOf } from '../../../view/physics/glyphs.ts';
import type { Point } from '../../../view/projection.ts';
import type { QueryContext } from '../../api.ts';

export type CutFree = Omit<FreeBody, 'tractions'> & { readonly glyphs: Glyphs };

/** The macro cell at a point of a plane mesh, or one to begin with. */
export function cutFree({ physics }: QueryContext, at?: Point): CutFree | undefined {
  if (!physics?.solution) throw new CancelledError();
  const { problem, solution } = physics;
  const { mesh } = problem;
  const point = mesh.bounds.min.map((low, axis) => at?.[mesh.axes.indexOf(axis)] ?? low);
  const cell = at ? locatorOf(mesh).find(point) : Math.floor(0.7 * mesh.cellCount);
  const body = cell < 0 ? undefined : solution.freeBody?.(cell);
  if (!body) return undefined;
  const { tractions, ...sums } = body;
  const shift = pointSampler(mesh, solution.fields.displacement);
  return { ...sums, glyphs: glyphsOf(mesh, tractions.points, tractions.vectors, shift) };
}
