import type { Mesh } from '../../mesh/types.ts';
import type { StepProblem } from '../../problem/time.ts';
import { type FlowFields, FLUX } from '../../problem/types.ts';
import type { Lattice } from './lattice.ts';
import {
  alongBoth,
  facesAcross,
  interpolation,
  latticeMesh,
  midpoints,
  transfer,
} from './lattice-transfer.ts';

/** The grid that is solved on. Totals are shared out by overlap, so mass is kept both ways. */
export class WorkingGrid {
  readonly home: Lattice;
  readonly lattice: Lattice;
  readonly mesh: Mesh;
  private readonly homeMesh: Mesh;
  /** The home link that each working link is a part of. */
  private linkOwners: number[] = [];

  constructor(homeMesh: Mesh, home: Lattice, lattice: Lattice) {
    this.homeMesh = homeMesh;
    this.home = home;
    this.lattice = lattice;
    this.mesh = lattice === home ? homeMesh : latticeMesh(lattice);
  }

  toWorking(problem: StepProblem, previous: Float64Array): StepProblem {
    const { mesh, home, lattice } = this;
    const { permeability, boundary, step } = problem;
    const [totals, means] = [transfer(home, lattice, 'total'), transfer(home, lattice, 'mean')];
    const onRim = (values: ArrayLike<number>, kind: 'total' | 'mean'): Float64Array => {
      const onFaces = new Float64Array(this.homeMesh.faceCount);
      this.homeMesh.boundaryFaces.forEach((face, k) => (onFaces[face] = values[k]));
      const moved = moveFaces(onFaces, [this.homeMesh, home], [mesh, lattice], kind);
      return Float64Array.from(mesh.boundaryFaces, (face) => moved[face]);
    };
    const kinds = Uint8Array.from(onRim(boundary.kinds, 'mean'), Math.round);
    const [fluxes, pressures] = [onRim(boundary.values, 'total'), onRim(boundary.values, 'mean')];

    this.linkOwners = [];
    const links = problem.links.flatMap((link, owner) => {
      const alone = new Float64Array(problem.sources.length);
      alone[link.cell] = link.conductance;
      const parts = Array.from(alongBoth(alone, totals), (conductance, cell) => ({
        ...link,
        cell,
        conductance,
      }));
      return parts.filter(({ conductance }) => conductance > 0 && this.linkOwners.push(owner));
    });
    return {
      mesh,
      permeability: {
        ...permeability,
        values: alongBoth(permeability.values, means, permeability.components),
      },
      sources: alongBoth(problem.sources, totals),
      links,
      boundary: {
        kinds,
        values: fluxes.map((flux, k) => (kinds[k] === FLUX ? flux : pressures[k])),
        conductances: onRim(boundary.conductances, 'total'),
      },
      namedBoundaries: [],
      step: { ...step, conductances: alongBoth(step.conductances, totals), previous },
    };
  }

  toHome({ pressure, flux, stored, linkOutflow }: FlowFields): FlowFields {
    const { mesh, home, lattice, linkOwners } = this;
    const centres = lattice.map((ticks, axis) =>
      interpolation(midpoints(ticks), midpoints(home[axis])),
    );
    const outflow = new Float64Array((linkOwners.at(-1) ?? -1) + 1);
    linkOutflow.forEach((flow, k) => (outflow[linkOwners[k]] += flow));
    return {
      pressure: alongBoth(pressure, centres),
      stored: stored && alongBoth(stored, transfer(lattice, home, 'total')),
      flux: moveFaces(flux, [mesh, lattice], [this.homeMesh, home], 'total'),
      linkOutflow: outflow,
    };
  }
}

/** Values on faces: linear along each face's normal, as RT0 is, and by overlap across it. */
function moveFaces(
  values: Float64Array,
  [fromMesh, from]: [Mesh, Lattice],
  [toMesh, to]: [Mesh, Lattice],
  kind: 'total' | 'mean',
): Float64Array {
  const moved = new Float64Array(toMesh.faceCount);
  for (const axis of [0, 1]) {
    const matrices = transfer(from, to, kind).with(axis, interpolation(from[axis], to[axis]));
    const [source, target] = [facesAcross(fromMesh, from, axis), facesAcross(toMesh, to, axis)];
    const table = Float64Array.from(source.faces, (face, k) => source.signs[k] * values[face]);
    alongBoth(table, matrices).forEach(
      (value, k) => (moved[target.faces[k]] = target.signs[k] * value),
    );
  }
  return moved;
}
