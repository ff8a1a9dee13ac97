import { eulerCounts, type EulerCounts } from '../../mesh/euler.ts';
import { FLUX, PRESSURE, type Problem } from '../../problem/types.ts';

export interface UnknownCounts extends EulerCounts {
  readonly faces: number;
  readonly cells: number;
  readonly boundaryFaces: number;
  /** Boundary faces whose flux is given, and those whose pressure is. */
  readonly fluxFaces: number;
  readonly pressureFaces: number;
  /** To wells at a fixed pressure, and one for the level of each closed component. */
  readonly links: number;
  /** The unknowns of the three systems. */
  readonly saddle: number;
  readonly hybrid: number;
  readonly schur: number;
  /** The dimension of the fluxes that leave every balance and every given flux unchanged. */
  readonly divergenceFree: number;
}

/** The problem is in standard form, so that B has full rank. */
export function countUnknowns({ mesh, boundary, links }: Problem): UnknownCounts {
  const countOf = (kind: number): number => boundary.kinds.filter((k) => k === kind).length;
  const [fluxFaces, pressureFaces] = [countOf(FLUX), countOf(PRESSURE)];
  const fluxes = mesh.fluxCount - mesh.junctions.length - fluxFaces + links.length;
  return {
    ...eulerCounts(mesh),
    faces: mesh.faceCount,
    cells: mesh.cellCount,
    boundaryFaces: mesh.boundaryFaces.length,
    fluxFaces,
    pressureFaces,
    links: links.length,
    saddle: fluxes + mesh.cellCount,
    hybrid: mesh.faceCount - pressureFaces,
    schur: mesh.cellCount,
    divergenceFree: fluxes - mesh.cellCount,
  };
}
