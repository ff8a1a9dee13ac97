import { firstCell } from '../../mesh/faces.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import { type FlowFields, FLUX, type Problem, ROBIN } from '../../problem/types.ts';

/**
 * The dual graph has a node for each cell and a root for the outside. Its arcs are the faces, with
 * their numbers and signs, and then the links, which point outwards. A face with a given flux is
 * numbered too, but is no part of the graph. A junction is a node, with an arc to each of its cells.
 */
export function arcCount({ mesh, links }: Problem): number {
  return mesh.fluxCount + links.length;
}

/** An arc from a cell to the root: its far end is at `pressure`, behind `resistance`. */
export interface Outlet {
  readonly arc: number;
  readonly cell: number;
  readonly pressure: number;
  readonly resistance: number;
}

export function listOutlets({ mesh, boundary, links }: Problem): Outlet[] {
  const outlets: Outlet[] = [];
  mesh.boundaryFaces.forEach((arc, k) => {
    if (boundary.kinds[k] === FLUX) return;
    const resistance = boundary.kinds[k] === ROBIN ? 1 / boundary.conductances[k] : 0;
    outlets.push({ arc, cell: firstCell(mesh, arc), pressure: boundary.values[k], resistance });
  });
  links.forEach(({ cell, pressure, conductance }, k) => {
    outlets.push({ arc: mesh.fluxCount + k, cell, pressure, resistance: 1 / conductance });
  });
  return outlets;
}

/** Writes the fluxes that the boundary conditions give. */
export function imposeFluxes({ mesh, boundary }: Problem, arcFlux: Float64Array): void {
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === FLUX) arcFlux[face] = boundary.values[k];
  });
}

/** The face and link parts of a flux on all arcs, as views. */
export function splitArcs({ mesh }: Problem, arcFlux: Float64Array): Omit<FlowFields, 'pressure'> {
  return {
    flux: arcFlux.subarray(0, mesh.fluxCount),
    linkOutflow: arcFlux.subarray(mesh.fluxCount),
  };
}

/** For a method whose dual graph has only cells for nodes: the reason why there is none. */
export function acceptsDualGraph({ mesh }: Problem): true | string {
  if (mesh.seams) return 'its fractures are joined by mortars';
  return mesh.junctions.length === 0 || 'three or more cells meet at a face';
}

/** For a method that knows only some shapes of cell: `needed` names them. */
export function acceptsShapes(
  problem: Problem,
  shapes: readonly number[],
  needed: string,
): true | string {
  const other = problem.mesh.cells.shapes.find((shape) => !shapes.includes(shape));
  if (other === undefined) return true;
  return `it needs ${needed}, and the mesh has a ${SHAPES[other].name}`;
}
