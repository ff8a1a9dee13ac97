import { equalFluxSeeds } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import type { Flow, Streamline } from '../../analysis/types.ts';
import { FLUX } from '../../problem/types.ts';

/** Lines with an equal flow between them, from the boundaries where the pressure is given. */
export function equalFluxLines(flow: Flow, count: number): Streamline[] {
  const tracer = new Tracer(flow);
  // What a conforming solution lets in through the walls gets no line.
  const sealed = { ...flow, fields: { ...flow.fields, leaky: false } };
  return equalFluxSeeds(sealed, count).map(({ cell, local }) => tracer.trace({ cell, local }));
}

export function endOf({ points }: Streamline): Float64Array {
  return points.subarray(-3);
}

export function endsOnWall(
  { problem: { mesh, boundary } }: Flow,
  { endFace }: Streamline,
): boolean {
  return boundary.kinds[mesh.boundaryFaces.indexOf(endFace)] === FLUX;
}
