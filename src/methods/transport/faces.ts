import { firstCell, sideOf } from '../../mesh/faces.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';

/**
 * What holds on each face, with λ its one unknown. A cell sees the trace `ratio` × λ there, and the
 * outflows of the face's cells sum to `transfer` × λ - `supply`.
 */
export interface FaceLaws {
  /** The given λ, or NaN. */
  readonly fixed: Float64Array;
  readonly transfer: Float64Array;
  readonly supply: Float64Array;
  /** For each side: κ on side 2 of an interface, and otherwise 1. */
  readonly ratio: Float64Array;
  /** For each side: 1 or 2 at an interface, and otherwise 0. */
  readonly bank: Uint8Array;
}

/** `outflow` is the water's, through each side. */
export function faceLaws(problem: PhysicsProblem, outflow: Float64Array): FaceLaws {
  const { faceCount } = problem.mesh;
  const laws = {
    ...interfaceSides(problem),
    fixed: new Float64Array(faceCount).fill(NaN),
    transfer: new Float64Array(faceCount),
  };
  setBoundary(problem, outflow, laws);
  return laws;
}

function setBoundary(
  { mesh, conditions }: PhysicsProblem,
  outflow: Float64Array,
  { fixed, transfer, supply }: FaceLaws,
): void {
  const centre = new Float64Array(3);
  mesh.boundaryFaces.forEach((face, k) => {
    const condition = conditions[k];
    faceCentre(mesh, face, centre);
    const [value] = condition.at(centre);
    const area = faceArea(mesh, face);
    if (condition.kind === 'concentration') fixed[face] = value;
    else if (condition.kind === 'soluteFlux') supply[face] = -value * area;
    else if (condition.kind === 'exchange') {
      transfer[face] = value * area;
      supply[face] = condition.at(centre, 'beta')[0] * area;
    } else {
      const water = outflow[sideOf(mesh, firstCell(mesh, face), face)];
      if (water > 0) transfer[face] = water;
      else supply[face] = -water * value;
    }
  });
}

/** Between zones first. The scene's named interfaces then take over the faces that they hold. */
export function interfaceSides(
  problem: PhysicsProblem,
): Pick<FaceLaws, 'supply' | 'ratio' | 'bank'> {
  const { mesh, coefficients, settings, interfaces = [] } = problem;
  const { faceStart, faceCells } = mesh;
  const supply = new Float64Array(mesh.faceCount);
  const ratio = new Float64Array(mesh.cellFaces.length).fill(1);
  const bank = new Uint8Array(mesh.cellFaces.length);
  function place(
    face: number,
    isSecond: (cell: number) => boolean,
    partition: number,
    source: number,
  ): void {
    supply[face] = source * faceArea(mesh, face);
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      const side = sideOf(mesh, faceCells[k], face);
      bank[side] = isSecond(faceCells[k]) ? 2 : 1;
      ratio[side] = bank[side] === 2 ? partition : 1;
    }
  }

  const zone = coefficients.zone.values;
  let lowest = 0;
  const isHigher = (cell: number): boolean => zone[cell] > lowest;
  for (let face = 0; face < mesh.faceCount; face++) {
    let highest = (lowest = zone[faceCells[faceStart[face]]]);
    for (let k = faceStart[face] + 1; k < faceStart[face + 1]; k++) {
      lowest = Math.min(lowest, zone[faceCells[k]]);
      highest = Math.max(highest, zone[faceCells[k]]);
    }
    if (highest > lowest) place(face, isHigher, settings.partition, settings.interfaceSource);
  }
  for (const { faces, isSecond, partition, source } of interfaces) {
    faces.forEach((face, k) =>
      place(face, (cell) => isSecond(face, cell), partition[k], source[k]),
    );
  }
  return { supply, ratio, bank };
}
