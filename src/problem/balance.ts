import { addScaled, maxAbs } from '../linalg/vector.ts';
import { cellOutflow, faceOutflow } from '../mesh/faces.ts';
import type { FlowFields, Problem } from './types.ts';

/** What a report says of a solution's water. */
export interface Balance {
  readonly inflow: number;
  readonly outflow: number;
  readonly defects: Float64Array;
  /** Outward total through each named boundary. */
  readonly flow: Record<string, number>;
}

/**
 * What leaves each cell or goes into its storage, less what its source supplies; and after the
 * cells, the net outflow of each of the mesh's junctions.
 */
export function massDefects(problem: Problem, fields: Omit<FlowFields, 'pressure'>): Float64Array {
  const { mesh, sources, links } = problem;
  const defects = new Float64Array(mesh.cellCount + mesh.junctions.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    defects[cell] = cellOutflow(mesh, fields.flux, cell) - sources[cell];
  }
  links.forEach(({ cell }, link) => (defects[cell] += fields.linkOutflow[link]));
  if (fields.stored) addScaled(defects.subarray(0, mesh.cellCount), 1, fields.stored);
  if (fields.exchanged) addScaled(defects.subarray(0, mesh.cellCount), -1, fields.exchanged);
  mesh.junctions.forEach((face, k) => {
    defects[mesh.cellCount + k] = -faceOutflow(mesh, fields.flux, face);
  });
  return defects;
}

/** All that enters and all that leaves, through boundaries, links, sources and storage. */
export function totalFlows(
  problem: Problem,
  fields: FlowFields,
): { inflow: number; outflow: number } {
  const { sources, mesh } = problem;
  const totals = { inflow: 0, outflow: 0 };
  const count = (outward: number): void => {
    if (outward > 0) totals.outflow += outward;
    else totals.inflow -= outward;
  };
  for (const face of mesh.boundaryFaces) count(faceOutflow(mesh, fields.flux, face));
  for (const outward of fields.linkOutflow) count(outward);
  for (let cell = 0; cell < sources.length; cell++) if (sources[cell] !== 0) count(-sources[cell]);
  fields.stored?.forEach(count);
  problem.fractures?.layers.forEach((layer, k) => {
    if (!fields.layers) return;
    const { inflow, outflow } = totalFlows(layer, fields.layers[k]);
    totals.inflow += inflow;
    totals.outflow += outflow;
  });
  return totals;
}

/** The worst cell's defect over the total inflow. */
export function massImbalance(problem: Problem, fields: FlowFields): number {
  return imbalanceOf(problem, massDefects(problem, fields), totalFlows(problem, fields).inflow);
}

/** The same from defects and an inflow that are at hand. */
export function imbalanceOf({ step }: Problem, defects: Float64Array, inflow: number): number {
  const worst = maxAbs(defects);
  return worst && worst / Math.max(inflow, step?.leastFlow ?? 0);
}

/** The outward total through each named boundary, with that of the fractures in `layers`. */
export function boundaryFlows(
  problem: Problem,
  flux: Float64Array,
  layers: readonly FlowFields[] = [],
): Record<string, number> {
  const flows = new Map<string, number>();
  const count = ({ mesh, namedBoundaries }: Problem, through: Float64Array): void => {
    for (const { name, members } of namedBoundaries) {
      const before = flows.get(name) ?? 0;
      flows.set(
        name,
        members.reduce((total, face) => total + faceOutflow(mesh, through, face), before),
      );
    }
  };
  count(problem, flux);
  problem.fractures?.layers.forEach((layer, k) => layers[k] && count(layer, layers[k].flux));
  return Object.fromEntries(flows);
}

/** The total inflow or, in a flow that mostly circles, the largest flux through a face. */
export function flowScale(problem: Problem, fields: FlowFields): number {
  return Math.max(totalFlows(problem, fields).inflow, maxAbs(fields.flux));
}
