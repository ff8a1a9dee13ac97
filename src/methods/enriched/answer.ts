import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { refineBlocks } from '../../linalg/direct/refine-blocks.ts';
import type { Pacer } from '../../core/pacer.ts';
import { FLUX, type Problem } from '../../problem/types.ts';
import type { VelocitySpace } from '../unstable-pair/velocity-space.ts';
import { jumpAcross } from './jumps.ts';
import { assembleEnriched, type EnrichedSettings } from './system.ts';

/** u₁ and p₀, with the fluxes of u₁ and of the correction u_D. */
export interface EnrichedAnswer {
  readonly space: VelocitySpace;
  readonly nodal: Float64Array;
  readonly pressure: Float64Array;
  readonly nodalFlux: Float64Array;
  readonly correction: Float64Array;
  readonly linkOutflow: Float64Array;
  readonly unknowns: number;
  readonly history: readonly number[];
}

export async function enrichedAnswer(
  problem: Problem,
  settings: EnrichedSettings,
  pacer: Pacer,
  maxIterations?: number,
): Promise<EnrichedAnswer> {
  const { mesh, boundary, links } = problem;
  const system = await assembleEnriched(problem, settings, pacer);
  const { space, frames, conductances } = system;
  const kind = settings.symmetric ? 'indefinite' : 'general';
  const factor = await factorisePaced(system.matrix, pacer, { kind });
  const { x, history } = refineBlocks(system, factor, maxIterations);

  const { unknowns, weights } = frames;
  const nodal = frames.offsets.map(
    (offset, i) => offset + (unknowns[i] < 0 ? 0 : weights[i] * x[unknowns[i]]),
  );
  const pressure = x.slice(frames.size);
  const nodalFlux = new Float64Array(mesh.faceCount);
  for (let face = 0; face < mesh.faceCount; face++) {
    space.forFlux(face, (component, weight) => (nodalFlux[face] += weight * nodal[component]));
  }
  const correction = conductances.map(
    (conductance, face) => conductance * jumpAcross(mesh, pressure, face),
  );
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) correction[face] = boundary.values[k] - nodalFlux[face];
  });
  const linkOutflow = Float64Array.from(
    links,
    (link) => link.conductance * (pressure[link.cell] - link.pressure),
  );
  return {
    space,
    nodal,
    pressure,
    nodalFlux,
    correction,
    linkOutflow,
    unknowns: x.length,
    history,
  };
}
