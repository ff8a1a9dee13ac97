import type { Group } from '../mesh/types.ts';
import { FLUX } from '../problem/types.ts';
import type { Flow } from './types.ts';

/** What each cell gains from its source, its links, its storage and fractures that cross it. */
export function cellSupply({ problem, fields }: Flow): Float64Array {
  if (problem.links.length === 0 && !fields.stored && !fields.exchanged) return problem.sources;
  const supply = problem.sources.slice();
  problem.links.forEach(({ cell }, link) => (supply[cell] -= fields.linkOutflow[link]));
  fields.stored?.forEach((rate, cell) => (supply[cell] -= rate));
  fields.exchanged?.forEach((rate, cell) => (supply[cell] += rate));
  return supply;
}

/**
 * The flux with its prescribed boundary values, so that no solver's residual leaks through a wall.
 * A method whose walls leak by design is shown as it is.
 */
export function sealedFlux({ problem, fields }: Flow): Float64Array {
  const { boundary, mesh } = problem;
  let { flux } = fields;
  if (fields.leaky) return flux;
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX || flux[face] === boundary.values[k]) return;
    if (flux === fields.flux) flux = flux.slice();
    flux[face] = boundary.values[k];
  });
  return flux;
}

export function wellsOf({ wells, problem }: Flow): readonly Group[] {
  return (
    wells ??
    problem.links.map(({ cell }, k) => ({ name: `well ${k + 1}`, members: Int32Array.of(cell) }))
  );
}

/** The well that each cell belongs to, or -1. */
export function cellWells(flow: Flow): Int32Array {
  const owners = new Int32Array(flow.problem.mesh.cellCount).fill(-1);
  wellsOf(flow).forEach(({ members }, well) => members.forEach((cell) => (owners[cell] = well)));
  return owners;
}

export function poreVolume({ problem, porosity }: Flow): number {
  const layer = problem.fractures?.layers[0];
  const inFractures = layer?.mesh.cellVolumes.reduce(
    (sum, measure, cell) => sum + measure * layer.apertures[cell] * layer.porosity[cell],
    0,
  );
  return problem.mesh.cellVolumes.reduce(
    (sum, volume, cell) => sum + volume * (porosity?.[cell] ?? 1),
    inFractures ?? 0,
  );
}
